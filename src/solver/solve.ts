// One solve, from a checked problem to its answer: presolve, prepare, search, and give the result the caller's shape.
import type { SolveAnswer } from '../../schemas/solve.js';
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { f64 } from '../linalg/arena.js';
import type { SolveSpec } from '../model/spec.js';
import { MAX_TRACE_NUMBERS } from './active-set/trace.js';
import { toAnswer } from './answer.js';
import type { SolveResult, Unfinished } from './claims/result.js';
import { settingsOf, SolveContext } from './context.js';
import { prepare, type Prepared } from './prepare.js';
import { isWorthPresolving, searchWithPresolve } from './presolve/presolved.js';
import { search } from './search.js';
import { ROUNDED_CURVATURE } from './warnings.js';

export interface Solved {
  readonly result: SolveResult | Unfinished;
  readonly answer: SolveAnswer;
}

/** Call it inside an arena scope. `shared` must have been prepared for the same D and A. */
export function solveSpec(
  { problem, hint, options, names, warnings }: SolveSpec,
  deadline: Deadline,
  shared?: Prepared,
  traceRoom = MAX_TRACE_NUMBERS,
): Solved {
  const settings = settingsOf(problem, options, deadline);
  const context = new SolveContext(problem, settings, hint, options.trace ? traceRoom : undefined);
  let isRounded = false;
  const found = untilLimit(() => {
    if (shared) deadline.check();
    else if (isWorthPresolving(context))
      return searchWithPresolve(context, ({ kind }) => (isRounded = kind === 'rounded'));
    const prepared = shared ?? prepare(problem, context.method, deadline);
    isRounded = prepared.convexity.kind === 'rounded';
    return search(context, prepared);
  });
  if (isRounded) warnings.push({ ...ROUNDED_CURVATURE });
  const result = !found || found instanceof LimitReached ? unfinished(context, found?.status) : found;

  const { method, start, budget, trace } = context;
  const { iterations } = budget;
  const diagnostics = { method, start, iterations, residuals: null, degenerate: null, timeMs: 0, warnings };
  const answer = toAnswer(problem, result, diagnostics);
  if (options.trace) answer.trace = trace?.steps ?? [];
  if (trace?.warning) warnings.push(trace.warning);
  if (names) answer.names = names;
  diagnostics.timeMs = deadline.elapsedMs();
  return { result, answer };
}

/** No attempt may have reached a feasible point yet, while the caller's point or the origin is one. */
function unfinished(context: SolveContext, status: Unfinished['status'] = 'unsolved'): Unfinished {
  if (context.hint?.x) context.updateIncumbent(context.hint.x);
  context.updateIncumbent(f64(context.problem.n));
  return { status, incumbent: context.incumbent };
}
