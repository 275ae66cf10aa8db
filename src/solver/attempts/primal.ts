// The paper's own attempt: any feasible point, then the walk. The point is the caller's, or comes from phase one.
import { f64, type F64, i8, scoped } from '../../linalg/arena.js';
import { copyScaled, fromList, normInf } from '../../linalg/vector.js';
import { limitExtent } from '../../model/limit-noise.js';
import { limitAt, type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { Face } from '../faces/face.js';
import { claimConflict } from '../claims/claims.js';
import type { SolveResult } from '../claims/result.js';
import { faceFor, type Workspace } from '../workspace.js';
import { finish } from '../active-set/finish.js';
import { Iterate } from '../active-set/iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import { type PhaseOne, posePhaseOne } from '../starts/phase-one.js';
import type { SolveContext } from '../context.js';
import { FARTHEST_HINT } from '../tolerances.js';
import { walk } from '../active-set/walk.js';

/**
 * From where an earlier attempt got to, or else from the hint. A hint far beyond every limit would swamp them in
 * rounding, so the origin is then the better start.
 */
export function solveFromHintedPoint(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { scaled, at } = workspace;
  const { incumbent, hint } = context;
  if (incumbent) return solveFrom(context, workspace, scaled.fromCaller(fromList(incumbent.x)));
  const x = hint?.x && scaled.fromCaller(hint.x);
  const isNear = x && normInf(x) <= FARTHEST_HINT * Math.max(1, limitExtent(scaled.problem, at.norms));
  if (!isNear) return solveFromOrigin(context, workspace);
  context.start = 'hint';
  return solveFrom(context, workspace, x);
}

export function solveFromOrigin(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  context.start = 'phase-one';
  return solveFrom(context, workspace, f64(context.problem.n));
}

function solveFrom(context: SolveContext, workspace: Workspace, x: F64): SolveResult | undefined {
  const { at, face } = workspace;
  const sides = i8(at.values.length);
  at.place(x);
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(at);
    return phaseOne && walkPhaseOne(context, workspace, phaseOne, sides);
  });
  if (conflict) return conflict;
  at.markTight(sides);
  face.reset(sides);
  return finish(context, workspace, 'feasible');
}

/** Unless phase one proves a conflict, it leaves a feasible point in the workspace, and its face in `sides`. */
function walkPhaseOne(
  context: SolveContext,
  { scaled, at, system }: Workspace,
  { problem, point }: PhaseOne,
  sides: WorkingSet,
): SolveResult | undefined {
  const { budget } = context;
  context.start = 'phase-one';
  const shifted = new Iterate(problem);
  const face = faceFor({ ...system, byConjugateGradients: false }, problem, budget.deadline);
  const tight = i8(sides.length + 1);
  shifted.place(point);
  shifted.markTight(tight);
  face.reset(tight);
  walk(shifted, face, budget, { holdAllTight: false, units: shifted.norms });

  sides.set(face.sides.subarray(0, sides.length));
  return concludePhaseOne(context, scaled, shifted, face, at);
}

/** From phase one's optimum, `shifted` on `face`: a conflict, or else the feasible point, which goes in `at`. */
export function concludePhaseOne(
  context: SolveContext,
  scaled: Scaled,
  shifted: Iterate,
  face: Face,
  at: Iterate,
): SolveResult | undefined {
  at.place(shifted.x);
  if (face.sides[at.values.length] !== INACTIVE) return undefined;
  shifted.refineOn(face, false);
  if (missesNarrowly(shifted, context.tolerance) && context.isFeasible(scaled.toCaller(at.x)))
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
