// What a route has found, in the caller's shapes. Nothing becomes a claim here without passing the final check.
import type { ConstraintSet, Multipliers, Warning } from '../../../schemas/shapes.js';
import type { Residuals } from '../../../schemas/solve.js';
import { type F64, i8, scoped } from '../../linalg/arena.js';
import { clearFree, clip, putOnLimits } from '../../linalg/box.js';
import { copyScaled, copyOf, normInf, replaceSmall } from '../../linalg/vector.js';
import { toConstraintSet, toList, toMultipliers } from '../../model/present.js';
import { isEquality, LOW, type Problem, type WorkingSet } from '../../model/problem.js';
import { provesInfeasible, provesNonconvex, provesUnbounded } from '../certify/certificates.js';
import { type Measure, measureOptimum, measureFeasibility } from '../certify/optimum.js';
import { reduceConflict } from './conflict.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import type { SolveContext } from '../context.js';
import { DUST, ENTRY_NOISES, EVEN_UNITS_ERROR } from '../tolerances.js';

export interface Optimum {
  status: 'optimal' | 'inaccurate';
  x: number[];
  objective: number;
  multipliers: Multipliers;
  activeSet: ConstraintSet;
  residuals: Residuals;
  degenerate: boolean | null;
  /** The largest relative residual, by which inaccurate answers are compared. */
  error: number;
}

export type SolveResult =
  | Optimum
  | { status: 'infeasible'; certificate: { multipliers: Multipliers; conflict: ConstraintSet } }
  | { status: 'unbounded'; x: number[]; certificate: { direction: number[] } }
  | { status: 'nonconvex'; certificate: { direction: number[] } };

const REDUCIBLE: Warning = {
  code: 'conflict_not_irreducible',
  message:
    'The certificate is valid, but its conflict may list more constraints than it needs: time, memory or ' +
    'accuracy ran out while it was being reduced.',
};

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
export function claimOptimum(
  context: SolveContext,
  candidate: Candidate,
  degenerate: boolean | null,
): Optimum | undefined {
  const { problem } = context;
  const { x, u, sides, measure } = candidate;
  const { residuals, objective, error } = measure;
  if (!Number.isFinite(objective + residuals.primal + residuals.dual + residuals.gap)) return undefined;
  return {
    status: passes(context, candidate) ? 'optimal' : 'inaccurate',
    x: toList(x),
    objective: problem.sense * objective + 0,
    multipliers: toMultipliers(problem, u, problem.sense),
    activeSet: toConstraintSet(problem, sides),
    residuals,
    degenerate,
    error,
  };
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
): SolveResult | undefined {
  const { problem } = context;
  let attempts = 0;
  for (const clean of cleaned(weights, norms)) {
    attempts++;
    const u = normalised(scaled.multipliersToCaller(clean));
    if (!provesInfeasible(problem, u)) continue;
    // Later attempts keep small weights, and some of those may be rounding on rows outside the circuit.
    const isIrreducible =
      (isCircuit && attempts === 1) || reduceConflict(problem, u, context.budget.deadline);
    if (!isIrreducible && !context.warnings.some(({ code }) => code === REDUCIBLE.code))
      context.warnings.push({ ...REDUCIBLE });
    const sides = i8(u.length);
    for (let k = 0; k < u.length; k++)
      sides[k] = u[k] !== 0 && isEquality(problem, k) ? LOW : Math.sign(u[k]);
    return {
      status: 'infeasible',
      certificate: { multipliers: toMultipliers(problem, u), conflict: toConstraintSet(problem, sides) },
    };
  }
  return undefined;
}

/** `unbounded`, if the scaled problem's `plan` and `ray` prove it. */
export function claimRay(
  context: SolveContext,
  scaled: Scaled,
  plan: F64,
  ray: F64,
): SolveResult | undefined {
  const { problem } = context;
  const x = clip(scaled.toCaller(plan), problem);
  if (!(measureFeasibility(problem, x).error <= context.tolerance)) return undefined;
  for (const clean of cleaned(ray)) {
    const d = normalised(scaled.toCaller(clean));
    if (provesUnbounded(problem, d))
      return { status: 'unbounded', x: toList(x), certificate: { direction: toList(d) } };
  }
  return undefined;
}

export function claimNonconvex(problem: Problem, direction: F64): SolveResult | undefined {
  const d = normalised(copyOf(direction));
  return provesNonconvex(problem, d)
    ? { status: 'nonconvex', certificate: { direction: toList(d) } }
    : undefined;
}
