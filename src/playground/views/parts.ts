// What the views of every route share.
import type { Progress } from '../../../schemas/progress.js';
import type { ConstraintSet, Multipliers, Warning } from '../../../schemas/shapes.js';
import { type Child, html } from '../dom.js';
import type { Fields } from '../fields.js';
import { formatList, formatNumber } from '../format.js';
import { type Member, membersOf, type Names, weightOf } from '../names.js';

export interface Context {
  /** The request as sent; empty for a model file. */
  fields: Fields;
  names: Names;
  /** Pixels that a plot may take. */
  width: number;
  /** What the service said while it worked. */
  reports: Progress[];
}

export interface View {
  verdict: string;
  summary: string;
  content: Child[];
}

const MAX_ROWS = 100;

export function table(caption: string, headings: string[], rows: (string | number)[][]): Child {
  if (rows.length === 0) return undefined;
  const areNumbers = headings.map((_, column) => rows.some((row) => typeof row[column] === 'number'));
  const style = (column: number) => ({ class: areNumbers[column] ? 'number' : '' });
  const cell = (value: string | number, column: number) =>
    html('td', style(column), typeof value === 'number' ? formatNumber(value) : value);
  return html(
    'table',
    {},
    html(
      'caption',
      {},
      rows.length > MAX_ROWS ? `${caption} (first ${MAX_ROWS} of ${rows.length})` : caption,
    ),
    html(
      'thead',
      {},
      html('tr', {}, ...headings.map((heading, column) => html('th', style(column), heading))),
    ),
    html('tbody', {}, ...rows.slice(0, MAX_ROWS).map((row) => html('tr', {}, ...row.map(cell)))),
  );
}

export const sideBySide = (...tables: Child[]) => html('div', { class: 'tables' }, ...tables);

/** For a table with more columns than a phone has room for. */
export const scrolling = (wide: Child) => wide && html('div', { class: 'wide', tabindex: 0 }, wide);

export const vectorTable = (caption: string, values: number[], names: Names) =>
  table(
    caption,
    ['Variable', 'Value'],
    values.map((value, j) => [names.variable(j), value]),
  );

export const weightTable = (
  caption: string,
  heading: string,
  set: ConstraintSet,
  weights: Multipliers,
  names: Names,
) =>
  table(
    caption,
    ['Constraint', heading],
    membersOf(set).map((member) => [names.constraint(member), weightOf(weights, member)]),
  );

export const listMembers = (members: Member[], names: Names) =>
  formatList(members.map((member) => `“${names.constraint(member)}”`));

export const listSet = (set: ConstraintSet | undefined, names: Names) => listMembers(membersOf(set), names);

export const warningList = (warnings: Warning[]) =>
  warnings.map(({ message }) => html('p', { class: 'warning' }, message));

export const timeTaken = ({ timeMs }: { timeMs: number }) =>
  timeMs < 1000 ? `${formatNumber(timeMs, 2)} ms` : `${formatNumber(timeMs / 1000, 2)} s`;
