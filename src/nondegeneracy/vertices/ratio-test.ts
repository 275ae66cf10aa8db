import { HIGH, LOW, type Side } from '../../model/problem.js';
import { CLOSE_RACE, EPSILON, INFLATE } from '../tolerances.js';
import type { Arrival } from './basis.js';
import type { IntervalDictionary } from './interval-dictionary.js';

/** The best guess at an edge's end, which for a ray is no arrival at all. */
export interface Edge {
  readonly arrival: Arrival | undefined;
  /** Whether the error bounds prove the guess, given that the edge starts at a simple vertex. */
  readonly certain: boolean;
}

/** Stands for a row when the released constraint reaches its own other limit. */
const ITSELF = -1;

/** Follows the edge that releases nonbasic c. */
export function follow(table: IntervalDictionary, c: number): Edge {
  const { above, below, basic } = table;
  const heading = table.heading(c);
  const own = table.nonbasic[c];
  let length = table.high[own] - table.low[own];
  let runnerUp = Infinity;
  let winner = ITSELF;
  for (let r = 0; r < basic.length; r++) {
    const rate = heading * table.entry(r, c);
    if (rate === 0) continue;
    const distance = rate > 0 ? below[r] / rate : above[r] / -rate;
    if (distance < length) {
      runnerUp = length;
      length = distance;
      winner = r;
    } else if (distance < runnerUp) runnerUp = distance;
  }
  const certain = isFirst(table, c, winner, length);
  if (length === Infinity) return { arrival: undefined, certain };
  const rises = winner === ITSELF ? heading > 0 : heading * table.entry(winner, c) > 0;
  const side: Side = rises ? HIGH : LOW;
  const k = winner === ITSELF ? own : basic[winner];
  return { arrival: { k, side, contested: runnerUp <= CLOSE_RACE * length }, certain };
}

/** Whether every other constraint is still slack at the farthest point where the winner may arrive. */
function isFirst(table: IntervalDictionary, c: number, winner: number, length: number): boolean {
  const { above, below, errors, mids, radii } = table;
  const heading = table.heading(c);
  const column = c * table.height;
  const [low, high] = [table.low[table.nonbasic[c]], table.high[table.nonbasic[c]]];
  const boxed = high - low < Infinity;
  const widthError = boxed ? EPSILON * (Math.abs(low) + Math.abs(high)) : 0;
  let farthest = (high - low + widthError) * INFLATE;
  if (winner !== ITSELF) {
    const rate = Math.abs(mids[column + winner]);
    const slowest = rate - radii[column + winner];
    const slack = heading * mids[column + winner] > 0 ? below[winner] : above[winner];
    farthest = ((slack + errors[winner]) / slowest) * INFLATE;
    if (!(slowest > 0 && length > 0 && high - low - widthError > farthest)) return false;
  }
  for (let r = 0; r < table.basic.length; r++) {
    if (r === winner) continue;
    const rate = heading * mids[column + r];
    const rise = radii[column + r] + rate;
    const fall = radii[column + r] - rate;
    if (below[r] !== Infinity && !(rise <= 0 || below[r] > INFLATE * errors[r] + farthest * rise))
      return false;
    if (above[r] !== Infinity && !(fall <= 0 || above[r] > INFLATE * errors[r] + farthest * fall))
      return false;
  }
  return true;
}
