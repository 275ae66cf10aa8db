// The dual simplex method on a random objective, which is only there to keep it from stalling.
import { HIGH, LOW } from '../../model/problem.js';
import { seededRandom } from '../random.js';
import { EPSILON, NOISE } from '../tolerances.js';
import { FREE } from './basis.js';
import type { IntervalDictionary } from './interval-dictionary.js';

const PIVOTS_A_CONSTRAINT = 30;
const MIN_PIVOTS_A_REBUILD = 100;

/** Leaves the table, evaluated, at what seems a vertex. Only `empty` is proved. */
export function findVertex(table: IntervalDictionary): 'found' | 'empty' | 'unsure' {
  const { m, n } = table.set;
  const random = seededRandom();
  table.pinFreeVariables();
  const costs = Float64Array.from(table.nonbasic, (_, c) => table.heading(c) * (1 + random()));
  for (let step = 0; step <= PIVOTS_A_CONSTRAINT * (m + n); step++) {
    table.evaluate();
    const r = mostViolated(table);
    const side = r >= 0 && table.above[r] < 0 ? LOW : HIGH;
    const c = r < 0 ? -1 : cheapestRelief(table, costs, r, side);
    if (c < 0 && table.age === 0) {
      if (r < 0) return table.appearance() === 'outside' ? 'unsure' : 'found';
      return isOutOfReach(table, r, side) ? 'empty' : 'unsure';
    }
    if (c >= 0) {
      const price = costs[c] / table.entry(r, c);
      for (let j = 0; j < n; j++) costs[j] = j === c ? price : costs[j] - price * table.entry(r, j);
      table.exchange(r, c, side);
    }
    if (c < 0 || table.age > MIN_PIVOTS_A_REBUILD + 2 * Math.min(m, n)) refresh(table, costs);
  }
  return 'unsure';
}

/** Rebuilds the table, and moves each cost to its constraint's new column. */
function refresh(table: IntervalDictionary, costs: Float64Array): void {
  const byConstraint = new Float64Array(table.basis.length);
  table.nonbasic.forEach((k, c) => (byConstraint[k] = costs[c]));
  table.rebuild();
  table.pinFreeVariables();
  table.nonbasic.forEach((k, c) => (costs[c] = byConstraint[k]));
}

function mostViolated(table: IntervalDictionary): number {
  let worst = -1;
  for (let r = 0; r < table.basic.length; r++) {
    if (table.slack(r) < -table.reach[r] && (worst < 0 || table.slack(r) < table.slack(worst))) worst = r;
  }
  return worst;
}

/** The nonbasic constraint whose release moves basic r towards its limit at the least cost. */
function cheapestRelief(table: IntervalDictionary, costs: Float64Array, r: number, side: number): number {
  let best = -1;
  let bestGain = 0;
  for (let c = 0; c < costs.length; c++) {
    const gain = (side * table.heading(c) * table.entry(r, c)) / (Math.abs(costs[c]) + NOISE);
    if (gain > bestGain) [best, bestGain] = [c, gain];
  }
  return best;
}

/** Whether basic r certainly misses its limit wherever the nonbasic values go within theirs. */
function isOutOfReach(table: IntervalDictionary, r: number, side: number): boolean {
  let gain = table.errors[r];
  table.nonbasic.forEach((k, c) => {
    const at = c * table.height + r;
    const [mid, radius, low, high] = [table.mids[at], table.radii[at], table.low[k], table.high[k]];
    const rate = radius + (table.basis[k] === FREE ? Math.abs(mid) : side * table.heading(c) * mid);
    if (low !== high && !(rate <= 0))
      gain += rate * (high - low + EPSILON * (Math.abs(low) + Math.abs(high)));
  });
  return table.isReliable() && -table.slack(r) > 2 * gain;
}
