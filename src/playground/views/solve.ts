import type { SolveAnswer } from '../../../schemas/solve.js';
import type { Child } from '../dom.js';
import { formatCount, formatNumber } from '../format.js';
import { includes, type Names } from '../names.js';
import { meetingPoints, satisfies } from '../plots/geometry.js';
import { type Planar, readPlanar } from '../plots/planar.js';
import { Plane } from '../plots/plane.js';
import { fitChart } from './fit.js';
import {
  type Context,
  sideBySide,
  timeTaken,
  vectorTable,
  type View,
  warningList,
  weightTable,
} from './parts.js';
import { reportTables } from './report.js';
import { searchView } from './search.js';
import { objectiveByStep, type Walk, walkInPlane } from './walk.js';

/** A trace has only the walk from the first feasible point on, and `iterations` has the search for that too. */
function stepsTaken({ trace = [], diagnostics: { iterations, nodes, warnings } }: SolveAnswer): string {
  if (nodes !== undefined) return formatCount(nodes, 'node');
  const isWhole = trace.length > 0 && !warnings.some(({ code }) => code === 'trace_cut');
  if (!isWhole) return formatCount(iterations, 'iteration');
  const before = iterations > trace.length ? ` (after ${iterations - trace.length} to find a start)` : '';
  return formatCount(trace.length, 'step') + before;
}

export function summarise(answer: SolveAnswer): string {
  if (answer.status !== 'optimal') return answer.message ?? '';
  const { diagnostics } = answer;
  const effort = `${stepsTaken(answer)} and ${timeTaken(diagnostics)}`;
  const remark = diagnostics.degenerate ? ' The constraints active at the optimum are dependent.' : '';
  return `Objective ${formatNumber(answer.objective)}, in ${effort}.${remark}`;
}

const pointOf = (answer: SolveAnswer) => ('x' in answer ? answer.x : undefined);

function tables(answer: SolveAnswer, names: Names): Child[] {
  const x = pointOf(answer);
  const point = x && vectorTable(answer.status === 'optimal' ? 'Solution' : 'Last point', x, names);
  switch (answer.status) {
    case 'optimal':
      // After a search they are those of the problem with the choice fixed, where each integer is at a limit.
      if (answer.bound !== undefined) return [point];
      return [
        point,
        weightTable('Active constraints', 'Multiplier', answer.activeSet, answer.multipliers, names),
      ];
    case 'infeasible':
      if (!answer.certificate) return [];
      return [
        weightTable('Conflict', 'Weight', answer.certificate.conflict, answer.certificate.multipliers, names),
      ];
    case 'unbounded':
    case 'nonconvex':
      return [point, vectorTable('Direction', answer.certificate.direction, names)];
    default:
      return [point];
  }
}

/** What the answer claims, as marks. */
function ending(plane: Plane, answer: SolveAnswer): Child[] {
  const x = pointOf(answer);
  const point = x && plane.frame.dot('current', x, 5.5);
  switch (answer.status) {
    case 'optimal':
      return [point, answer.diagnostics.degenerate === true && plane.degenerateVertex(answer.x)];
    case 'infeasible':
      if (!answer.certificate) return [];
      return [
        ...plane.excluded(answer.certificate.conflict),
        plane.edges('fault', answer.certificate.conflict),
      ];
    case 'unbounded':
      return [plane.arrow(answer.x, answer.certificate.direction), point];
    default:
      return [point];
  }
}

function picture(problem: Planar, answer: SolveAnswer, walk: Walk, { names, width }: Context): Child[] {
  const { diagnostics } = answer;
  // Only the plain walk is sure to begin at the caller's feasible point.
  const start =
    diagnostics.method !== 'auto' && problem.start && satisfies(problem.start, problem.limits)
      ? problem.start
      : undefined;
  const conflict = answer.status === 'infeasible' ? answer.certificate?.conflict : undefined;
  const clash = meetingPoints(problem.limits.filter((limit) => includes(conflict, limit)));
  const points = [start, pointOf(answer), ...walk.trace.map(({ x }) => x), ...clash].filter(
    (x) => x !== undefined,
  );
  const plane = new Plane(problem, names, points, width);
  const marks = ending(plane, answer);
  plane.mark(...marks);
  return [plane.frame.element, ...walkInPlane(plane, { ...walk, start }, marks, names)];
}

export function solveView(answer: SolveAnswer, context: Context): View {
  const problem = readPlanar(context.fields);
  const walk = { trace: answer.trace ?? [], endsInRay: answer.status === 'unbounded' };
  const report = answer.status === 'optimal' && answer.report;
  const figures = report
    ? reportTables(report, context.names)
    : [sideBySide(...tables(answer, context.names))];
  const body = problem
    ? [...picture(problem, answer, walk, context), ...figures]
    : [...fitChart(pointOf(answer), context), ...figures, ...objectiveByStep(walk, context)];
  return {
    verdict: answer.status,
    summary: summarise(answer),
    content: [
      ...warningList(answer.diagnostics.warnings),
      ...searchView(answer, context.reports, context.width),
      ...body,
    ],
  };
}
