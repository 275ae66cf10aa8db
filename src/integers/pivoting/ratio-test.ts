// How far a step can go, in the manner of Harris (1973): of the constraints that block it at about the same
// length, the one with the largest rate makes the soundest pivot.
import { f64, type F64, i32, type I32 } from '../../linalg/arena.js';
import { normInf } from '../../linalg/vector.js';
import { HIGH, INACTIVE, LOW } from '../../model/problem.js';
import { LEAST_PIVOT, PRIMAL_SLACK } from '../tolerances.js';
import { PINNED, type Position } from './position.js';

export class RatioTest {
  /** The length of the step, and the side that its blocker goes to. */
  length = 0;
  side = INACTIVE;
  private readonly candidates: I32;
  private readonly rooms: F64;
  private count = 0;
  /** The longest step at which nothing is past its limit by more than the slack. */
  private reach = 0;

  constructor(private readonly at: Position) {
    this.candidates = i32(at.sides.length);
    this.rooms = f64(at.sides.length);
  }

  /** The held constraint whose multiplier first reaches 0 along sign × the column, within `most`, or −1. */
  onMultipliers(sign: number, most: number, slack: number): number {
    const { sides, point, column, problem } = this.at;
    const { low, high } = problem;
    const rates = column.multipliers;
    const least = LEAST_PIVOT * normInf(rates);
    this.begin(most);
    for (let k = 0; k < sides.length; k++) {
      const side = sides[k];
      const fall = side === PINNED ? Math.abs(rates[k]) : -sign * side * rates[k];
      if (fall <= least || low[k] === high[k]) continue;
      this.note(k, side === PINNED ? 0 : side * point.multipliers[k], fall, slack);
    }
    this.side = INACTIVE;
    return this.choose(rates, most);
  }

  /** The same for a constraint that reaches a limit: one that is not held, or `own`, which is being dropped. */
  onValues(sign: number, most: number, own: number): number {
    const { sides, point, column, problem } = this.at;
    const rates = column.values;
    const least = LEAST_PIVOT * normInf(rates);
    this.begin(most);
    for (let k = 0; k < sides.length; k++) {
      const rate = sign * rates[k];
      if (Math.abs(rate) <= least || (sides[k] !== INACTIVE && k !== own)) continue;
      const room = rate > 0 ? problem.high[k] - point.values[k] : point.values[k] - problem.low[k];
      this.note(k, room, Math.abs(rate), PRIMAL_SLACK);
    }
    const blocker = this.choose(rates, most);
    this.side = blocker >= 0 && sign * rates[blocker] > 0 ? HIGH : LOW;
    return blocker;
  }

  private begin(most: number): void {
    this.count = 0;
    this.reach = most;
  }

  private note(k: number, room: number, rate: number, slack: number): void {
    if (room >= this.reach * rate) return;
    const left = room > 0 ? room : 0;
    this.reach = Math.min(this.reach, (left + slack) / rate);
    this.rooms[this.count] = left;
    this.candidates[this.count++] = k;
  }

  private choose(rates: F64, most: number): number {
    const { candidates, rooms, reach } = this;
    let blocker = -1;
    let largest = 0;
    this.length = most;
    for (let p = 0; p < this.count && reach < most; p++) {
      const rate = Math.abs(rates[candidates[p]]);
      if (rate <= largest || rooms[p] / rate > reach) continue;
      largest = rate;
      blocker = candidates[p];
      this.length = rooms[p] / rate;
    }
    return blocker;
  }
}
