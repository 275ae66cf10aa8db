// One solve, from a checked problem to its answer.
import type { Names } from '../../schemas/problem.js';
import type { Warning } from '../../schemas/shapes.js';
import type { Diagnostics, SolveAnswer, SolveOptions } from '../../schemas/solve.js';
import { type Deadline, TimeUp } from '../deadline.js';
import { LimitError } from '../errors.js';
import { f64, scoped } from '../linalg/arena.js';
import type { Hint, Problem } from '../model/problem.js';
import { Budget, IterationsSpent } from './budget.js';
import { claimNonconvex, type SolveResult, type Optimum } from './claims/claims.js';
import { analyse, type Analysis, chooseRoutes } from './strategy.js';
import { SolveContext } from './context.js';
import { DEFAULT_TOLERANCE } from './tolerances.js';
import { MAX_TRACE_NUMBERS } from './active-set/trace.js';

export interface SolveSpec {
  problem: Problem;
  hint?: Hint;
  /** The time limit among them is not read: the deadline stands for it. */
  options: SolveOptions;
  names?: Names;
  /** Those of the solve are added. */
  warnings: Warning[];
}

/** What a batch shares among its solves. */
export interface Sharing {
  analyse: typeof analyse;
  traceRoom: number;
}

type Outcome = SolveResult | { status: 'time_limit' | 'iteration_limit' } | undefined;

const ALONE: Sharing = { analyse, traceRoom: MAX_TRACE_NUMBERS };

export const ROUNDED_CURVATURE: Warning = {
  code: 'rounded_curvature',
  message:
    'D has slightly negative eigenvalues, small enough to come from rounded data, and was solved as convex. ' +
    'Send D with more digits, or add a little to its diagonal, to remove this warning.',
};

/** Call it inside an arena scope. */
export function solveProblem(
  { problem, hint, options, names, warnings }: SolveSpec,
  deadline: Deadline,
  sharing = ALONE,
): SolveAnswer {
  const budget = new Budget(deadline, options.maxIterations, problem.n * (problem.n + problem.m));
  const traceRoom = options.trace ? sharing.traceRoom : undefined;
  const context = new SolveContext(
    problem,
    hint,
    options.method ?? 'auto',
    options.tolerance ?? DEFAULT_TOLERANCE,
    budget,
    traceRoom,
    warnings,
  );
  let outcome: Outcome;
  try {
    const analysis = sharing.analyse(problem, deadline);
    if (analysis.convexity.kind === 'rounded') warnings.push({ ...ROUNDED_CURVATURE });
    outcome = search(context, analysis);
  } catch (error) {
    if (!(error instanceof TimeUp || error instanceof IterationsSpent)) throw error;
    outcome = { status: error instanceof TimeUp ? 'time_limit' : 'iteration_limit' };
  }
  const answer = answerOf(context, outcome, warnings);
  if (options.trace) answer.trace = context.trace?.steps ?? [];
  if (context.trace?.warning) warnings.push(context.trace.warning);
  if (names) answer.names = names;
  answer.diagnostics.timeMs = deadline.elapsedMs();
  return answer;
}

/** The first claim that a route makes, or else the least inaccurate answer. Each route has two tries. */
export function search(context: SolveContext, analysis: Analysis): SolveResult | undefined {
  const { convexity } = analysis;
  if (convexity.kind === 'nonconvex') return claimNonconvex(context.problem, convexity.direction);
  const routes = chooseRoutes(context.method, analysis);
  let best: Optimum | undefined;
  for (let attempt = 0; attempt < 2 * routes.length; attempt++) {
    if (attempt === routes.length) context.startAfresh();
    context.trace = undefined;
    try {
      const result = scoped(() => routes[attempt % routes.length](context));
      if (result && result.status !== 'inaccurate') return result;
      if (result && !(best && best.error <= result.error)) best = result;
    } catch (error) {
      // A fallback that does not fit in memory is no reason to refuse the problem.
      if (!(error instanceof LimitError) || attempt === 0) throw error;
    }
  }
  return best;
}

function answerOf(context: SolveContext, outcome: Outcome, warnings: Warning[]): SolveAnswer {
  const { method, start, budget } = context;
  const diagnostics: Diagnostics = {
    method,
    start,
    iterations: budget.iterations,
    residuals: null,
    degenerate: null,
    timeMs: 0,
    warnings,
  };
  switch (outcome?.status) {
    case 'optimal':
    case 'inaccurate': {
      const { status, x, objective, multipliers, activeSet } = outcome;
      diagnostics.residuals = outcome.residuals;
      diagnostics.degenerate = outcome.degenerate;
      return { status, x, objective, multipliers, activeSet, diagnostics };
    }
    case 'infeasible':
    case 'unbounded':
    case 'nonconvex':
      return { ...outcome, diagnostics };
    default:
      return { status: outcome?.status ?? 'inaccurate', ...incumbent(context), diagnostics };
  }
}

/** A start may have had no plan yet, while the caller's point or the origin is one. */
function incumbent(context: SolveContext): { x?: number[]; objective?: number } {
  if (context.hint?.x) context.updateIncumbent(context.hint.x);
  scoped(() => context.updateIncumbent(f64(context.problem.n)));
  const plan = context.incumbent;
  return plan ? { x: plan.x, objective: context.problem.sense * plan.objective + 0 } : {};
}
