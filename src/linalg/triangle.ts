import type { Deadline } from '../deadline.js';
import { type F64, type I32, uncleared } from './arena.js';
import type { DenseMatrix } from './matrix.js';
import { Rows } from './rows.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    forwardSolve(L: number, stride: number, inverse: number, n: number, x: number): void;
    backwardSolve(L: number, stride: number, inverse: number, n: number, x: number): void;
    forwardSolveRows(
      L: number,
      stride: number,
      inverse: number,
      n: number,
      X: number,
      xStride: number,
      rows: number,
    ): void;
    extendCholesky(
      L: number,
      stride: number,
      inverse: number,
      from: number,
      to: number,
      tolerance: number,
    ): number;
    takeTriangle(L: number, stride: number, M: number, width: number, index: number, n: number): void;
    fillGram(
      L: number,
      stride: number,
      from: number,
      to: number,
      W: number,
      wStride: number,
      n: number,
    ): void;
    clearBulge(L: number, stride: number, inverse: number, n: number, j: number, rotations: number): void;
    deleteRow(L: number, stride: number, inverse: number, n: number, i: number, rotations: number): void;
    addOuterProduct(L: number, stride: number, inverse: number, n: number, w: number): void;
  }
}

/** Rows factorised between two looks at the clock. */
const ROWS_PER_CHECK = 64;

/** A lower triangular L that grows and shrinks by rows, each change costing O(size²). */
export class Triangle {
  size = 0;
  /** L itself. Rows past `size` are where the caller writes what is to be appended. */
  readonly rows: Rows;
  /** Reciprocals of the diagonal, then a cosine and a sine for each column. */
  private readonly notes: F64;
  private readonly L: number;
  private readonly stride: number;
  private readonly inverse: number;
  private readonly rotations: number;

  constructor(private readonly capacity: number) {
    this.rows = new Rows(capacity, capacity);
    this.notes = uncleared(3 * capacity);
    this.L = this.rows.address(0);
    this.stride = this.rows.stride;
    this.inverse = this.notes.byteOffset;
    this.rotations = this.inverse + 8 * capacity;
  }

  /** x = L⁻¹x */
  forward(x: F64): void {
    kernels.forwardSolve(this.L, this.stride, this.inverse, this.size, x.byteOffset);
  }

  /** x = L⁻ᵀx */
  backward(x: F64): void {
    kernels.backwardSolve(this.L, this.stride, this.inverse, this.size, x.byteOffset);
  }

  /** x = (L Lᵀ)⁻¹x */
  solve(x: F64): void {
    this.forward(x);
    this.backward(x);
  }

  forwardRows(X: Rows, first: number, count: number): void {
    kernels.forwardSolveRows(this.L, this.stride, this.inverse, this.size, X.address(first), X.stride, count);
  }

  /** Empties L, and writes what is to be factorised: M, or its rows and columns at the first n of `index`. */
  load(M: DenseMatrix, n: number, index?: I32): void {
    this.size = 0;
    kernels.takeTriangle(this.L, this.stride, M.values.byteOffset, M.cols, index?.byteOffset ?? 0, n);
  }

  /** Appends a row of L as it stands. */
  append(row: F64, diagonal: number): void {
    this.rows.write(this.size, row, this.size);
    this.rows.set(this.size, this.size, diagonal);
    this.notes[this.size++] = 1 / diagonal;
  }

  /**
   * Grows a Cholesky factor to `size` rows, the new ones having been written as the matrix's lower triangle.
   * It stops short, and returns false, at a pivot that is not above `tolerance` times its diagonal entry.
   */
  factorise(size: number, tolerance: number, deadline?: Deadline): boolean {
    while (this.size < size) {
      const to = Math.min(size, this.size + ROWS_PER_CHECK);
      this.size = kernels.extendCholesky(this.L, this.stride, this.inverse, this.size, to, tolerance);
      if (this.size < to) return false;
      if (to < size) deadline?.check();
    }
    return true;
  }

  /** Writes rows `from` to `to` of the Gram matrix of W's rows, of n entries each, as far as its diagonal. */
  writeGram(from: number, to: number, W: Rows, n: number): void {
    kernels.fillGram(this.L, this.stride, from, to, W.address(0), W.stride, n);
  }

  /** `factorise` for the Gram matrix of W's first `size` rows, of n entries each. */
  factoriseGram(size: number, W: Rows, n: number, tolerance: number): boolean {
    this.writeGram(this.size, size, W, n);
    return this.factorise(size, tolerance);
  }

  /** After `factorise` has stopped short: the weights under which the earlier rows come nearest the refused one. */
  explainRefusal(weights: F64): void {
    this.rows.read(this.size, weights, this.size);
    this.backward(weights);
  }

  /** Deletes row i. Columns j and j + 1, from j = i on, are rotated by `cosine(j)` and `sine(j)`. */
  remove(i: number): void {
    kernels.deleteRow(this.L, this.stride, this.inverse, this.size--, i, this.rotations);
  }

  cosine(j: number): number {
    return this.notes[this.capacity + 2 * j];
  }

  sine(j: number): number {
    return this.notes[this.capacity + 2 * j + 1];
  }

  /** Rotates rows and columns j and j + 1 of L Lᵀ. */
  rotate(j: number, c: number, s: number): void {
    this.rows.set(j, j + 1, 0);
    this.rows.rotate(j, j + 1, c, s, j + 2);
    kernels.clearBulge(this.L, this.stride, this.inverse, this.size, j, this.rotations);
    this.notes[j + 1] = 1 / this.rows.get(j + 1, j + 1);
  }

  /** Adds w wᵀ to L Lᵀ, and overwrites w. */
  addOuterProduct(w: F64): void {
    kernels.addOuterProduct(this.L, this.stride, this.inverse, this.size, w.byteOffset);
  }
}
