import { type F64, type I32, uncleared } from './arena.js';
import type { DenseMatrix } from './matrix.js';
import { kernels } from './wasm.js';

/** A block of equally long vectors, any run of which can be used as a matrix. It starts uncleared. */
export class Rows {
  readonly stride: number;
  readonly values: F64;
  private readonly base: number;

  constructor(count: number, width: number) {
    // Even, for aligned pairs; not a multiple of 16, or a column would crowd into a few cache sets.
    const even = width + (width & 1);
    this.stride = even % 16 === 0 ? even + 2 : even;
    this.values = uncleared(count * this.stride);
    this.base = this.values.byteOffset;
  }

  /** Where row i starts, for the kernels. */
  address(i: number): number {
    return this.base + 8 * i * this.stride;
  }

  get(i: number, j: number): number {
    return this.values[i * this.stride + j];
  }

  set(i: number, j: number, value: number): void {
    this.values[i * this.stride + j] = value;
  }

  write(i: number, x: F64, n: number): void {
    kernels.copyScaled(this.address(i), 1, x.byteOffset, n);
  }

  read(i: number, x: F64, n: number): void {
    kernels.copyScaled(x.byteOffset, 1, this.address(i), n);
  }

  /** Row i becomes the entries of M's row k at the first n of `columns`. */
  take(i: number, M: DenseMatrix, k: number, n: number, columns: I32): void {
    const source = M.values.byteOffset + 8 * k * M.cols;
    kernels.gather(this.address(i), source, columns.byteOffset, n);
  }

  /** Row i becomes the j-th unit vector, or zero if j is negative. */
  setUnit(i: number, j: number, n: number): void {
    kernels.fillZero(this.address(i), n);
    if (j >= 0) this.set(i, j, 1);
  }

  /** Closes the gap left by row i among the first `count`. */
  remove(i: number, count: number): void {
    kernels.copyScaled(this.address(i), 1, this.address(i + 1), (count - 1 - i) * this.stride);
  }

  /** y[i] = ⟨row first + i, x⟩ for `count` rows of n entries. */
  multiply(y: F64, first: number, count: number, n: number, x: F64): void {
    kernels.denseProduct(y.byteOffset, this.address(first), this.stride, count, n, x.byteOffset);
  }

  /** y += factor Σ weights[i] × row first + i. */
  combine(y: F64, factor: number, first: number, count: number, n: number, weights: F64): void {
    kernels.denseAddRows(
      y.byteOffset,
      factor,
      this.address(first),
      this.stride,
      count,
      n,
      weights.byteOffset,
    );
  }

  addTo(i: number, factor: number, x: F64, n: number): void {
    kernels.addScaled(this.address(i), factor, x.byteOffset, n);
  }

  /** Rows (i, j) become (c·i + s·j, c·j − s·i). */
  rotate(i: number, j: number, c: number, s: number, n: number): void {
    kernels.rotate(this.address(i), this.address(j), c, s, n);
  }
}
