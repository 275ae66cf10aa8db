// From what an attempt has found to a result. Nothing becomes a claim here without passing the final check.
import type { F64 } from '../../linalg/arena.js';
import { clearFree, clip, copyOfSides, putOnLimits } from '../../linalg/box.js';
import { copyOf, copyScaled, normInf } from '../../linalg/vector.js';
import { toList, toSideList } from '../../model/present.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import { provesInfeasible, provesNonconvex } from '../certify/certificates.js';
import { type Measure, measureOptimum } from '../certify/optimum.js';
import { backwardError } from './ranking.js';
import type { Conflict, NegativeCurvature, Optimum, Ray } from './result.js';
import { reduceConflict } from './conflict.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import type { SolveContext } from '../context.js';
import { DUST, ENTRY_NOISES, NEARLY_CANCELLED } from '../tolerances.js';

/** A pair in the caller's units, with every constraint that is tight there. */
export interface Candidate {
  x: F64;
  u: F64;
  sides: WorkingSet;
  measure: Measure;
}

/**
 * The walk's pair, rid of the rounding that puts x outside a bound or gives a multiplier the wrong sign. Entries
 * under the share `dust` of the largest are taken for zeros.
 */
export function candidateOf(
  context: SolveContext,
  scaled: Scaled,
  at: Iterate,
  face: WorkingSet,
  dust = DUST,
): Candidate {
  const { problem } = context;
  const x = clip(scaled.toCaller(at.x, dust), problem);
  putOnLimits(x, problem, face);
  const u = scaled.multipliersToCaller(at.u, dust);
  clearFree(u, face);
  for (let i = at.listNegative(face, u, 0) - 1; i >= 0; i--) u[at.found[i]] = 0;
  const sides = copyOfSides(face);
  return { x, u, sides, measure: measureOptimum(problem, x, u, sides, context.tolerance) };
}

export const passes = (context: SolveContext, { measure }: Candidate): boolean =>
  measure.error <= context.tolerance;

/** Nothing if the candidate is not even finite. */
export function claimOptimum(context: SolveContext, candidate: Candidate): Optimum | undefined {
  const { x, u, sides, measure } = candidate;
  const { residuals, objective } = measure;
  if (!Number.isFinite(objective + residuals.primal + residuals.dual + residuals.gap)) return undefined;
  if (backwardError(candidate) <= context.tolerance)
    context.uncertainty = Math.max(context.uncertainty, measure.uncertainty);
  const status = passes(context, candidate) ? 'optimal' : 'inaccurate';
  return { status, x: toList(x), u: toList(u), sides: toSideList(sides), measure, degenerate: null };
}

/** Copies of v with ever fewer small entries taken for rounding and set to zero. `norms` weighs the entries. */
function* cleaned(v: F64, norms?: F64): Generator<F64> {
  const sizes = v.map((value, k) => Math.abs(value) * (norms?.[k] ?? 1));
  const most = sizes.reduce((a, b) => Math.max(a, b), 0);
  if (!(most > 0 && most < Infinity)) return;
  for (const noise of ENTRY_NOISES) {
    const clean = copyOf(v);
    for (let k = 0; k < v.length; k++) if (sizes[k] <= noise * most) clean[k] = 0;
    yield clean;
  }
}

export function normalised(v: F64): F64 {
  copyScaled(v, 1 / normInf(v), v);
  return v;
}

/**
 * `infeasible`, if the scaled problem's `weights` prove it. `norms` are the lengths of its rows. `isCircuit`
 * says that the weighted rows have only one dependency, as an independent face and one more row do.
 */
export function claimConflict(
  context: SolveContext,
  scaled: Scaled,
  weights: F64,
  norms: F64,
  isCircuit = false,
): Conflict | undefined {
  const { problem } = context;
  let attempts = 0;
  for (const clean of cleaned(weights, norms)) {
    attempts++;
    const u = normalised(scaled.multipliersToCaller(clean));
    if (!provesInfeasible(problem, u, NEARLY_CANCELLED)) continue;
    // Later attempts keep small weights, and some of those may be rounding on rows outside the circuit.
    const isFinal = isCircuit && attempts === 1 && provesInfeasible(problem, u);
    const isIrreducible = isFinal || reduceConflict(problem, u, context.budget.deadline);
    if (isIrreducible || provesInfeasible(problem, u))
      return { status: 'infeasible', weights: toList(u), isIrreducible };
  }
  return undefined;
}

/** `unbounded`, if the scaled problem's feasible `point` and `ray` prove it. */
export function claimRay(context: SolveContext, scaled: Scaled, point: F64, ray: F64): Ray | undefined {
  const { problem } = context;
  const x = clip(scaled.toCaller(point), problem);
  if (!context.isFeasible(x)) return undefined;
  for (const clean of cleaned(ray)) {
    const d = normalised(scaled.toCaller(clean));
    if (context.provesUnbounded(d)) return { status: 'unbounded', x: toList(x), direction: toList(d) };
  }
  return undefined;
}

export function claimNonconvex(problem: Problem, direction: F64): NegativeCurvature | undefined {
  const d = normalised(copyOf(direction));
  return provesNonconvex(problem, d) ? { status: 'nonconvex', direction: toList(d) } : undefined;
}
