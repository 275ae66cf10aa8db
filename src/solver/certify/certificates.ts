// The final check of the three proofs that there is no optimum. It reads only the caller's data and the proof.
// A proof can always be made exact up to rounding, so these are stricter than any tolerance a caller may ask for.
import { f64, type F64 } from '../../linalg/arena.js';
import { addRows, multiply } from '../../linalg/products.js';
import { dot, normInf } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';

/** A sum that should vanish may keep this share of its own terms… */
const CANCELLED = 1e-11;
/** …or this share of the largest terms in any sum beside it. */
const CANCELLED_OVERALL = 1e-15;
/** A sum that should have a sign must keep this share of its terms. */
const SIGNED = 1e-13;
/** The signed sum must exceed what is left of the vanishing ones this many times, or both are rounding. */
const MARGIN = 1e3;
/** ⟨Dd, d⟩ under this share of its terms is no curvature. */
const UNCURVED = 1e-14;
/** That alone leaves Dd the square root of it, so Dd has a limit of its own. */
const UNBENT = 1e-8;

function sizeOfDot(sizes: F64, d: F64): number {
  let size = 0;
  for (let j = 0; j < d.length; j++) size += Math.abs(sizes[j] * d[j]);
  return size;
}

/** Farkas: under the weights u the rows sum to zero, while the limits on the weights' sides sum above zero. */
export function provesInfeasible({ n, m, A, low, high }: Problem, u: F64): boolean {
  const [sum, sizes] = [f64(n), f64(n)];
  for (let j = 0; j < n; j++) sizes[j] = Math.abs((sum[j] = u[m + j]));
  addRows(sum, 1, A, u, sizes);
  const floor = CANCELLED_OVERALL * normInf(sizes);
  let uncancelled = 0;
  for (let j = 0; j < n; j++) {
    if (!(Math.abs(sum[j]) <= floor)) uncancelled = Math.max(uncancelled, Math.abs(sum[j]) / sizes[j]);
  }
  if (!(uncancelled <= CANCELLED)) return false;

  let support = 0;
  let supportSize = 0;
  for (let k = 0; k < m + n; k++) {
    if (u[k] === 0) continue;
    const term = u[k] * (u[k] > 0 ? low[k] : high[k]);
    support += term;
    supportSize += Math.abs(term);
  }
  return support > (SIGNED + MARGIN * uncancelled) * supportSize;
}

/**
 * No constraint stops d, D does not bend it, and Q falls along it. The largest entry of d must be 1.
 *
 * Unless Dd is exactly zero, a faint slope proves nothing. ⟨Dd, x⟩ may cancel it at an ordinary x, and least
 * squares, which is never unbounded, slopes by the square root of a curvature too small to see.
 */
export function provesUnbounded(problem: Problem, d: F64): boolean {
  const { Dd, sizes, curvature, size } = curvatureAlong(problem, d);
  const bend = normInf(Dd) / (normInf(sizes) || 1);
  const leastSlope = SIGNED + MARGIN * bend + Math.sqrt(Math.min(bend, UNCURVED));
  return (
    recedes(problem, d) &&
    curvature <= UNCURVED * size &&
    bend <= UNBENT &&
    dot(problem.c, d) < -leastSlope * sizeOfDot(problem.c, d)
  );
}

function recedes({ n, m, A, low, high }: Problem, d: F64): boolean {
  const [rates, sizes] = [f64(m + n), f64(m + n)];
  multiply(rates, A, d, sizes);
  rates.set(d, m);
  return rates.every((rate, k) => {
    const allowed = CANCELLED * sizes[k];
    return (rate >= -allowed || low[k] === -Infinity) && (rate <= allowed || high[k] === Infinity);
  });
}

export function provesNonconvex(problem: Problem, d: F64): boolean {
  const { curvature, size } = curvatureAlong(problem, d);
  return curvature < -SIGNED * size;
}

function curvatureAlong({ n, D }: Problem, d: F64) {
  const [Dd, sizes] = [f64(n), f64(n)];
  multiply(Dd, D, d, sizes);
  return { Dd, sizes, curvature: dot(d, Dd), size: sizeOfDot(sizes, d) };
}
