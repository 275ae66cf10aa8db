import { f64 } from '../linalg/arena.js';
import { normInf } from '../linalg/vector.js';
import { isEquality, type Problem } from '../model/problem.js';
import { type Scaled } from '../solver/index.js';
import { CANCELLED } from './tolerances.js';

export type Range = readonly [from: number, to: number];

/** a + b, or 0 if that is all rounding, which no relative test could tell from data. */
export function cleanSum(a: number, b: number): number {
  return Math.abs(a + b) < CANCELLED * Math.abs(b) ? 0 : a + b;
}

/** The problems whose c and limits are those of `base` plus t times those of `rates`. */
export class Family {
  constructor(
    readonly base: Problem,
    readonly rates: Problem,
  ) {}

  get movesLimits(): boolean {
    return normInf(this.rates.low) > 0 || normInf(this.rates.high) > 0;
  }

  /** Whether constraint k is an equality at every t. Limits that only meet keep their two sides. */
  isEquality(k: number): boolean {
    return isEquality(this.base, k) && isEquality(this.rates, k);
  }

  at(t: number): Problem {
    const { n, m } = this.base;
    const member = { ...this.base, c: f64(n), low: f64(m + n), high: f64(m + n) };
    this.move(member, t);
    return member;
  }

  /** Turns a problem made by `at` into the one at t. Limits may cross there by rounding only. */
  move({ c, low, high }: Problem, t: number): void {
    const { base, rates } = this;
    for (let j = 0; j < c.length; j++) c[j] = cleanSum(base.c[j], t * rates.c[j]);
    for (let k = 0; k < low.length; k++) {
      low[k] = cleanSum(base.low[k], t * rates.low[k]);
      high[k] = Math.max(low[k], cleanSum(base.high[k], t * rates.high[k]));
    }
  }

  /** The problem at t as a face should see it: with no equalities but those that last. */
  outline(t: number): Problem {
    const member = this.at(t);
    for (let k = 0; k < member.high.length; k++) {
      if (isEquality(member, k) && !this.isEquality(k)) member.high[k] = Infinity;
    }
    return member;
  }

  inUnitsOf(scaled: Scaled): Family {
    return new Family(scaled.reusedFor(this.base).problem, scaled.reusedFor(this.rates).problem);
  }
}
