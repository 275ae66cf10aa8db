import type { BatchAnswer } from '../../../schemas/batch.js';
import type { SolveAnswer } from '../../../schemas/solve.js';
import { type Child, html } from '../dom.js';
import { formatCount } from '../format.js';
import type { Names } from '../names.js';
import { type Context, scrolling, table, type View } from './parts.js';
import { summarise } from './solve.js';

const MAX_COLUMNS = 20;

/** A column for each case that has an optimum. */
function solutions(results: SolveAnswer[], names: Names): Child[] {
  const optima = results.flatMap((answer, k) => (answer.status === 'optimal' ? [{ k, x: answer.x }] : []));
  const shown = optima.slice(0, MAX_COLUMNS);
  const n = Math.max(0, ...shown.map(({ x }) => x.length));
  const rows = Array.from({ length: n }, (_, j) => [
    names.variable(j),
    ...shown.map(({ x }) => x.at(j) ?? ''),
  ]);
  return [
    scrolling(table('Solutions', ['Variable', ...shown.map(({ k }) => `Case ${k}`)], rows)),
    optima.length > shown.length && html('p', { class: 'note' }, 'The others are in the answer as JSON.'),
  ];
}

export function batchView({ results }: BatchAnswer, { names }: Context): View {
  const optimal = results.filter(({ status }) => status === 'optimal').length;
  const rows = results.map((answer, k) => [`${k}: ${answer.status.replace('_', ' ')}`, summarise(answer)]);
  return {
    verdict: 'batch',
    summary: `${optimal} of ${formatCount(results.length, 'case')} solved to an optimum.`,
    content: [...solutions(results, names), table('Cases', ['Case', 'Outcome'], rows)],
  };
}
