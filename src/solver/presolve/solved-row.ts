// A variable that is taken out by solving an equality for it, as singleton columns and doubletons are.
import type { F64 } from '../../linalg/arena.js';
import { ROUNDING } from '../certify/allowance.js';
import type { Draft } from './draft.js';
import { type Log, SOLVED_ROW } from './log.js';
import { CANCELLED } from './tolerances.js';

/** Takes out entry p and its variable, whose value will be what brings the row to `limit`. */
export function solveRowFor(draft: Draft, p: number, limit: number): void {
  const { m, log } = draft;
  const i = draft.rowOf[p];
  const j = draft.columnOf[p];
  log.begin(SOLVED_ROW).put(j).put(draft.values[p]).put(limit).put(draft.moved[i]);
  log.put(draft.low[m + j]).put(draft.high[m + j]);
  draft.removeEntry(p);
  draft.logRow(i);
  log.end();
  draft.isGone[m + j] = 1;
  draft.held++;
}

/** A value that is a bound or 0 but for the row's rounding is made so. `scale` is 0 for a direction. */
export function restoreSolvedValue(log: Log, x: F64, scale: number): void {
  const j = log.takeIndex();
  const pivot = log.take();
  let sum = scale * log.take();
  let terms = Math.abs(sum) + scale * log.take();
  const low = scaledLimit(log.take(), scale);
  const high = scaledLimit(log.take(), scale);
  for (let count = log.takeIndex(); count > 0; count--) {
    const term = x[log.takeIndex()] * log.take();
    sum -= term;
    terms += Math.abs(term);
  }
  const value = sum / pivot;
  const size = terms / Math.abs(pivot);
  if (value - low <= ROUNDING * size) x[j] = low;
  else if (high - value <= ROUNDING * size) x[j] = high;
  else x[j] = Math.abs(value) <= CANCELLED * size ? 0 : value;
}

const scaledLimit = (limit: number, scale: number): number =>
  Number.isFinite(limit) ? scale * limit : limit;
