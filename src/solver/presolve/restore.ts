// From a result for the smaller problem to one for the caller's, by way of the final check on the caller's data.
import { type F64, i8 } from '../../linalg/arena.js';
import { normInf } from '../../linalg/vector.js';
import { toList } from '../../model/present.js';
import { INACTIVE, isEquality, limitAt, LOW, type Problem } from '../../model/problem.js';
import { provesInfeasible } from '../certify/certificates.js';
import { measureOptimum } from '../certify/optimum.js';
import { claimOptimum, normalised } from '../claims/claims.js';
import { reduceConflict } from '../claims/conflict.js';
import type { Conflict, Optimum, Ray, SolveResult } from '../claims/result.js';
import type { SolveContext } from '../context.js';
import { isClearMiss } from './activity.js';
import { degeneracyOf } from './degeneracy.js';
import {
  type Pair,
  type Reduction,
  restoreDirection,
  restoreMultipliers,
  restorePoint,
} from './reduction.js';

/** Nothing if a certificate fails the check. A pair that fails it comes back as `inaccurate`. */
export function restoreResult(
  context: SolveContext,
  reduction: Reduction,
  found: SolveResult | Pair,
): SolveResult | undefined {
  if (found.status === 'nonconvex') return undefined;
  if (found.status === 'infeasible') return restoreConflict(context, reduction, found);
  if (found.status === 'unbounded') return restoreRay(context, reduction, found);
  return restoreOptimum(context, reduction, found);
}

function restoreOptimum(context: SolveContext, reduction: Reduction, found: Pair): Optimum | undefined {
  const { problem, tolerance } = context;
  const { m, n } = problem;
  const x = restorePoint(reduction, found.x);
  const u = restoreMultipliers(reduction, found.u, x);
  const sides = i8(m + n);
  const extent = normInf(x);
  for (let k = 0; k < m + n; k++) {
    const side = isEquality(problem, k) ? LOW : Math.sign(u[k]);
    if (side === INACTIVE) continue;
    const limit = limitAt(problem, k, side);
    // A held row's miss comes back in the variable that was solved from it. It belongs in the row again.
    if (k >= m && Math.abs(x[k - m] - limit) <= tolerance * extent) x[k - m] = limit;
    // A multiplier on a limit that is not there, or on a bound that x is not at, is rounding or fails the check.
    if (k < m ? Number.isFinite(limit) : x[k - m] === limit) sides[k] = side;
    else u[k] = 0;
  }
  const result = claimOptimum(context, {
    x,
    u,
    sides,
    measure: measureOptimum(problem, x, u, sides, tolerance),
  });
  if (result?.status === 'optimal') result.degenerate = degeneracyOf(result, reduction, found);
  return result;
}

/**
 * Each step back adds only constraints whose weights the others decide, so a conflict with one dependency still has
 * one, and stays irreducible.
 */
function restoreConflict(
  { problem, tolerance, budget }: SolveContext,
  reduction: Reduction,
  found: Conflict,
): Conflict | undefined {
  const u = normalised(restoreMultipliers(reduction, found.weights));
  const isFinal = found.isIrreducible && provesInfeasible(problem, u);
  const isIrreducible = isFinal || reduceConflict(problem, u, budget.deadline);
  const isProof = (isIrreducible || provesInfeasible(problem, u)) && isClear(problem, u, tolerance);
  return isProof ? { status: 'infeasible', weights: toList(u), isIrreducible } : undefined;
}

/** The caller's constraints have more terms than the smaller problem's, and so may pass where those do not. */
function isClear(problem: Problem, u: F64, tolerance: number): boolean {
  let miss = 0;
  let terms = 0;
  for (let k = 0; k < u.length; k++) {
    const term = u[k] === 0 ? 0 : u[k] * limitAt(problem, k, Math.sign(u[k]));
    miss += term;
    terms += Math.abs(term);
  }
  return isClearMiss(miss, terms, tolerance);
}

function restoreRay(context: SolveContext, reduction: Reduction, found: Ray): Ray | undefined {
  const x = restorePoint(reduction, found.x);
  const d = normalised(restoreDirection(reduction, found.direction));
  if (!context.isFeasible(x) || !context.provesUnbounded(d)) return undefined;
  return { status: 'unbounded', x: toList(x), direction: toList(d) };
}
