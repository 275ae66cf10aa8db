// The two problems whose solutions correct a pair (x, u), as in Gleixner, Steffy and Wolter's iterative refinement
// for linear programs. Each has the pair's D and A, its origin at x, and the pair's precise residuals
// as its data. What a large number hid from one solve is then all that the next one sees.
import { f64, type F64, i8 } from '../../linalg/arena.js';
import { addRows, multiply, multiplySymmetric } from '../../linalg/products.js';
import { PreciseSums } from '../../linalg/sums.js';
import { addScaled, copyOf } from '../../linalg/vector.js';
import { addWeightedRows, preciseDualResidual, preciseValues } from '../../model/precise.js';
import { type Hint, isEquality, limitAt, type Problem, type WorkingSet } from '../../model/problem.js';
import { ROUNDING } from '../certify/allowance.js';
import type { Candidate } from '../claims/claims.js';
import type { Scaled } from '../scaling/scaling.js';
import { FIRM_MULTIPLIER } from '../tolerances.js';
import type { Workspace } from '../workspace.js';

/** With the solution (δ, v) of `problem`, the corrected pair is (x + δ, base + v). */
export interface Correction {
  readonly problem: Problem;
  readonly hint: Hint;
  readonly base: F64;
}

/** With `isRelaxed`, a residual is corrected only as far as it is more than the rounding of its terms. */
export type Pose = (problem: Problem, pair: Candidate, on: Workspace, isRelaxed: boolean) => Correction;

/** The rounding that a relaxed correction leaves alone. It is within what the final check allows. */
const LEFT_ALONE = 0.75 * ROUNDING;

/** Restores feasibility. Its cost is Aᵀu, for which u is dual feasible, so it is never unbounded. */
export const posePrimalCorrection: Pose = (problem, { x, u, sides }, _, isRelaxed) => {
  const { n, m, A } = problem;
  const { low, high } = limitsFrom(problem, x);
  const sizes = f64(m);
  if (isRelaxed) multiply(f64(m), A, x, sizes);
  for (let i = 0; i < m; i++)
    [low[i], high[i]] = [low[i] - LEFT_ALONE * sizes[i], high[i] + LEFT_ALONE * sizes[i]];
  const c = addWeightedRows(new PreciseSums(n), 1, problem, u).round();
  return startingAt({ ...problem, c, low, high }, u, sides, f64(m + n));
};

/**
 * Restores stationarity. x counts as feasible, so it is never infeasible. A constraint whose multiplier is far
 * above the residual is held as an equality, and that multiplier is taken out of the cost.
 */
export const poseDualCorrection: Pose = (problem, { x, u, sides }, { scaled, at }, isRelaxed) => {
  const { n, m } = problem;
  const c = preciseDualResidual(problem, x, u);
  const sizes = dualTermSizes(problem, x, u);
  let largest = 0;
  for (let j = 0; j < n; j++) {
    if (Math.abs(c[j]) > LEFT_ALONE * sizes[j])
      largest = Math.max(largest, Math.abs(c[j]) / factorOf(scaled, m + j));
    else if (isRelaxed) c[j] = 0;
  }
  const { low, high } = limitsFrom(problem, x);
  const [firm, weak] = [f64(m + n), f64(m + n)];
  for (let k = 0; k < m + n; k++) {
    const isFirm =
      isEquality(problem, k) ||
      (Math.abs(u[k]) * at.norms[k]) / factorOf(scaled, k) > FIRM_MULTIPLIER * largest;
    (isFirm ? firm : weak)[k] = u[k];
    if (isFirm || low[k] > 0 || u[k] > 0) low[k] = 0;
    if (isFirm || high[k] < 0 || u[k] < 0) high[k] = 0;
  }
  addScaled(c, 1, addWeightedRows(new PreciseSums(n), 1, problem, weak).round());
  return startingAt({ ...problem, c, low, high }, weak, sides, firm);
};

const factorOf = ({ units }: Scaled, k: number): number => (units ? units.factors[k] : 1);

/** The limits with the origin moved to x. */
function limitsFrom(problem: Problem, x: F64): { low: F64; high: F64 } {
  const { heads, tails } = preciseValues(problem, x);
  const [low, high] = [copyOf(problem.low), copyOf(problem.high)];
  for (const limits of [low, high]) {
    addScaled(limits, -1, heads);
    addScaled(limits, -1, tails);
  }
  return { low, high };
}

function dualTermSizes({ n, m, D, c, A }: Problem, x: F64, u: F64): F64 {
  const [sums, sizes] = [f64(n), f64(n)];
  multiplySymmetric(sums, D, x, sizes);
  addRows(sums, 1, A, u, sizes);
  for (let j = 0; j < n; j++) sizes[j] += Math.abs(c[j]) + Math.abs(u[m + j]);
  return sizes;
}

/** The correction starts from δ = 0, on the constraints that have multipliers or are exactly tight. */
function startingAt(problem: Problem, u: F64, tight: WorkingSet, base: F64): Correction {
  const sides = i8(u.length);
  for (let k = 0; k < u.length; k++)
    if (u[k] !== 0 || limitAt(problem, k, tight[k]) === 0) sides[k] = tight[k];
  return { problem: { ...problem, constant: 0 }, hint: { x: f64(problem.n), u, sides }, base };
}
