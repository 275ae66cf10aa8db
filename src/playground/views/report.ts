// Prices, and the ranges over which they hold.
import type { Report, RowReport } from '../../../schemas/sensitivity.js';
import type { Child } from '../dom.js';
import type { Names } from '../names.js';
import { scrolling, table } from './parts.js';

const endsOf = (range?: (number | null)[]) =>
  range ? [range[0] ?? -Infinity, range[1] ?? Infinity] : ['?', '?'];

export function reportTables({ variables, rows, equalities }: Report, names: Names): Child[] {
  const constraints = (side: 'rows' | 'equalities', entries: RowReport[]) =>
    entries.map(({ value, slack, multiplier, limitRange }, index) => [
      names.constraint({ side, index }),
      value,
      slack ?? Infinity,
      multiplier,
      ...endsOf(limitRange),
    ]);
  return [
    table(
      'Variables',
      ['Name', 'Value', 'Reduced cost', 'Cost from', 'to'],
      variables.map(({ value, multiplier, costRange }, j) => [
        names.variable(j),
        value,
        multiplier,
        ...endsOf(costRange),
      ]),
    ),
    table(
      'Constraints',
      ['Name', 'Value', 'Slack', 'Shadow price', 'Limit from', 'to'],
      [...constraints('rows', rows), ...constraints('equalities', equalities)],
    ),
  ].map(scrolling);
}
