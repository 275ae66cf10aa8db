// A solve by way of presolve: when it is tried, the search of the smaller problem, and the one fallback.
import { LimitReached, untilLimit } from '../../deadline.js';
import { borrowing } from '../../heap.js';
import { scoped } from '../../linalg/arena.js';
import { fromList } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import { isBetter, isExact } from '../claims/ranking.js';
import type { Optimum, SolveResult } from '../claims/result.js';
import { SolveContext } from '../context.js';
import { type Convexity, judgeConvexity } from '../convexity.js';
import { hintFrom } from '../hint-from.js';
import { prepare } from '../prepare.js';
import { search, uncertaintyOf } from '../search.js';
import { isDense } from '../strategy.js';
import type { SparseProblem } from './draft.js';
import { hasCandidates } from './reduce.js';
import { type Pair, presolve, type Reduction, restorePoint } from './reduction.js';
import { restoreResult } from './restore.js';

/** Is told what the caller's D was judged to be. */
type OnJudged = (convexity: Convexity) => void;

const isSparse = (problem: Problem): problem is SparseProblem =>
  problem.A.kind === 'sparse' && problem.D.kind === 'sparse' && !isDense(problem);

/** A hint names a face of the caller's problem and a trace shows the walk on it, so neither goes with presolve. */
export const isWorthPresolving = ({ problem, method, hint, traceRoom }: SolveContext): boolean =>
  method === 'auto' && !hint && traceRoom === undefined && isSparse(problem) && hasCandidates(problem);

/** As `search`, for a problem that is worth presolving. */
export function searchWithPresolve(context: SolveContext, onJudged: OnJudged): SolveResult | undefined {
  const { problem, tolerance, budget } = context;
  let wasExact = true;
  let result = borrowing(() =>
    scoped(() => {
      const reduction = presolve(problem as SparseProblem, tolerance, budget.deadline);
      const found = reduction && searchReduced(context, reduction, onJudged);
      wasExact = !found || !('measure' in found) || isExact(found);
      return found && restoreResult(context, reduction, found);
    }),
  );
  if (!result || ('measure' in result && !isSettled(result, wasExact)))
    result = fallBack(context, result, onJudged);
  if (result && 'measure' in result) result.measure.uncertainty = uncertaintyOf(result, context);
  return result;
}

/** Whether it is all that a search of the caller's problem could hope for, given what that of the smaller one got. */
const isSettled = (result: Optimum, wasExact: boolean): boolean =>
  (wasExact ? isExact(result) : result.status === 'optimal') && result.degenerate !== null;

/** The result for the smaller problem. Nothing for a D that is not convex: the search of the original proves that. */
export function searchReduced(
  context: SolveContext,
  reduction: Reduction,
  onJudged: OnJudged,
): SolveResult | Pair | undefined {
  const { deadline } = context.budget;
  const { problem, evident, keepsConvexity } = reduction;
  const inner = new SolveContext(problem, context);
  return within(context, inner, reduction, () => {
    const prepared = evident ? undefined : prepare(problem, context.method, deadline);
    const isConvex = keepsConvexity && prepared?.convexity.kind === 'convex';
    const convexity = isConvex ? prepared.convexity : judgeConvexity(context.problem.D, deadline);
    if (convexity.kind === 'nonconvex') return undefined;
    onJudged(convexity);
    return evident ?? search(inner, prepared!);
  });
}

/** Searches the caller's own problem, from the restored pair if there is one, and returns the better result. */
function fallBack(
  context: SolveContext,
  restored: Optimum | undefined,
  onJudged: OnJudged,
): SolveResult | undefined {
  const { problem, method, budget } = context;
  const hint = restored && hintFrom(restored, problem);
  if (hint?.x) context.updateIncumbent(hint.x);
  const inner = new SolveContext(problem, context, hint);
  const found = untilLimit(() =>
    within(context, inner, undefined, () => {
      const prepared = prepare(problem, method, budget.deadline);
      onJudged(prepared.convexity);
      return search(inner, prepared);
    }),
  );
  // An optimal answer must say whether it is degenerate.
  const isClaimed = restored?.status === 'optimal' && restored.degenerate !== null;
  if (found instanceof LimitReached) {
    if (isClaimed) return restored;
    throw found;
  }
  const kept: Optimum | undefined = isClaimed ? restored : restored && { ...restored, status: 'inaccurate' };
  return found && (!kept || isBetter(found, kept)) ? found : kept;
}

/** Runs a search in a scope of its own. However it ends, the outer solve learns what that one knew. */
function within<Result>(
  context: SolveContext,
  inner: SolveContext,
  reduction: Reduction | undefined,
  run: () => Result,
): Result {
  try {
    return scoped(run);
  } finally {
    // The caller gave no hint, and should not read that one was used.
    if (inner.start !== 'hint') context.start = inner.start;
    context.uncertainty = Math.max(context.uncertainty, inner.uncertainty);
    context.hasDoubtfulRay ||= inner.hasDoubtfulRay;
    const x = inner.incumbent?.x;
    if (x) context.updateIncumbent(reduction ? restorePoint(reduction, x) : fromList(x));
  }
}
