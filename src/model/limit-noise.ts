import type { Problem } from './problem.js';

const ROUNDING = 1e-13;

/**
 * The distance by which a limit may be off through rounding in the caller's own arithmetic. A limit such as
 * −7e-18 among others near 1 was meant as 0, and must not make the problem infeasible. `norms` are the lengths
 * of A's rows.
 */
export function limitNoise({ m, n, low, high }: Problem, norms: Float64Array): number {
  let extent = 0;
  for (let k = 0; k < m + n && extent < 1; k++) {
    const norm = k < m ? norms[k] : 1;
    if (norm === 0) continue;
    if (low[k] > -Infinity) extent = Math.max(extent, Math.abs(low[k]) / norm);
    if (high[k] < Infinity) extent = Math.max(extent, Math.abs(high[k]) / norm);
  }
  return ROUNDING * (Math.min(1, extent) || 1);
}
