import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, type I32, i8, type I8, room, uncleared } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { kernels } from '../wasm.js';
import { analysePattern, type SymbolicFactor, type IsLate, MAX_WIDTH } from './analysis.js';

declare module '../wasm.js' {
  interface Kernels {
    ldlFactorise(header: number, from: number, allowance: number, noise: number): number;
    ldlPlan(header: number): void;
    ldlSolve(header: number, b: number, x: number): void;
    ldlFactorisePrecisely(header: number, tails: number, from: number, allowance: number): number;
    ldlSolvePrecisely(header: number, tails: number, b: number, x: number): void;
    ldlInclude(header: number, node: number, noise: number): number;
    ldlExclude(header: number, node: number, noise: number): number;
  }
}

/** A pivot under this share of the terms summed into it is rounding. */
const PIVOT_NOISE = 2 * Number.EPSILON;
/** An update gives up sooner, since a fresh factorisation may do better. */
const UPDATE_NOISE = 1e-13;
const WORK_BETWEEN_CHECKS = 2e7;
/** Double-double arithmetic is about this much slower, so it is offered only up to a size. */
const PRECISE_SLOWDOWN = 10;
const MAX_PRECISE_WORK = 1e9;
const FIRST_REPAIR = 2;

/**
 * L D Lᵀ of a quasi-definite matrix: positive definite on some nodes and negative definite on the rest. Any
 * order of pivots then serves (Vanderbei, 1995), so one order is chosen for sparsity and kept.
 */
export class SparseLdl {
  /** The matrix's diagonal, which the caller sets; M gives only the other entries. */
  readonly diagonal: F64;
  /** The sign of each node's pivot, which the caller sets; 0 leaves its row and column out. */
  readonly signs: I8;
  readonly analysis: SymbolicFactor;
  /** Stored entries of L. */
  readonly entries: number;
  /** Whether the factor is in double-double arithmetic. */
  isPrecise = false;
  private readonly header: I32;
  /** How many bytes after each number its double-double tail lies, if there is room for tails. */
  private readonly tails: number | undefined;

  /** M is symmetric, with both triangles stored. */
  constructor(
    M: SparseMatrix,
    private readonly deadline: Deadline,
    isLate?: IsLate,
  ) {
    const size = M.rows;
    const shape = (this.analysis = analysePattern(M, deadline, isLate));
    const { supernodes } = shape;
    this.entries = shape.panelStarts[supernodes];
    this.diagonal = f64(size);
    this.signs = i8(size);
    // The panels, pivots, work vector and block. A tile may read one row past the panels or the block.
    const numbers = [this.entries + MAX_WIDTH, size, size, (Math.min(size, MAX_WIDTH) + 1) ** 2].map(f64);
    const span = numbers[3].byteOffset + numbers[3].byteLength - numbers[0].byteOffset;
    const mayBePrecise = shape.work <= MAX_PRECISE_WORK && span < room() / 4;
    this.tails = mayBePrecise ? uncleared(span / 8).byteOffset - numbers[0].byteOffset : undefined;
    // The fields of Factor in ../kernels/ldl-layout.ts.
    const arrays = [
      [M.starts, M.indices, M.values, this.diagonal, this.signs],
      [shape.order, shape.position, shape.supernodeOf],
      [shape.columnStarts, shape.rowStarts, shape.panelStarts, shape.rows],
      numbers,
      [i32(size), i32(supernodes), i32(supernodes), i32(supernodes)],
      [i32(M.starts[size]), i32(size), shape.targetStarts, i32(shape.targetStarts[supernodes])],
    ].flat();
    this.header = i32(3 + arrays.length);
    this.header.set([size, supernodes, -1, ...arrays.map((array) => array.byteOffset)]);
    kernels.ldlPlan(this.header.byteOffset);
  }

  /** The next factorisation's time, in plain multiplications. */
  get cost(): number {
    return this.analysis.work * (this.isPrecise ? PRECISE_SLOWDOWN : 1);
  }

  /** Turns to double-double arithmetic, if it can afford to and has not yet. The factor must be made afresh. */
  useExtendedPrecision(): boolean {
    if (this.isPrecise || this.tails === undefined) return false;
    return (this.isPrecise = true);
  }

  /** Factorises, replacing any pivot that has the wrong sign or is lost in rounding. */
  factorise(): void {
    for (let s = -1; s < this.analysis.supernodes;) s = this.advance(s, PIVOT_NOISE);
  }

  /** Factorises as far as the first pivot without its sign, and returns its column, if there is one. */
  firstWrongPivot(): number | undefined {
    for (let s = -1; s < this.analysis.supernodes;) {
      s = this.advance(s, 0);
      if (this.header[FIRST_REPAIR] >= 0) return this.header[FIRST_REPAIR];
    }
    return undefined;
  }

  private advance(from: number, noise: number): number {
    this.deadline.check();
    const at = this.header.byteOffset;
    if (!this.isPrecise) return kernels.ldlFactorise(at, from, WORK_BETWEEN_CHECKS, noise);
    return kernels.ldlFactorisePrecisely(at, this.tails!, from, WORK_BETWEEN_CHECKS / PRECISE_SLOWDOWN);
  }

  /** b and x may be one array. */
  solve(b: F64, x: F64): void {
    const at = this.header.byteOffset;
    if (this.isPrecise) kernels.ldlSolvePrecisely(at, this.tails!, b.byteOffset, x.byteOffset);
    else kernels.ldlSolve(at, b.byteOffset, x.byteOffset);
  }

  /**
   * Takes in a node that was left out, or with sign 0 leaves one out, for about the cost of a solve. If it
   * returns false, the factor must be made afresh.
   */
  switchNode(node: number, sign: number): boolean {
    this.signs[node] = sign;
    if (this.isPrecise) return false;
    const at = this.header.byteOffset;
    return (
      (sign === 0
        ? kernels.ldlExclude(at, node, UPDATE_NOISE)
        : kernels.ldlInclude(at, node, UPDATE_NOISE)) !== 0
    );
  }
}
