// A linear variable in just one row is that row's slack: its bounds become the row's limits, and its cost is
// spread over the row's other variables.
import { HIGH, LOW } from '../../model/problem.js';
import type { Activity } from './activity.js';
import type { Draft } from './draft.js';
import { type Log, SINGLETON_COLUMN } from './log.js';
import type { Multipliers } from './multipliers.js';
import { solveRowFor } from './solved-row.js';
import { MAX_GROWTH, sumOrZero } from './tolerances.js';

export function removeSingletonColumn(draft: Draft, j: number, activity: Activity): void {
  const { m, values, low, high } = draft;
  let p = draft.firstInColumn[j];
  while (values[p] === 0) p = draft.nextInColumn[p];
  const i = draft.rowOf[p];
  const a = values[p];
  const price = draft.c[j] / a;
  const leastTerm = a * (a > 0 ? low[m + j] : high[m + j]);
  const mostTerm = a * (a > 0 ? high[m + j] : low[m + j]);
  // An inequality is as good as an equality if nothing else stops the variable on the way that it gains.
  const side = price > 0 ? LOW : HIGH;
  const limit = side === LOW ? low[i] : high[i];
  const isPressed = price !== 0 && (side === LOW ? leastTerm === -Infinity : mostTerm === Infinity);
  if (!(low[i] === high[i] || (isPressed && Number.isFinite(limit)))) return;
  const newLow = sumOrZero(limit, -mostTerm);
  const newHigh = sumOrZero(limit, -leastTerm);
  if (price !== 0 && !isWorthItsCost(draft, p, newLow, newHigh, activity)) return;

  draft.log.begin(SINGLETON_COLUMN).put(i).put(j).put(a).put(price).end();
  solveRowFor(draft, p, limit);
  low[i] = newLow;
  high[i] = newHigh;
  draft.constant += price * limit;
  for (let q = draft.starts[i]; q < draft.starts[i + 1]; q++) {
    if (values[q] === 0) continue;
    const other = draft.columnOf[q];
    draft.c[other] = sumOrZero(draft.c[other], -price * values[q]);
    draft.waiting.add(m + other);
  }
}

/**
 * A cost is spread only if the row will then go, as its bounds are implied. Otherwise the row's multiplier would
 * come back as a difference, with the rounding of both its parts.
 */
function isWorthItsCost(draft: Draft, p: number, low: number, high: number, activity: Activity): boolean {
  const { starts, values } = draft;
  const i = draft.rowOf[p];
  const a = values[p];
  values[p] = 0;
  activity.measure(draft, i);
  values[p] = a;
  if (activity.floor < low || activity.ceiling > high) return false;
  for (let q = starts[i]; q < starts[i + 1]; q++)
    if (Math.abs(values[q]) > MAX_GROWTH * Math.abs(a)) return false;
  return true;
}

/** What pressed on the row's new limits presses on the variable's bounds. */
export function undoSingletonColumn(log: Log, { u, m, costWeight }: Multipliers): void {
  const i = log.takeIndex();
  u[m + log.takeIndex()] = -log.take() * u[i];
  u[i] += costWeight * log.take();
}
