import { borrow } from '../heap.js';
import { eachInRow, type SparseMatrix } from '../linalg/matrix.js';
import { HIGH, LOW, type Sides } from '../model/problem.js';
import { allowedMiss } from '../solver/index.js';
import type { DecimalMatrix } from './exact/matrix.js';
import { COMPUTED_ZERO, RANGE } from './tolerances.js';

/** The set low ≤ (Ax, x) ≤ high, with its m + n constraints numbered as in a Problem. */
export interface Polyhedron {
  readonly n: number;
  readonly m: number;
  readonly A: DecimalMatrix;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** For each constraint, a power of two that evens out the units. It guides the choice of pivots. */
  readonly scales: Float64Array;
  /** Whether the numbers are moderate enough for error bounds in floating point to hold. */
  readonly tame: boolean;
}

/** A point of the set and the constraints that are tight there. */
export interface FeasiblePoint {
  readonly x: Float64Array;
  readonly sides: Sides;
}

/** A feasible point, with a weight for each constraint under which the tight ones sum to zero. */
export interface Witness extends FeasiblePoint {
  readonly weights: Float64Array;
}

const BALANCING_PASSES = 8;
const LARGEST_EXPONENT = 300;
/** The vectors and lists of indices that any work on a set holds at one time. */
const BYTES_A_CONSTRAINT = 96;

export function polyhedronOf(A: DecimalMatrix, low: Float64Array, high: Float64Array): Polyhedron {
  borrow(BYTES_A_CONSTRAINT * low.length + A.values.byteLength);
  const tame = [A.values, low, high].every(isTame);
  return { n: A.cols, m: A.rows, A, low, high, scales: balance(A), tame };
}

export const isTame = (values: Float64Array): boolean =>
  values.every((v) => v === 0 || !Number.isFinite(v) || (Math.abs(v) < RANGE && Math.abs(v) > 1 / RANGE));

/** Brings the geometric mean of each row and column of scales[i] × A[i][j] / scales[m + j] towards 1. */
function balance({ rows: m, cols: n, starts, indices, values }: SparseMatrix): Float64Array {
  const logs = values.map((value) => (value === 0 ? 0 : Math.log2(Math.abs(value))));
  const exponents = new Float64Array(m + n);
  const counts = new Float64Array(n);
  const sums = new Float64Array(n);
  for (let p = 0; p < starts[m]; p++) counts[indices[p]]++;
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    sums.fill(0);
    for (let i = 0; i < m; i++) {
      let sum = 0;
      for (let p = starts[i]; p < starts[i + 1]; p++) sum += exponents[m + indices[p]] - logs[p];
      exponents[i] = sum / Math.max(1, starts[i + 1] - starts[i]);
      for (let p = starts[i]; p < starts[i + 1]; p++) sums[indices[p]] += exponents[i] + logs[p];
    }
    for (let j = 0; j < n; j++) exponents[m + j] = sums[j] / Math.max(1, counts[j]);
  }
  return exponents.map((e) => 2 ** Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(e))));
}

export const hasLimit = ({ low, high }: Polyhedron, k: number): boolean =>
  low[k] > -Infinity || high[k] < Infinity;

export const limitOf = ({ low, high }: Polyhedron, k: number, side: number): number =>
  side === LOW ? low[k] : high[k];

/** Visits the nonzeros of constraint k's row, which for a bound is a single 1. */
export function eachTerm({ m, A }: Polyhedron, k: number, visit: (j: number, value: number) => void): void {
  if (k < m) eachInRow(A, k, visit);
  else visit(k - m, 1);
}

/** The largest coordinate of x, in balanced units. */
export const extentOf = ({ m, scales }: Polyhedron, x: Float64Array): number =>
  x.reduce((most, value, j) => Math.max(most, Math.abs(value) * scales[m + j]), 0);

/**
 * The constraints that are tight at x, and whether none is violated. Both allow for dust, and for `tolerance`
 * times the sum of a row's terms at `magnitudes`, which at x's own is the same in any units.
 */
export function standingAt(
  set: Polyhedron,
  x: Float64Array,
  tolerance: number,
  magnitudes = x,
): { sides: Sides; feasible: boolean } {
  const { n, m, low, high } = set;
  const sides = new Int8Array(m + n);
  const extent = extentOf(set, x);
  let feasible = true;
  for (let k = 0; k < m + n; k++) {
    let value = 0;
    let size = 0;
    eachTerm(set, k, (j, a) => {
      value += a * x[j];
      size += Math.abs(a * magnitudes[j]);
    });
    const reach = COMPUTED_ZERO * Math.min(1, extent / set.scales[k]) + allowedMiss(size, size, tolerance);
    const [above, below] = [value - low[k], high[k] - value];
    if (!(Math.min(above, below) >= -reach && reach < Infinity)) feasible = false;
    else if (Math.min(above, below) <= reach) sides[k] = above <= below ? LOW : HIGH;
  }
  return { sides, feasible };
}
