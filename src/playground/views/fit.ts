// A least-squares or least-absolute fit, M x, drawn over its data, y.
import { type Child, svg } from '../dom.js';
import { type Entry, entriesOf, type Fields, flatten, numbers, termsOf } from '../fields.js';
import { legend } from '../plots/chart.js';
import { boxAround, Frame, type Point } from '../plots/frame.js';
import type { Context } from './parts.js';

/** More marks than this would be slow to draw, and would hide the fit. */
const MAX_POINTS = 2000;

export interface Fit {
  axis: string;
  data: Point[];
  fitted: Point[];
}

/** The first column that rises all the way, as time does in a regression on time. */
function risingColumn(M: Entry[], rows: number): { j: number; values: number[] } | undefined {
  const columns = new Map<number, number[]>();
  for (const [i, j, value] of M) {
    const column = columns.get(j) ?? [];
    column[i] = (column[i] ?? 0) + value;
    columns.set(j, column);
  }
  for (const [j, stored] of columns) {
    const values = Array.from({ length: rows }, (_, i) => stored[i] ?? 0);
    if (values.every((value, i) => i === 0 || value > values[i - 1])) return { j, values };
  }
  return undefined;
}

/** The data is the first term with more than two targets that are not all one number. */
export function readFit(fields: Fields, x: number[]): Fit | undefined {
  const term = termsOf(fields).find(({ y }) => flatten(y).length > 2 && new Set(flatten(y)).size > 1);
  const y = numbers(term?.y);
  if (!term || y.length > MAX_POINTS) return undefined;
  const M = flatten(term.M).length > 0 ? entriesOf(term.M, x.length) : x.map((_, j): Entry => [j, j, 1]);
  const image = y.map(() => 0);
  for (const [i, j, value] of M) image[i] += value * x[j];
  const column = risingColumn(M, y.length);
  const along = (values: number[]) => values.map((value, i) => [column?.values[i] ?? i, value]);
  return { axis: column ? `column ${column.j} of M` : 'row', data: along(y), fitted: along(image) };
}

export function fitChart(x: number[] | undefined, { fields, width }: Context): Child[] {
  const fit = x && readFit(fields, x);
  if (!fit) return [];
  const { axis, data, fitted } = fit;
  const frame = new Frame({
    box: boxAround([...data, ...fitted], 0.05),
    width,
    height: 280,
    description: 'The fit over its data',
    axes: [axis, 'y'],
    wholeX: axis === 'row',
  });
  frame.canvas.append(
    svg('g', { class: 'data tone-0' }, ...data.map((point) => frame.dot('', point, 3))),
    svg('g', { class: 'series tone-1' }, frame.lines('', fitted)),
  );
  return [frame.element, legend([{ name: 'the data, y' }, { name: 'the fit, M x' }])];
}
