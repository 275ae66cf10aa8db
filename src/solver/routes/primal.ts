// The paper's own route: any plan, then the walk. The plan is the caller's, or comes from phase one.
import { i8, scoped } from '../../linalg/arena.js';
import { assign, largest } from '../../linalg/vector.js';
import { limitExtent } from '../../model/limit-noise.js';
import { limitAt, type Sides, SLACK } from '../../model/problem.js';
import { measurePlan } from '../certify/optimum.js';
import type { Face, FaceType } from '../faces/face.js';
import { claimConflict, type Finding } from '../findings.js';
import { finish } from '../finish.js';
import { Iterate } from '../iterate.js';
import { equilibrate, type Scaled } from '../scaling.js';
import { type PhaseOne, posePhaseOne } from '../starts/phase-one.js';
import type { Task } from '../task.js';
import { FARTHEST_HINT } from '../tolerances.js';
import { walk } from '../walk.js';

export function solveFromPlan(task: Task, WalkFace: FaceType, PhaseOneFace = WalkFace): Finding | undefined {
  const scaled = equilibrate(task.problem, task.isRetry);
  const at = new Iterate(scaled.problem);
  const sides = i8(at.values.length);
  task.start = placeHint(task, scaled, at) ? 'hint' : 'phase-one';
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(at);
    return phaseOne && findPlan(task, scaled, phaseOne, PhaseOneFace, at, sides);
  });
  if (conflict) return conflict;
  at.markTight(sides);
  const face = new WalkFace(scaled.problem, task.budget.deadline);
  face.reset(sides);
  return finish(task, scaled, at, face);
}

/** A point far beyond every limit would swamp them in rounding, so the origin is the better start. */
function placeHint({ hint }: Task, scaled: Scaled, at: Iterate): boolean {
  const x = hint?.x && scaled.fromCaller(hint.x);
  if (!x || largest(x) > FARTHEST_HINT * Math.max(1, limitExtent(scaled.problem, at.norms))) return false;
  at.place(x);
  return true;
}

/** Walks phase one. Unless that proves a conflict, it leaves the plan in `at` and its face in `sides`. */
function findPlan(
  task: Task,
  scaled: Scaled,
  { problem, plan }: PhaseOne,
  PhaseOneFace: FaceType,
  at: Iterate,
  sides: Sides,
): Finding | undefined {
  task.start = 'phase-one';
  const shifted = new Iterate(problem);
  const face = new PhaseOneFace(problem, task.budget.deadline);
  const tight = i8(sides.length + 1);
  shifted.place(plan);
  shifted.markTight(tight);
  face.reset(tight);
  walk(shifted, face, task.budget, { holdAllTight: false, units: shifted.norms, observer: undefined });

  sides.set(face.sides.subarray(0, sides.length));
  return concludePhaseOne(task, scaled, shifted, face, at);
}

/** From phase one's optimum, `shifted` on `face`: a conflict, or else the plan, which goes in `at`. */
export function concludePhaseOne(
  task: Task,
  scaled: Scaled,
  shifted: Iterate,
  face: Face,
  at: Iterate,
): Finding | undefined {
  at.place(shifted.x);
  if (face.sides[at.values.length] !== SLACK) return undefined;
  if (shifted.solveOn(face) === 'point') shifted.moveBoth(1);
  if (missesNarrowly(shifted, task.tolerance) && isPlan(task, scaled.toCaller(at.x))) return undefined;
  assign(at.v, 1, shifted.u);
  return claimConflict(task, scaled, at.v, at.norms, face.isIndependent());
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

const isPlan = ({ problem, tolerance }: Task, x: Float64Array): boolean =>
  measurePlan(problem, x).error <= tolerance;
