import { i32, type I32 } from '../../linalg/arena.js';
import { decodeIndex, listOutside } from '../../linalg/box.js';
import { normInf } from '../../linalg/vector.js';
import { HIGH, LOW, type Side, type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { Iterate } from './iterate.js';
import { ENTRY_NOISE, SLACK_NOISE } from '../tolerances.js';

/** The constraint that stops a step, and the share t of the step at which it does. */
export interface Blocker {
  k: number;
  side: Side;
  t: number;
}

/** Formula (15): t = min Δ(x)ᵢ / (Δ(x)ᵢ − Δ(x′)ᵢ) over the constraints J′ that x′ violates. */
export class RatioTest {
  /** J′, with k standing for a low limit and ~k for a high one. */
  private readonly violated: I32;
  private count = 0;

  constructor(private readonly at: Iterate) {
    this.violated = i32(at.values.length);
  }

  /** Finds J′: the constraints off the face that x′ violates or, along a ray, that will be violated. */
  collect(sides: WorkingSet, isRay: boolean): void {
    const { values, rates, norms, problem, s } = this.at;
    if (isRay) return this.collectAlongRay(sides);
    const noise = SLACK_NOISE * Math.max(this.at.extent(), normInf(s));
    this.count = listOutside(this.violated, problem, sides, values, noise, norms, rates);
  }

  private collectAlongRay(sides: WorkingSet): void {
    const { rates, norms, problem, s } = this.at;
    const noise = ENTRY_NOISE * normInf(s);
    this.count = 0;
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] !== INACTIVE || !(Math.abs(rates[k]) > noise * norms[k])) continue;
      if (rates[k] < 0 && problem.low[k] > -Infinity) this.violated[this.count++] = k;
      if (rates[k] > 0 && problem.high[k] < Infinity) this.violated[this.count++] = ~k;
    }
  }

  /**
   * Takes the first constraint that the step meets out of J′. Of those tied within rounding it picks the one
   * with the least `rank`, or else the one met most squarely, which keeps the face well conditioned (Harris).
   */
  next(rank?: (k: number) => number): Blocker | undefined {
    if (this.count === 0) return undefined;
    const { rates, norms, x } = this.at;
    const noise = SLACK_NOISE * normInf(x);
    let reach = Infinity;
    for (let i = 0; i < this.count; i++) reach = Math.min(reach, this.ratio(this.violated[i], noise));
    let chosen = 0;
    let best = -Infinity;
    for (let i = 0; i < this.count; i++) {
      if (this.ratio(this.violated[i], 0) > reach) continue;
      const k = decodeIndex(this.violated[i]);
      const merit = rank ? -rank(k) : Math.abs(rates[k]) / norms[k];
      if (merit > best) {
        best = merit;
        chosen = i;
      }
    }
    const code = this.violated[chosen];
    this.violated[chosen] = this.violated[--this.count];
    return { k: decodeIndex(code), side: code < 0 ? HIGH : LOW, t: this.ratio(code, 0) };
  }

  /** The t at which a constraint is violated by `noise`; 0 if it already is. */
  private ratio(code: number, noise: number): number {
    const { values, rates, norms, problem } = this.at;
    const k = decodeIndex(code);
    const slack = (code < 0 ? problem.high[k] - values[k] : values[k] - problem.low[k]) + noise * norms[k];
    const fall = code < 0 ? rates[k] : -rates[k];
    return slack > 0 && fall > 0 ? slack / fall : 0;
  }
}
