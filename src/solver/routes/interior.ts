// The route for large or singular problems: an interior start, then the walk on sparse faces.
import { TimeUp } from '../../deadline.js';
import { i8, scoped } from '../../linalg/arena.js';
import type { Problem } from '../../model/problem.js';
import { IterationsSpent } from '../budget.js';
import { measurePlan } from '../certify/optimum.js';
import type { FaceType } from '../faces/face.js';
import { candidateOf, claimOptimum, claimRay, type Finding, type Optimum } from '../findings.js';
import { finish } from '../finish.js';
import { Iterate } from '../iterate.js';
import { equilibrate, type Scaled } from '../scaling.js';
import { BLURRED } from '../sparse-tolerances.js';
import { poseNearestPlan, poseRecession } from '../starts/auxiliary.js';
import { hintedFace } from '../starts/hint.js';
import { InteriorStart } from '../starts/interior.js';
import { posePhaseOne } from '../starts/phase-one.js';
import type { Task } from '../task.js';
import { walk } from '../walk.js';
import { concludePhaseOne, solveFromPlan } from './primal.js';

/** A walk from so near the optimum that takes longer than this is lost in rounding. */
const MOST_WALK_STEPS = 500;

export function solveFromInterior(task: Task, inOtherUnits = false): Finding | undefined {
  const scaled = equilibrate(task.problem, inOtherUnits);
  // The path may ask for a certificate before it ends, and the search for one is made at most once.
  let sought: { certificate: Finding | undefined } | undefined;
  const certificate = (): Finding | undefined =>
    (sought ??= { certificate: scoped(() => seekCertificate(task, scaled)) }).certificate;
  const found = scoped(() => seekOptimum(task, scaled, () => certificate() !== undefined));
  if (isBlurred(found)) return sharpen(task, scaled, found);
  return isClaim(found) ? found : (certificate() ?? found);
}

/** An optimum that passes beside the size of its terms, but whose objective is uncertain beside its own. */
const isBlurred = (found: Finding | undefined): found is Optimum =>
  found?.status === 'optimal' && found.residuals.gap > BLURRED * Math.max(1, Math.abs(found.objective));

/**
 * Where D is singular, the rounding in a plain factor can carry x far along directions that nothing limits.
 * A precise factor does not, so the path is followed again with one, and the sharper optimum is kept.
 */
function sharpen(task: Task, scaled: Scaled, blurred: Optimum): Finding {
  const { trace } = task;
  try {
    const start = new InteriorStart(scaled.problem, task.budget.deadline);
    if (start.sharpen() && start.run(task.budget) !== 'lost') {
      const found = finish(task, scaled, start.at, start.face, MOST_WALK_STEPS);
      if (found?.status === 'optimal' && found.residuals.gap < blurred.residuals.gap) return found;
    }
  } catch (error) {
    if (!(error instanceof TimeUp || error instanceof IterationsSpent)) throw error;
  }
  task.trace = trace;
  return blurred;
}

/** The paper's walk on a large problem, where phase one would take a step for nearly every constraint. */
export function solveFromNearestPlan(task: Task, WalkFace: FaceType): Finding | undefined {
  const { hint, budget } = task;
  if (hint?.x && measurePlan(task.problem, hint.x).error <= task.tolerance)
    return solveFromPlan(task, WalkFace);
  task.start = 'interior';
  const scaled = equilibrate(task.problem, task.isRetry);
  const at = new Iterate(scaled.problem);
  const hasPlan = scoped(() => {
    const start = new InteriorStart(poseNearestPlan(scaled.problem), budget.deadline);
    if (start.run(budget, () => true) === 'lost') return false;
    at.place(start.at.x);
    return true;
  });
  if (!hasPlan) return seekCertificate(task, scaled);
  const face = new WalkFace(scaled.problem, budget.deadline);
  const sides = i8(at.values.length);
  at.markTight(sides);
  face.reset(sides);
  return finish(task, scaled, at, face);
}

const isClaim = (found: Finding | undefined): boolean => found !== undefined && found.status !== 'inaccurate';

function seekOptimum(task: Task, scaled: Scaled, isHopeless: () => boolean): Finding | undefined {
  const { budget, hint } = task;
  const start = new InteriorStart(scaled.problem, budget.deadline);
  const { at, face } = start;
  const hinted = hint && hintedFace(hint, scaled, at);
  if (hinted) {
    task.start = 'hint';
    if (hint.x) at.place(scaled.fromCaller(hint.x));
    const found = start.resume(hinted, budget) ? finish(task, scaled, at, face, MOST_WALK_STEPS) : undefined;
    if (isClaim(found)) return found;
  }

  task.start = 'interior';
  try {
    if (start.run(budget, isHopeless) === 'lost') return undefined;
  } catch (error) {
    start.returnToGuess();
    task.offer(scaled.toCaller(at.x));
    throw error;
  }
  const found = finish(task, scaled, at, face, MOST_WALK_STEPS);
  if (found && found.status !== 'inaccurate') return found;

  // The path's own last pair may pass the check where the walk, on a face too ill-conditioned, did not.
  start.returnToGuess();
  const last = claimOptimum(task, candidateOf(task, scaled, at, face.sides), null);
  return found && !(last && last.error < found.error) ? found : last;
}

/** Phase one ends in a conflict or a plan; from a plan, there may be a ray. */
function seekCertificate(task: Task, scaled: Scaled): Finding | undefined {
  const plan = new Iterate(scaled.problem);
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(plan);
    if (!phaseOne) return undefined;
    const { at, face } = solveAuxiliary(task, phaseOne.problem);
    return concludePhaseOne(task, scaled, at, face, plan);
  });
  if (conflict) return conflict;
  task.offer(scaled.toCaller(plan.x));
  return claimRay(task, scaled, plan.x, solveAuxiliary(task, poseRecession(scaled.problem)).at.x);
}

/** The optimum of a linear program that is known to have one, or as near to it as the walk gets. */
function solveAuxiliary({ budget }: Task, problem: Problem): InteriorStart {
  const start = new InteriorStart(problem, budget.deadline);
  const { at, face } = start;
  if (start.run(budget) !== 'lost') {
    walk(at, face, budget, {
      holdAllTight: false,
      units: at.norms,
      observer: undefined,
      mostSteps: MOST_WALK_STEPS,
    });
  }
  return start;
}
