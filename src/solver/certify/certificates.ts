// The final check of the three proofs that there is no optimum. It reads only the caller's data and the proof.
// A proof can always be made exact up to rounding, so these are stricter than any tolerance a caller may ask for.
import type { Deadline } from '../../deadline.js';
import { f64, type F64, scoped } from '../../linalg/arena.js';
import { isDefiniteOn } from '../../linalg/definiteness.js';
import { eachInRow, type Matrix } from '../../linalg/matrix.js';
import { addRows, multiply } from '../../linalg/products.js';
import { PreciseSums } from '../../linalg/sums.js';
import { decimalRemainder } from '../../model/decimal.js';
import { addWeightedRows, preciseValues } from '../../model/precise.js';
import { limitAt, type Problem } from '../../model/problem.js';
import { ROUNDING, share } from './allowance.js';

/** A sum that should have a sign must keep this share of its terms. */
const SIGNED = 1.5 * ROUNDING;
/** ⟨Dd, d⟩ under this share of its terms comes from the rounding of d alone: D itself is exactly flat. */
const EXACTLY_FLAT = 1e-27;
/** The least slope along such a ray. A linear term that goes with a singular D is computed, and so less exact. */
const MIN_SLOPE = 1e-13;
/**
 * The same where D is flat only to rounding. Least squares, which is never unbounded, slopes by the square root
 * of a curvature too small to see.
 */
const MIN_ROUNDED_SLOPE = 1e-6;

function sizeOfDot(a: F64, b: F64): number {
  let size = 0;
  for (let j = 0; j < a.length; j++) size += Math.abs(a[j] * b[j]);
  return size;
}

/** ⟨a, b⟩ as a share of its terms. */
const signedShare = (a: F64, b: F64): number =>
  share(new PreciseSums(1).addDot(a, b).round()[0], sizeOfDot(a, b));

/** The largest of the sums beside its own terms, or NaN. */
function largestShare(sums: F64, sizes: F64): number {
  let most = 0;
  for (let j = 0; j < sums.length; j++) most = Math.max(most, share(Math.abs(sums[j]), sizes[j]));
  return most;
}

/**
 * Farkas: under the weights u the rows sum to zero in every column, while the limits on the weights' sides sum
 * above zero. A wider `cancelled` than the default tells whether weights are worth refining, and proves nothing.
 */
export function provesInfeasible(problem: Problem, u: F64, cancelled = ROUNDING): boolean {
  const { n, m, A } = problem;
  return scoped(() => {
    const [sizes, limits] = [f64(n), f64(m + n)];
    for (let j = 0; j < n; j++) sizes[j] = Math.abs(u[m + j]);
    addRows(f64(n), 1, A, u, sizes);
    for (let k = 0; k < m + n; k++) if (u[k] !== 0) limits[k] = limitAt(problem, k, Math.sign(u[k]));
    const sums = addWeightedRows(new PreciseSums(n), 1, problem, u).round();
    return largestShare(sums, sizes) <= cancelled && signedShare(u, limits) > SIGNED;
  });
}

/** No constraint stops d, Dd = 0 row by row, and Q falls along d. */
export function provesUnbounded(problem: Problem, d: F64, deadline: Deadline): boolean {
  return scoped(() => {
    const { Dd, sizes, curvature, size } = curvatureAlong(problem, d);
    if (!(recedes(problem, d) && largestShare(Dd, sizes) <= ROUNDING)) return false;
    const slope = -signedShare(problem.c, d);
    if (Math.abs(curvature) <= EXACTLY_FLAT * size) return slope > (size === 0 ? SIGNED : MIN_SLOPE);
    if (!(slope > MIN_ROUNDED_SLOPE)) return false;
    if (curvature < 0 || !isDefiniteOn(problem.D, d, deadline)) return true;
    return curvature + curvatureLostInReading(problem.D, d) <= EXACTLY_FLAT * size;
  });
}

/** A D that is singular as written, in decimals, may be definite once read as doubles. */
function curvatureLostInReading(D: Matrix, d: F64): number {
  let sum = 0;
  for (let i = 0; i < d.length; i++)
    if (d[i] !== 0) eachInRow(D, i, (j, value) => (sum += d[i] * d[j] * decimalRemainder(value)));
  return sum;
}

function recedes(problem: Problem, d: F64): boolean {
  const { n, m, A, low, high } = problem;
  const sizes = f64(m + n);
  multiply(f64(m), A, d, sizes);
  return preciseValues(problem, d).heads.every((rate, k) => {
    const allowed = ROUNDING * sizes[k];
    return (rate >= -allowed || low[k] === -Infinity) && (rate <= allowed || high[k] === Infinity);
  });
}

export function provesNonconvex(problem: Problem, d: F64): boolean {
  const { curvature, size } = curvatureAlong(problem, d);
  return curvature < -SIGNED * size;
}

function curvatureAlong({ n, D }: Problem, d: F64) {
  const sizes = f64(n);
  addRows(f64(n), 1, D, d, sizes);
  const sums = new PreciseSums(n).addRows(1, D, d);
  const Dd = sums.round();
  const curvature = new PreciseSums(1).addDot(d, Dd).addDot(d, sums.tails).round()[0];
  return { Dd, sizes, curvature, size: sizeOfDot(sizes, d) };
}
