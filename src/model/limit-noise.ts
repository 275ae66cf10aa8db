import type { Problem } from './problem.js';

const ROUNDING = 1e-13;

/** The distance from the origin of the farthest limit, up to `enough`. `norms` are the lengths of A's rows. */
export function limitExtent({ m, n, low, high }: Problem, norms: Float64Array, enough = Infinity): number {
  let extent = 0;
  for (let k = 0; k < m + n && extent < enough; k++) {
    const norm = k < m ? norms[k] : 1;
    if (norm === 0) continue;
    if (low[k] > -Infinity) extent = Math.max(extent, Math.abs(low[k]) / norm);
    if (high[k] < Infinity) extent = Math.max(extent, Math.abs(high[k]) / norm);
  }
  return Math.min(extent, enough);
}

/**
 * The distance by which a limit may be off through rounding in the caller's own arithmetic. A limit such as
 * −7e-18 among others near 1 was meant as 0, and must not make the problem infeasible.
 */
export const limitNoise = (problem: Problem, norms: Float64Array): number =>
  ROUNDING * (limitExtent(problem, norms, 1) || 1);
