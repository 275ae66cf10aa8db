// The route for large or singular problems: an interior start, then the walk on sparse faces.
import { TimeUp } from '../../deadline.js';
import { i8, scoped } from '../../linalg/arena.js';
import type { Problem } from '../../model/problem.js';
import { IterationsSpent } from '../budget.js';
import { measureFeasibility } from '../certify/optimum.js';
import type { FaceType } from '../faces/face.js';
import { candidateOf, claimOptimum, claimRay, type SolveResult, type Optimum } from '../claims/claims.js';
import { finish } from '../active-set/finish.js';
import { Iterate } from '../active-set/iterate.js';
import { equilibrate, type Scaled } from '../scaling/scaling.js';
import { BLURRED } from '../sparse-tolerances.js';
import { poseNearestPoint, poseRecession } from '../starts/auxiliary.js';
import { hintedFace } from '../starts/hint.js';
import { InteriorStart } from '../interior/start.js';
import { posePhaseOne } from '../starts/phase-one.js';
import type { SolveContext } from '../context.js';
import { walk } from '../active-set/walk.js';
import { concludePhaseOne, solveFromPlan } from './phase-one.js';

/** A walk from so near the optimum that takes longer than this is lost in rounding. */
const MAX_WALK_STEPS = 500;

export function solveFromInterior(context: SolveContext, inOtherUnits = false): SolveResult | undefined {
  const scaled = equilibrate(context.problem, inOtherUnits);
  // The path may ask for a certificate before it ends, and the search for one is made at most once.
  let sought: { certificate: SolveResult | undefined } | undefined;
  const certificate = (): SolveResult | undefined =>
    (sought ??= { certificate: scoped(() => seekCertificate(context, scaled)) }).certificate;
  const found = scoped(() => seekOptimum(context, scaled, () => certificate() !== undefined));
  if (isBlurred(found)) return sharpen(context, scaled, found);
  return isClaim(found) ? found : (certificate() ?? found);
}

/** An optimum that passes beside the size of its terms, but whose objective is uncertain beside its own. */
const isBlurred = (found: SolveResult | undefined): found is Optimum =>
  found?.status === 'optimal' && found.residuals.gap > BLURRED * Math.max(1, Math.abs(found.objective));

/**
 * Where D is singular, the rounding in a plain factor can carry x far along directions that nothing limits.
 * A precise factor does not, so the path is followed again with one, and the sharper optimum is kept.
 */
function sharpen(context: SolveContext, scaled: Scaled, blurred: Optimum): SolveResult {
  const { trace } = context;
  try {
    const start = new InteriorStart(scaled.problem, context.budget.deadline);
    if (start.useExtendedPrecision() && start.run(context.budget) !== 'lost') {
      const found = finish(context, scaled, start.at, start.face, MAX_WALK_STEPS);
      if (found?.status === 'optimal' && found.residuals.gap < blurred.residuals.gap) return found;
    }
  } catch (error) {
    if (!(error instanceof TimeUp || error instanceof IterationsSpent)) throw error;
  }
  context.trace = trace;
  return blurred;
}

/** The paper's walk on a large problem, where phase one would take a step for nearly every constraint. */
export function solveFromNearestPlan(context: SolveContext, WalkFace: FaceType): SolveResult | undefined {
  const { hint, budget } = context;
  if (hint?.x && measureFeasibility(context.problem, hint.x).error <= context.tolerance)
    return solveFromPlan(context, WalkFace);
  context.start = 'interior';
  const scaled = equilibrate(context.problem, context.isRetry);
  const at = new Iterate(scaled.problem);
  const hasPlan = scoped(() => {
    const start = new InteriorStart(poseNearestPoint(scaled.problem), budget.deadline);
    if (start.run(budget, () => true) === 'lost') return false;
    at.place(start.at.x);
    return true;
  });
  if (!hasPlan) return seekCertificate(context, scaled);
  const face = new WalkFace(scaled.problem, budget.deadline);
  const sides = i8(at.values.length);
  at.markTight(sides);
  face.reset(sides);
  return finish(context, scaled, at, face);
}

const isClaim = (found: SolveResult | undefined): boolean =>
  found !== undefined && found.status !== 'inaccurate';

function seekOptimum(
  context: SolveContext,
  scaled: Scaled,
  isHopeless: () => boolean,
): SolveResult | undefined {
  const { budget, hint } = context;
  const start = new InteriorStart(scaled.problem, budget.deadline);
  const { at, face } = start;
  const hinted = hint && hintedFace(hint, scaled, at);
  if (hinted) {
    context.start = 'hint';
    if (hint.x) at.place(scaled.fromCaller(hint.x));
    const found = start.resume(hinted, budget)
      ? finish(context, scaled, at, face, MAX_WALK_STEPS)
      : undefined;
    if (isClaim(found)) return found;
  }

  context.start = 'interior';
  try {
    if (start.run(budget, isHopeless) === 'lost') return undefined;
  } catch (error) {
    start.returnToGuess();
    context.updateIncumbent(scaled.toCaller(at.x));
    throw error;
  }
  const found = finish(context, scaled, at, face, MAX_WALK_STEPS);
  if (found && found.status !== 'inaccurate') return found;

  // The path's own last pair may pass the check where the walk, on a face too ill-conditioned, did not.
  start.returnToGuess();
  const last = claimOptimum(context, candidateOf(context, scaled, at, face.sides), null);
  return found && !(last && last.error < found.error) ? found : last;
}

/** Phase one ends in a conflict or a plan; from a plan, there may be a ray. */
function seekCertificate(context: SolveContext, scaled: Scaled): SolveResult | undefined {
  const plan = new Iterate(scaled.problem);
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(plan);
    if (!phaseOne) return undefined;
    const { at, face } = solveAuxiliary(context, phaseOne.problem);
    return concludePhaseOne(context, scaled, at, face, plan);
  });
  if (conflict) return conflict;
  context.updateIncumbent(scaled.toCaller(plan.x));
  return claimRay(context, scaled, plan.x, solveAuxiliary(context, poseRecession(scaled.problem)).at.x);
}

/** The optimum of a linear program that is known to have one, or as near to it as the walk gets. */
function solveAuxiliary({ budget }: SolveContext, problem: Problem): InteriorStart {
  const start = new InteriorStart(problem, budget.deadline);
  const { at, face } = start;
  if (start.run(budget) !== 'lost') {
    walk(at, face, budget, {
      holdAllTight: false,
      units: at.norms,
      observer: undefined,
      mostSteps: MAX_WALK_STEPS,
    });
  }
  return start;
}
