// One path, from a checked request to its answer.
import type { Gap, PathAnswer } from '../../schemas/path.js';
import type { Warning } from '../../schemas/shapes.js';
import type { Residuals } from '../../schemas/solve.js';
import { type Deadline, TimeUp } from '../deadline.js';
import type { Problem } from '../model/problem.js';
import { Budget, IterationsSpent } from '../solver/budget.js';
import { claimNonconvex } from '../solver/claims/claims.js';
import { analyse } from '../solver/strategy.js';
import { type SolveSpec, ROUNDED_CURVATURE } from '../solver/solve.js';
import { DEFAULT_TOLERANCE } from '../solver/tolerances.js';
import { PathTooLong, type Point } from './breakpoints.js';
import { PathTracer } from './tracer.js';
import { Family, type Range } from './family.js';
import { describeGap, splitGap } from './gaps.js';
import { PathContext } from './context.js';

export interface PathOrder extends SolveSpec {
  direction: Pick<Problem, 'c' | 'low' | 'high'>;
  range: Range;
}

const NO_TRACE: Warning = {
  code: 'trace_ignored',
  message: 'options.trace has no effect on a path: its breakpoints are the record of the walk.',
};

/** Call it inside an arena scope. */
export function solvePathOrder(order: PathOrder, deadline: Deadline): PathAnswer {
  const { options, names, warnings } = order;
  const budget = new Budget(deadline, options.maxIterations);
  const method = options.method ?? 'auto';
  const answer: PathAnswer = {
    status: 'inaccurate',
    breakpoints: [],
    gaps: [],
    diagnostics: {
      method,
      start: 'none',
      iterations: 0,
      residuals: null,
      degenerate: null,
      timeMs: 0,
      warnings,
    },
  };
  if (options.trace) warnings.push({ ...NO_TRACE });
  let isCut = false;
  try {
    fillIn(answer, order, budget);
  } catch (error) {
    if (!(error instanceof TimeUp || error instanceof IterationsSpent)) throw error;
    answer.status = error instanceof TimeUp ? 'time_limit' : 'iteration_limit';
    isCut = error instanceof PathTooLong;
  }
  warnings.push(...answer.gaps.map(describeGap), ...describeStop(answer, isCut));
  if (names) answer.names = names;
  answer.diagnostics.iterations = budget.iterations;
  answer.diagnostics.timeMs = deadline.elapsedMs();
  return answer;
}

/** Whatever stops it, `answer` is left with all that was proved. */
function fillIn(answer: PathAnswer, order: PathOrder, budget: Budget): void {
  const { problem, direction, range, options, hint } = order;
  const { diagnostics } = answer;
  const family = new Family(problem, { ...problem, ...direction });
  const analysis = analyse(family.at(range[0]), budget.deadline);
  const { convexity } = analysis;
  if (convexity.kind === 'nonconvex')
    return void Object.assign(answer, claimNonconvex(problem, convexity.direction));
  if (convexity.kind === 'rounded') diagnostics.warnings.push({ ...ROUNDED_CURVATURE });

  const path = new PathContext(
    family,
    analysis,
    diagnostics.method,
    options.tolerance ?? DEFAULT_TOLERANCE,
    budget,
    order.warnings,
  );
  const tracer = new PathTracer(path, range);
  let isWhole;
  try {
    isWhole = tracer.trace(hint);
  } finally {
    answer.breakpoints = tracer.breakpoints.present();
    answer.gaps = tracer.gaps.filter(({ status }) => status === 'infeasible');
    diagnostics.start = path.start;
    diagnostics.residuals = worstResiduals(tracer.breakpoints.points);
  }
  const solved = answer.breakpoints.filter((_, i, all) => i === 0 || i === all.length - 1).map(({ t }) => t);
  const parts = tracer.gaps.map((gap) => splitGap(path, gap, solved));
  answer.gaps = parts.flatMap((gaps) => gaps ?? []);
  if (isWhole && !parts.includes(undefined))
    answer.status = solved.length > 0 ? 'optimal' : statusOf(answer.gaps);
}

const statusOf = (gaps: Gap[]): Gap['status'] =>
  gaps.some(({ status }) => status === 'unbounded') ? 'unbounded' : 'infeasible';

function worstResiduals(points: Point[]): Residuals | null {
  if (points.length === 0) return null;
  const worst = (key: keyof Residuals): number =>
    points.reduce((most, { measure }) => Math.max(most, measure.residuals[key]), 0);
  return { primal: worst('primal'), dual: worst('dual'), gap: worst('gap') };
}

function describeStop({ status, breakpoints }: PathAnswer, isCut: boolean): Warning[] {
  if (status === 'optimal' || breakpoints.length === 0) return [];
  const span = `from t = ${breakpoints[0].t} to ${breakpoints[breakpoints.length - 1].t}`;
  const cause = isCut ? 'An answer has no room for more breakpoints' : 'The path is unfinished';
  const message = `${cause}: it is proved ${span} only. Ask for the rest as a range of its own.`;
  return [{ code: isCut ? 'path_cut' : 'path_unfinished', message }];
}
