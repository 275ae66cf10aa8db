// From what an attempt has found to a result. Nothing becomes a claim here without passing the final check.
import { type F64, i8, scoped } from '../../linalg/arena.js';
import { clearFree, clip, putOnLimits } from '../../linalg/box.js';
import { copyScaled, copyOf, normInf, replaceSmall } from '../../linalg/vector.js';
import { toList } from '../../model/present.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import { provesInfeasible, provesNonconvex, provesUnbounded } from '../certify/certificates.js';
import { type Measure, measureOptimum } from '../certify/optimum.js';
import type { Conflict, NegativeCurvature, Optimum, Ray } from './result.js';
import { reduceConflict } from './conflict.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import type { SolveContext } from '../context.js';
import { DUST, ENTRY_NOISES, EVEN_UNITS_ERROR } from '../tolerances.js';

/** A pair in the caller's units, with every constraint that is tight there. */
export interface Candidate {
  x: F64;
  u: F64;
  sides: WorkingSet;
  measure: Measure;
}

/** The walk's pair, rid of the rounding that puts x outside a bound or gives a multiplier the wrong sign. */
export function candidateOf(context: SolveContext, scaled: Scaled, at: Iterate, face: WorkingSet): Candidate {
  const { problem } = context;
  replaceSmall(at.x, DUST * normInf(at.x), 0);
  const x = clip(scaled.toCaller(at.x), problem);
  putOnLimits(x, problem, face);
  const u = scaled.multipliersToCaller(at.u);
  clearFree(u, face);
  for (let i = at.listNegative(face, u, 0) - 1; i >= 0; i--) u[at.found[i]] = 0;
  const sides = i8(face.length);
  sides.set(face);
  at.markTight(sides);
  const measure = measureOptimum(problem, x, u, sides, context.tolerance);
  if (scaled.units && measure.error <= context.tolerance) {
    // In uneven units the large variables can hide any error in the small ones.
    const { error } = scoped(() =>
      measureOptimum(
        scaled.problem,
        scaled.fromCaller(x),
        scaled.multipliersFromCaller(u),
        sides.slice() as WorkingSet,
        1,
      ),
    );
    if (!(error <= Math.max(context.tolerance, EVEN_UNITS_ERROR))) measure.error = error;
  }
  return { x, u, sides, measure };
}

export const passes = (context: SolveContext, { measure }: Candidate): boolean =>
  measure.error <= context.tolerance;

/** Nothing if the candidate is not even finite. */
export function claimOptimum(context: SolveContext, candidate: Candidate): Optimum | undefined {
  const { x, u, sides, measure } = candidate;
  const { residuals, objective } = measure;
  if (!Number.isFinite(objective + residuals.primal + residuals.dual + residuals.gap)) return undefined;
  const status = passes(context, candidate) ? 'optimal' : 'inaccurate';
  return { status, x: toList(x), u: toList(u), sides: toList(sides), measure, degenerate: null };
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

function normalised(v: F64): F64 {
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
    if (!provesInfeasible(problem, u)) continue;
    // Later attempts keep small weights, and some of those may be rounding on rows outside the circuit.
    const isIrreducible =
      (isCircuit && attempts === 1) || reduceConflict(problem, u, context.budget.deadline);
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
    if (provesUnbounded(problem, d)) return { status: 'unbounded', x: toList(x), direction: toList(d) };
  }
  return undefined;
}

export function claimNonconvex(problem: Problem, direction: F64): NegativeCurvature | undefined {
  const d = normalised(copyOf(direction));
  return provesNonconvex(problem, d) ? { status: 'nonconvex', direction: toList(d) } : undefined;
}
