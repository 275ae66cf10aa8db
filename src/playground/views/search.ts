// A search over integers: the best choice so far and the bound on it, as they close in.
import type { Progress } from '../../../schemas/progress.js';
import type { SolveAnswer } from '../../../schemas/solve.js';
import { type Child, html } from '../dom.js';
import { formatCount, formatNumber } from '../format.js';
import { legend, lineChart } from '../plots/chart.js';

type Bracket = Pick<Progress, 'timeMs' | 'objective' | 'bound'>;

const LINES = { objective: 'the best choice so far', bound: 'the bound: no choice is better' };

function gapChart(brackets: Bracket[], width: number): Child[] {
  const series = (['objective', 'bound'] as const).map((key) => ({
    name: LINES[key],
    points: brackets.flatMap((each) => (each[key] === undefined ? [] : [[each.timeMs / 1000, each[key]]])),
  }));
  if (series.every(({ points }) => points.length < 2)) return [];
  const description = 'The best objective and its bound against time';
  return [
    lineChart(series, { width, height: 240, description, axes: ['seconds', 'objective'] }).element,
    legend(series),
  ];
}

/** What is shown while the service works. */
export function progressView(reports: Progress[], width: number): HTMLElement {
  const { timeMs, iterations, nodes, gap } = reports[reports.length - 1];
  const effort = nodes === undefined ? formatCount(iterations, 'iteration') : formatCount(nodes, 'node');
  const left = gap === undefined ? '' : ` The gap is ${formatNumber(100 * gap, 2)}%.`;
  // A batch's cases have objectives of their own, so only the one in hand is drawn.
  const current = reports.filter((each) => each.case === reports.at(-1)?.case);
  const text = html('p', {}, `${effort} in ${formatNumber(timeMs / 1000, 2)} s.${left}`);
  return html('div', { class: 'live' }, text, ...gapChart(current, width));
}

export function searchView(answer: SolveAnswer, reports: Progress[], width: number): Child[] {
  if (!('bound' in answer) || answer.bound === undefined) return [];
  const { objective, bound, diagnostics } = answer;
  return [
    html('p', {}, `No choice does better than ${formatNumber(bound)}.`),
    ...gapChart([...reports, { timeMs: diagnostics.timeMs, objective, bound }], width),
  ];
}
