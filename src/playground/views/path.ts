import type { Breakpoint, PathAnswer } from '../../../schemas/path.js';
import type { Child } from '../dom.js';
import { entriesOf, type Fields, hasCosts, numbersAt, quadratic } from '../fields.js';
import { formatCount, formatList, formatNumber } from '../format.js';
import { membersOf, type Names } from '../names.js';
import { legend, lineChart, type Series, TONES } from '../plots/chart.js';
import type { Point } from '../plots/frame.js';
import { between } from '../plots/geometry.js';
import { type Context, table, timeTaken, type View, warningList } from './parts.js';

const SAMPLES = 16;

/** Between breakpoints x is linear in t, so the objective is a parabola: the chord, less a known sag. */
export function objectiveCurve(breakpoints: Breakpoint[], fields: Fields): Point[] {
  const D = entriesOf(fields.D, breakpoints[0].x.length);
  const rate = numbersAt(fields.direction, 'c');
  return breakpoints.slice(1).flatMap((to, k) => {
    const from = breakpoints[k];
    const move = to.x.map((value, j) => value - from.x[j]);
    const sag = quadratic(
      D,
      rate.map((value) => value * (to.t - from.t)),
      move,
    );
    return Array.from({ length: SAMPLES + 1 }, (_, sample) => {
      const share = sample / SAMPLES;
      const [t, chord] = between([from.t, from.objective], [to.t, to.objective], share);
      return [t, chord - share * (1 - share) * sag];
    });
  });
}

/** The variables that reach furthest from zero, as many as there are colours. */
function largestVariables(breakpoints: Breakpoint[], { names }: Context): Series[] {
  const reach = (j: number) => breakpoints.reduce((max, { x }) => Math.max(max, Math.abs(x[j])), 0);
  return breakpoints[0].x
    .map((_, j) => ({ j, reach: reach(j) }))
    .sort((a, b) => b.reach - a.reach)
    .slice(0, TONES)
    .sort((a, b) => a.j - b.j)
    .map(({ j }) => ({ name: names.variable(j), points: breakpoints.map(({ t, x }) => [t, x[j]]) }));
}

function charts(breakpoints: Breakpoint[], context: Context): Child[] {
  const { width } = context;
  const series = largestVariables(breakpoints, context);
  const n = breakpoints[0].x.length;
  const axis = n > series.length ? `x (the ${series.length} largest of ${n})` : 'x';
  const solution = lineChart(series, {
    width,
    height: 260,
    description: 'The solution against t',
    axes: ['t', axis],
  });
  // The curve between breakpoints is known from D and c alone.
  if (hasCosts(context.fields)) return [solution.element, legend(series)];
  const dots = breakpoints.map(({ t, objective }) => [t, objective]);
  const curve = {
    name: 'objective',
    points: [dots[0], ...objectiveCurve(breakpoints, context.fields)],
    dots,
  };
  const objective = lineChart([curve], {
    width,
    height: 220,
    description: 'The objective against t',
    axes: ['t', 'objective'],
  });
  return [solution.element, legend(series), objective.element];
}

/** The constraints that are tight, and the rows of `absolutes` that are at their targets, by name. */
function heldAt(point: Breakpoint | undefined, names: Names): Map<string, string> {
  const constraints = membersOf(point?.activeSet).map(
    (member) => [`${member.side} ${member.index}`, `“${names.constraint(member)}”`] as const,
  );
  const kinks = point?.kinks?.map((i) => [`kink ${i}`, `the kink of absolute value ${i}`] as const) ?? [];
  return new Map([...constraints, ...kinks]);
}

/** What becomes tight at a breakpoint, and what goes slack after it. */
function changeAt(breakpoints: Breakpoint[], k: number, names: Names): string {
  const held = [...heldAt(breakpoints[k], names)];
  const absentFrom = (other?: Breakpoint) => {
    const there = heldAt(other, names);
    return formatList(held.filter(([key]) => !there.has(key)).map(([, name]) => name));
  };
  const reached = absentFrom(breakpoints[k - 1]);
  const left = k + 1 < breakpoints.length && absentFrom(breakpoints[k + 1]);
  return [reached && `${k === 0 ? 'Starts on' : 'Reaches'} ${reached}.`, left && `Leaves ${left}.`]
    .filter(Boolean)
    .join(' ');
}

export function pathView({ status, message, breakpoints, diagnostics }: PathAnswer, context: Context): View {
  const warnings = warningList(diagnostics.warnings);
  if (breakpoints.length === 0) return { verdict: status, summary: message ?? '', content: warnings };
  const [from, to] = [breakpoints[0], breakpoints[breakpoints.length - 1]].map(({ t }) => formatNumber(t));
  const rows = breakpoints.map(({ t }, k) => [formatNumber(t), changeAt(breakpoints, k, context.names)]);
  return {
    verdict: status,
    summary:
      message ??
      `${formatCount(breakpoints.length, 'breakpoint')} from t = ${from} to ${to}, in ${timeTaken(diagnostics)}.`,
    content: [
      ...warnings,
      ...charts(breakpoints, context),
      table('Breakpoints', ['t', 'What changes'], rows),
    ],
  };
}
