// Runs a problem's attempts, and corrects what each finds, until one makes a claim.
import { Deadline, LimitReached, untilLimit } from '../deadline.js';
import { solveByDampedPivoting, solveByDual, solveByPivoting } from './attempts/definite.js';
import { solveFromHintedFace } from './attempts/hinted.js';
import { solveFromInterior, solveFromNearestPoint, solveFromPreciseInterior } from './attempts/interior.js';
import { solveFromHintedPoint, solveFromOrigin } from './attempts/primal.js';
import { claimNonconvex } from './claims/claims.js';
import { isDegenerate } from './claims/degeneracy.js';
import { isBetter, isDoubtful, isExact } from './claims/ranking.js';
import { isClaim, type Optimum, type SolveResult } from './claims/result.js';
import type { SolveContext } from './context.js';
import { correct } from './correction/correct.js';
import type { Prepared } from './prepare.js';
import { type Attempt, attemptsFor, attemptsForCorrection, runAttempts, type Shape } from './strategy.js';
import { Workspace } from './workspace.js';

const DEGENERACY_MS = 2000;

const STARTS: Record<Attempt['start'], (context: SolveContext, on: Workspace) => SolveResult | undefined> = {
  'hinted-face': solveFromHintedFace,
  'known-point': solveFromHintedPoint,
  pivoting: solveByPivoting,
  'damped-pivoting': solveByDampedPivoting,
  dual: solveByDual,
  'phase-one': solveFromOrigin,
  interior: solveFromInterior,
  'precise-interior': solveFromPreciseInterior,
  'nearest-point': solveFromNearestPoint,
};

/** The first claim that leaves no doubt, or else the best result. */
export function search(
  context: SolveContext,
  prepared: Prepared,
  attempts = attemptsFor(prepared.shape, context.method, context.problem, context.hint),
): SolveResult | undefined {
  const { problem, budget } = context;
  const { convexity, shape } = prepared;
  if (convexity.kind === 'nonconvex') return claimNonconvex(problem, convexity.direction);
  let best: (Pick<SolveContext, 'start' | 'trace'> & { result: SolveResult }) | undefined;
  const end = untilLimit(() =>
    runAttempts(attempts, (attempt) => {
      const workspace = prepared.workspaceFor(attempt.system, problem, budget.deadline);
      const isSecondOpinion = isClaim(best?.result);
      const result = run(attempt, context, workspace, shape);
      if (result && (!best || isBetter(result, best.result))) {
        if (result.status === 'optimal') result.degenerate = isDegenerate(result, workspace);
        best = { result, start: context.start, trace: context.trace };
      }
      return best !== undefined && isFinal(best.result, attempt, shape, isSecondOpinion);
    }),
  );
  if (end instanceof LimitReached && !isClaim(best?.result)) throw end;
  if (!best) return undefined;
  const { result } = best;
  context.start = best.start;
  context.trace = best.trace;
  if ('measure' in result) result.measure.uncertainty = uncertaintyOf(result, context);
  return result;
}

/** Short of an exact optimum, the point that is returned is no surer than any other that was found. */
export function uncertaintyOf(result: Optimum, context: SolveContext): number {
  if (context.hasDoubtfulRay) return Infinity;
  return Math.max(result.measure.uncertainty, isExact(result) ? 0 : context.uncertainty);
}

/**
 * An optimum within the tolerance may still be improved on. A cheap problem can afford every attempt for that.
 * A doubtful one gets a second opinion, as another start may find a nearer optimum or smaller multipliers.
 */
function isFinal(
  result: SolveResult,
  { start }: Attempt,
  { cheap }: Shape,
  isSecondOpinion: boolean,
): boolean {
  if (result.status !== 'optimal') return isClaim(result);
  if (cheap && !isExact(result)) return false;
  return isSecondOpinion || !(cheap || start === 'interior') || !isDoubtful(result);
}

function run(
  attempt: Attempt,
  context: SolveContext,
  workspace: Workspace,
  shape: Shape,
): SolveResult | undefined {
  context.trace = undefined;
  const found = STARTS[attempt.start](context, workspace);
  if (!found || !('measure' in found) || isExact(found)) return found;
  // Proximal steps stall on a face with little curvature, and so would a correction's.
  if (attempt.system.face === 'proximal') return undefined;
  const result = correct(context, workspace, found, (inner, isNeeded) =>
    solveCorrection(inner, workspace, attemptsForCorrection(attempt.system, shape, isNeeded)),
  );
  // The corrections may have used up the time, and an optimum still has its degeneracy to be judged.
  workspace.load(
    context.problem,
    new Deadline(Math.max(context.budget.deadline.remainingMs(), DEGENERACY_MS)),
  );
  return result;
}

/** The first attempt has the workspace, with its face. The others find units that suit the correction. */
function solveCorrection(
  context: SolveContext,
  warm: Workspace,
  attempts: readonly Attempt[],
): SolveResult | undefined {
  const { problem, budget } = context;
  let best: SolveResult | undefined;
  runAttempts(attempts, (attempt) => {
    const { deadline } = budget;
    const isWarm = attempt === attempts[0];
    const workspace = isWarm
      ? warm.load(problem, deadline)
      : new Workspace(attempt.system, problem, deadline);
    const result = STARTS[attempt.start](context, workspace);
    if (result && (!best || isBetter(result, best))) best = result;
    return isClaim(best);
  });
  return best;
}
