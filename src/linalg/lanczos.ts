import { EigenvalueDecomposition, Matrix as MlMatrix } from 'ml-matrix';
import { f64, type F64 } from './arena.js';
import type { Matrix } from './matrix.js';
import { multiplySymmetric } from './products.js';
import { addScaled, copyScaled, dot, norm, normInf } from './vector.js';

/** The extreme Ritz values settle first, and are wanted to a few digits only. */
const MAX_STEPS = 30;
/** What is left of a product when the Krylov space is complete, beside M's largest entry. */
const BREAKDOWN = 1e-12;

/** An upper bound on the least eigenvalue of a symmetric M, by Lanczos's method. It is usually close. */
export function leastRitzValue(M: Matrix, start: F64): number {
  const scale = normInf(M.values);
  let [before, now, next] = [f64(M.rows), f64(M.rows), f64(M.rows)];
  copyScaled(now, 1 / normInf(start), start);
  copyScaled(now, 1 / norm(now), now);
  const T = new MlMatrix(MAX_STEPS + 1, MAX_STEPS + 1);
  let steps = 0;
  for (let link = 0; steps < Math.min(MAX_STEPS, M.rows); [before, now, next] = [now, next, before]) {
    multiplySymmetric(next, M, now);
    for (let j = 0; j < next.length; j++) next[j] /= scale;
    T.set(steps, steps, dot(next, now));
    addScaled(next, -T.get(steps, steps), now);
    addScaled(next, -link, before);
    link = norm(next);
    steps++;
    if (!(link > BREAKDOWN)) break;
    T.set(steps, steps - 1, link).set(steps - 1, steps, link);
    copyScaled(next, 1 / link, next);
  }
  const block = T.subMatrix(0, steps - 1, 0, steps - 1);
  // The iteration would never end on a sum that overflowed.
  if (!Number.isFinite(block.sum())) return 0;
  return scale * Math.min(...new EigenvalueDecomposition(block, { assumeSymmetric: true }).realEigenvalues);
}
