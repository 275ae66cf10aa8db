// Columns whose value is known: fixed by their bounds, empty, or dominated.
import type { F64 } from '../../linalg/arena.js';
import { type Draft, NONE } from './draft.js';
import { FIXED_COLUMN, type Log } from './log.js';
import type { Multipliers } from './multipliers.js';

export function fixColumn(draft: Draft, j: number, value: number): void {
  const { m, values, log } = draft;
  log.begin(FIXED_COLUMN).put(j).put(value);
  draft.logColumn(j);
  log.end();
  draft.isGone[m + j] = 1;
  draft.fixed[j] = value;
  draft.constant += value * (draft.c[j] + (draft.addedCurvature[j] * value) / 2);
  if (value === draft.low[m + j] || value === draft.high[m + j]) draft.held++;
  for (let p = draft.firstInColumn[j]; p !== NONE; p = draft.nextInColumn[p]) {
    if (values[p] === 0) continue;
    draft.moveToLimits(draft.rowOf[p], values[p] * value);
    draft.removeEntry(p);
  }
}

/** `scale` is 1 for a point, and 0 for a direction. */
export function restoreFixedValue(log: Log, x: F64, scale: number): void {
  x[log.takeIndex()] = scale * log.take();
}

/** The bound takes up whatever the column's equation lacks. */
export function undoFixedColumn(log: Log, multipliers: Multipliers): void {
  const j = log.takeIndex();
  log.take();
  multipliers.u[multipliers.m + j] = multipliers.takeReducedCost(log, j);
}

/**
 * Fixes an uncoupled column where its own cost is least, if no row can object to a move that way. A column that
 * could go on for ever is left to the solver, which must still find a feasible point.
 */
export function fixIfDominated(draft: Draft, j: number): boolean {
  const { m, values, rowOf, nextInColumn, low, high } = draft;
  let mayFall = true;
  let mayRise = true;
  for (let p = draft.firstInColumn[j]; p !== NONE; p = nextInColumn[p], draft.work++) {
    if (values[p] === 0) continue;
    const hasLow = low[rowOf[p]] > -Infinity;
    const hasHigh = high[rowOf[p]] < Infinity;
    if (values[p] > 0 ? hasLow : hasHigh) mayFall = false;
    if (values[p] > 0 ? hasHigh : hasLow) mayRise = false;
    if (!mayFall && !mayRise) return false;
  }
  const cost = draft.c[j];
  const curvature = draft.curvatureOf(j);
  const lower = low[m + j];
  const upper = high[m + j];
  if (mayFall && lower > -Infinity && cost + curvature * lower >= 0) fixColumn(draft, j, lower);
  else if (mayRise && upper < Infinity && cost + curvature * upper <= 0) fixColumn(draft, j, upper);
  else if (mayFall && mayRise && (curvature > 0 || cost === 0)) fixColumn(draft, j, -cost / (curvature || 1));
  else return false;
  return true;
}
