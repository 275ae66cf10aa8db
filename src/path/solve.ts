// One path, from a checked request to its answer.
import type { Gap, PathAnswer } from '../../schemas/path.js';
import type { Warning } from '../../schemas/shapes.js';
import type { Residuals } from '../../schemas/solve.js';
import { type Deadline, untilLimit } from '../deadline.js';
import type { PathSpec } from '../model/spec.js';
import {
  blankDiagnostics,
  claimNonconvex,
  prepare,
  ROUNDED_CURVATURE,
  settingsOf,
  type SolveSettings,
} from '../solver/index.js';
import { PathTooLong, type Point } from './breakpoints.js';
import { PathTracer } from './tracer.js';
import { Family } from './family.js';
import { describeGap, splitGap } from './gaps.js';
import type { PathContext } from './context.js';

const NO_TRACE: Warning = {
  code: 'trace_ignored',
  message: 'options.trace has no effect on a path: its breakpoints are the record of the walk.',
};

const NO_REPORT: Warning = {
  code: 'report_ignored',
  message: 'options.report has no effect on a path. Ask /solve for the report at one value of t.',
};

/** A path as far as it was proved, without the request's warnings or any that describe it. */
export interface Traced {
  readonly answer: PathAnswer;
  /** Whether it ends because an answer has no room for more. */
  isCut: boolean;
}

export const emptyPath = ({ options }: PathSpec): PathAnswer => ({
  status: 'inaccurate',
  breakpoints: [],
  gaps: [],
  diagnostics: blankDiagnostics(options),
});

/** For a problem with no terms. Call it inside an arena scope. */
export const solvePathSpec = (spec: PathSpec, deadline: Deadline): PathAnswer =>
  finishPath(spec, tracePath(spec, deadline), deadline);

export function tracePath(spec: PathSpec, deadline: Deadline): Traced {
  const settings = settingsOf(spec.problem, spec.options, deadline);
  const answer = emptyPath(spec);
  const end = untilLimit(() => fillIn(answer, spec, settings));
  if (end) answer.status = end.status;
  answer.diagnostics.iterations = settings.budget.iterations;
  return { answer, isCut: end instanceof PathTooLong };
}

export function finishPath(spec: PathSpec, { answer, isCut }: Traced, deadline: Deadline): PathAnswer {
  const { warnings } = answer.diagnostics;
  warnings.unshift(...spec.warnings, ...(spec.options.trace ? [{ ...NO_TRACE }] : []));
  if (spec.options.report) warnings.push({ ...NO_REPORT });
  warnings.push(...answer.gaps.map(describeGap), ...describeStop(answer, isCut));
  if (spec.names) answer.names = spec.names;
  answer.diagnostics.timeMs = deadline.elapsedMs();
  return answer;
}

/** Whatever stops it, `answer` is left with all that was proved. */
function fillIn(answer: PathAnswer, spec: PathSpec, settings: SolveSettings): void {
  const { problem, direction, range, hint } = spec;
  const { diagnostics } = answer;
  const family = new Family(problem, { ...problem, ...direction });
  const prepared = prepare(family.at(range[0]), settings.method, settings.budget.deadline);
  const { convexity } = prepared;
  if (convexity.kind === 'nonconvex') {
    const claim = claimNonconvex(problem, convexity.direction);
    if (claim) Object.assign(answer, { status: claim.status, certificate: { direction: claim.direction } });
    return;
  }
  if (convexity.kind === 'rounded') diagnostics.warnings.push({ ...ROUNDED_CURVATURE });

  const path: PathContext = { ...settings, family, prepared, start: 'none' };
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
