// Runs a problem's attempts until one makes a claim.
import { LimitReached, untilLimit } from '../deadline.js';
import { solveByDual, solveByPivoting } from './attempts/definite.js';
import { solveFromHintedFace } from './attempts/hinted.js';
import { solveFromInterior, solveFromNearestPoint, solveFromPreciseInterior } from './attempts/interior.js';
import { solveFromHintedPoint, solveFromOrigin } from './attempts/primal.js';
import { claimNonconvex } from './claims/claims.js';
import { isDegenerate } from './claims/degeneracy.js';
import type { Optimum, SolveResult } from './claims/result.js';
import type { SolveContext } from './context.js';
import type { Prepared } from './prepare.js';
import { type Attempt, attemptsFor, runAttempts } from './strategy.js';
import { LARGE_GAP } from './tolerances.js';
import type { Workspace } from './workspace.js';

const STARTS: Record<Attempt['start'], (context: SolveContext, on: Workspace) => SolveResult | undefined> = {
  'hinted-face': solveFromHintedFace,
  'hinted-point': solveFromHintedPoint,
  pivoting: solveByPivoting,
  dual: solveByDual,
  'phase-one': solveFromOrigin,
  interior: solveFromInterior,
  'precise-interior': solveFromPreciseInterior,
  'nearest-point': solveFromNearestPoint,
};

/** The first claim, or else the least inaccurate point. */
export function search(
  context: SolveContext,
  prepared: Prepared,
  attempts = attemptsFor(prepared.shape, context.method, context.problem, context.hint),
): SolveResult | undefined {
  const { problem, budget } = context;
  const { convexity } = prepared;
  if (convexity.kind === 'nonconvex') return claimNonconvex(problem, convexity.direction);
  let best: (Pick<SolveContext, 'start' | 'trace'> & { result: SolveResult }) | undefined;
  const end = untilLimit(() =>
    runAttempts(attempts, ({ start, system }) => {
      const workspace = prepared.workspaceFor(system, problem, budget.deadline);
      const isSecondOpinion = best?.result.status === 'optimal';
      context.trace = undefined;
      const result = STARTS[start](context, workspace);
      if (result && (!best || isBetter(result, best.result))) {
        if (result.status === 'optimal') result.degenerate = isDegenerate(result, workspace);
        best = { result, start: context.start, trace: context.trace };
      }
      if (!result || result.status === 'inaccurate') return isSecondOpinion;
      return !(start === 'interior' && result.status === 'optimal' && hasLargeRelativeGap(result));
    }),
  );
  if (end instanceof LimitReached && best?.result.status !== 'optimal') throw end;
  if (best) [context.start, context.trace] = [best.start, best.trace];
  return best?.result;
}

/** With a singular D, rounding in the factor can carry x far along flat directions. The next attempt's will not. */
const hasLargeRelativeGap = ({ measure }: Optimum): boolean =>
  measure.residuals.gap > LARGE_GAP * Math.max(1, Math.abs(measure.objective));

function isBetter(fresh: SolveResult, old: SolveResult): boolean {
  if (old.status === 'optimal')
    return fresh.status === 'optimal' && fresh.measure.residuals.gap < old.measure.residuals.gap;
  return fresh.status !== 'inaccurate' || !('measure' in old && old.measure.error <= fresh.measure.error);
}
