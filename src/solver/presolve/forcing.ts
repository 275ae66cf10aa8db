// A row that can reach its limit only with every variable at a bound.
import type { Side } from '../../model/problem.js';
import type { Draft } from './draft.js';
import { fixColumn } from './fixed.js';
import { FORCING_ROW, type Log } from './log.js';
import type { Multipliers } from './multipliers.js';
import { sumOrZero } from './tolerances.js';

export function forceRow(draft: Draft, i: number, side: Side): void {
  const { m, starts, values, columnOf, low, high, log } = draft;
  log.begin(FORCING_ROW).put(i).put(side);
  draft.logRow(i);
  log.end();
  for (let p = starts[i]; p < starts[i + 1]; p++) {
    const j = columnOf[p];
    if (values[p] !== 0) fixColumn(draft, j, side * values[p] > 0 ? high[m + j] : low[m + j]);
  }
  draft.removeRow(i);
}

/** The row takes the least multiplier that gives each of those bounds' the right sign. */
export function undoForcingRow(log: Log, { u, m }: Multipliers): void {
  const i = log.takeIndex();
  const side = log.take();
  const count = log.takeIndex();
  const { place } = log;
  let size = 0;
  for (let e = 0; e < count; e++) size = Math.max(size, (side * u[m + log.takeIndex()]) / log.take());
  u[i] = side * size;
  log.place = place;
  for (let e = 0; e < count && size > 0; e++) {
    const k = m + log.takeIndex();
    u[k] = sumOrZero(u[k], -u[i] * log.take());
  }
}
