import type { BatchAnswer } from '../../../schemas/batch.js';
import type { NondegeneracyAnswer } from '../../../schemas/nondegeneracy.js';
import type { PathAnswer } from '../../../schemas/path.js';
import type { SolveAnswer } from '../../../schemas/solve.js';
import type { Call, Route } from '../call.js';
import { type Child, html } from '../dom.js';
import { isFields } from '../fields.js';
import { readNames } from '../names.js';
import { batchView } from './batch.js';
import { checkView } from './check.js';
import type { Context, View } from './parts.js';
import { pathView } from './path.js';
import { solveView } from './solve.js';

const VIEWS: Record<Route, (answer: unknown, context: Context) => View> = {
  solve: (answer, context) => solveView(answer as SolveAnswer, context),
  'solve-batch': (answer, context) => batchView(answer as BatchAnswer, context),
  'check-nondegeneracy': (answer, context) => checkView(answer as NondegeneracyAnswer, context),
  'solve-path': (answer, context) => pathView(answer as PathAnswer, context),
};

const BADGES: Partial<Record<string, string>> = {
  optimal: 'badge good',
  nondegenerate: 'badge good',
  infeasible: 'badge bad',
  nonconvex: 'badge bad',
};

/** Filled only when opened, as an answer can be long. */
function rawAnswer(answer: unknown): HTMLElement {
  const text = html('pre', { tabindex: 0 });
  const details = html('details', {}, html('summary', {}, 'The answer as JSON'), text);
  details.addEventListener('toggle', () => (text.textContent = JSON.stringify(answer)), { once: true });
  return details;
}

export function showAnswer(
  { route, fields }: Call,
  answer: unknown,
  shown: Pick<Context, 'width' | 'reports'>,
): { status: Child[]; result: Child[] } {
  const names = readNames((isFields(answer) ? answer.names : undefined) ?? fields.names);
  const { verdict, summary, content } = VIEWS[route](answer, { fields, names, ...shown });
  return {
    status: [html('span', { class: BADGES[verdict] ?? 'badge' }, verdict.replace('_', ' ')), ' ', summary],
    result: [...content, rawAnswer(answer)],
  };
}
