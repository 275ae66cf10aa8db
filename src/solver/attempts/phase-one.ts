// The paper's own route: any plan, then the walk. The plan is the caller's, or comes from phase one.
import { type F64, i8, scoped } from '../../linalg/arena.js';
import { copyScaled, normInf } from '../../linalg/vector.js';
import { limitExtent } from '../../model/limit-noise.js';
import { limitAt, type WorkingSet, INACTIVE } from '../../model/problem.js';
import { measureFeasibility } from '../certify/optimum.js';
import type { Face, FaceType } from '../faces/face.js';
import { claimConflict, type SolveResult } from '../claims/claims.js';
import { finish } from '../active-set/finish.js';
import { Iterate } from '../active-set/iterate.js';
import { equilibrate, type Scaled } from '../scaling/scaling.js';
import { type PhaseOne, posePhaseOne } from '../starts/phase-one.js';
import type { SolveContext } from '../context.js';
import { FARTHEST_HINT } from '../tolerances.js';
import { walk } from '../active-set/walk.js';

export function solveFromPlan(
  context: SolveContext,
  WalkFace: FaceType,
  PhaseOneFace = WalkFace,
): SolveResult | undefined {
  const scaled = equilibrate(context.problem, context.isRetry);
  const at = new Iterate(scaled.problem);
  const sides = i8(at.values.length);
  context.start = placeHint(context, scaled, at) ? 'hint' : 'phase-one';
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(at);
    return phaseOne && findFeasiblePoint(context, scaled, phaseOne, PhaseOneFace, at, sides);
  });
  if (conflict) return conflict;
  at.markTight(sides);
  const face = new WalkFace(scaled.problem, context.budget.deadline);
  face.reset(sides);
  return finish(context, scaled, at, face);
}

/** A point far beyond every limit would swamp them in rounding, so the origin is the better start. */
function placeHint({ hint }: SolveContext, scaled: Scaled, at: Iterate): boolean {
  const x = hint?.x && scaled.fromCaller(hint.x);
  if (!x || normInf(x) > FARTHEST_HINT * Math.max(1, limitExtent(scaled.problem, at.norms))) return false;
  at.place(x);
  return true;
}

/** Walks phase one. Unless that proves a conflict, it leaves the plan in `at` and its face in `sides`. */
function findFeasiblePoint(
  context: SolveContext,
  scaled: Scaled,
  { problem, plan }: PhaseOne,
  PhaseOneFace: FaceType,
  at: Iterate,
  sides: WorkingSet,
): SolveResult | undefined {
  context.start = 'phase-one';
  const shifted = new Iterate(problem);
  const face = new PhaseOneFace(problem, context.budget.deadline);
  const tight = i8(sides.length + 1);
  shifted.place(plan);
  shifted.markTight(tight);
  face.reset(tight);
  walk(shifted, face, context.budget, { holdAllTight: false, units: shifted.norms, observer: undefined });

  sides.set(face.sides.subarray(0, sides.length));
  return concludePhaseOne(context, scaled, shifted, face, at);
}

/** From phase one's optimum, `shifted` on `face`: a conflict, or else the plan, which goes in `at`. */
export function concludePhaseOne(
  context: SolveContext,
  scaled: Scaled,
  shifted: Iterate,
  face: Face,
  at: Iterate,
): SolveResult | undefined {
  at.place(shifted.x);
  if (face.sides[at.values.length] !== INACTIVE) return undefined;
  if (shifted.solveOn(face) === 'point') shifted.moveBoth(1);
  if (missesNarrowly(shifted, context.tolerance) && isFeasible(context, scaled.toCaller(at.x)))
    return undefined;
  copyScaled(at.v, 1, shifted.u);
  return claimConflict(context, scaled, at.v, at.norms, face.isIndependent());
}

/** Whether t, the sum of the limits under the multipliers, is within the tolerance of that sum's terms. */
function missesNarrowly({ problem, x, u }: Iterate, tolerance: number): boolean {
  let size = 0;
  for (let k = 0; k < u.length; k++) {
    const term = Math.abs(u[k] * limitAt(problem, k, Math.sign(u[k])));
    if (term < Infinity) size += term;
  }
  return x[problem.n - 1] <= tolerance * size;
}

const isFeasible = ({ problem, tolerance }: SolveContext, x: F64): boolean =>
  measureFeasibility(problem, x).error <= tolerance;
