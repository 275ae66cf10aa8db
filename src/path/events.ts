import { f64, type F64, i32, type I32 } from '../linalg/arena.js';
import { normInf } from '../linalg/vector.js';
import { HIGH, limitAt, LOW, type Side, type WorkingSet, INACTIVE } from '../model/problem.js';
import { type Iterate, GRADIENT_NOISE, SLACK_NOISE } from '../solver/index.js';
import type { Family } from './family.js';
import type { Tangent } from './tangent.js';
import { RATE_NOISE } from './tolerances.js';

/** What ends a face's share of the path, `step` further on: k reaches a limit, or its multiplier reaches 0. */
export interface Event {
  k: number;
  side: Side;
  enters: boolean;
  step: number;
}

/** The ratio test in t, over the slacks off the face and the multipliers on it. */
export class Events {
  /** The events due, with k standing for a low limit and ~k for a high one. */
  private readonly due: I32;
  /** For each: the step to it, the step at which it would be more than rounding, and how clear it is. */
  private readonly steps: F64;
  private readonly latest: F64;
  private readonly clarity: F64;
  private count = 0;
  private remaining = 0;

  constructor(
    private readonly family: Family,
    private readonly at: Iterate,
    private readonly tangent: Tangent,
    private readonly sides: WorkingSet,
  ) {
    const most = 2 * sides.length;
    this.due = i32(most);
    [this.steps, this.latest, this.clarity] = [f64(most), f64(most), f64(most)];
  }

  /** The rounding error in a multiplier, per unit of row length. */
  get multiplierNoise(): number {
    const { x, problem } = this.at;
    return GRADIENT_NOISE * Math.max(normInf(problem.c), this.tangent.curvature * normInf(x));
  }

  /** The slack or the multiplier that an event uses up. */
  reserve(k: number, side: Side): number {
    const { values, u, problem } = this.at;
    return side * (this.sides[k] === INACTIVE ? values[k] - limitAt(problem, k, side) : u[k]);
  }

  /** The rate at which it does. */
  fall(k: number, side: Side): number {
    const { tangent } = this;
    return (
      side * (this.sides[k] === INACTIVE ? tangent.limitRate(k, side) - tangent.values[k] : -tangent.du[k])
    );
  }

  /** Finds the events that would happen within `remaining`. */
  collect(remaining: number): void {
    const { at, tangent, sides, family, multiplierNoise } = this;
    const { low, high } = at.problem;
    const reach = normInf(at.x);
    const speed = normInf(tangent.dx);
    this.count = 0;
    this.remaining = remaining;
    for (let k = 0; k < sides.length; k++) {
      const norm = at.norms[k];
      if (sides[k] === INACTIVE) {
        if (low[k] > -Infinity) this.consider(k, LOW, SLACK_NOISE * reach * norm, speed * norm);
        if (high[k] < Infinity) this.consider(k, HIGH, SLACK_NOISE * reach * norm, speed * norm);
      } else if (!family.isEquality(k)) {
        this.consider(k, sides[k] as Side, multiplierNoise / norm, tangent.force / norm);
      }
    }
  }

  private consider(k: number, side: Side, noise: number, rateSize: number): void {
    const fall = this.fall(k, side);
    if (!(fall > RATE_NOISE * rateSize)) return;
    const reserve = Math.max(0, this.reserve(k, side));
    if (reserve + noise >= fall * this.remaining) return;
    const i = this.count++;
    this.due[i] = side === LOW ? k : ~k;
    this.steps[i] = reserve <= noise ? 0 : reserve / fall;
    this.latest[i] = (reserve + noise) / fall;
    this.clarity[i] = fall / Math.max(fall, rateSize);
  }

  /**
   * Takes out the first event. Of those tied within rounding it picks the clearest, which keeps the face well
   * conditioned, or else the lowest index, which cannot cycle.
   */
  next(lowestIndex: boolean): Event | undefined {
    const { due, steps, latest, clarity, count } = this;
    let horizon = Infinity;
    for (let i = 0; i < count; i++) horizon = Math.min(horizon, latest[i]);
    let chosen = -1;
    for (let i = 0; i < count; i++) {
      if (steps[i] > horizon || steps[i] === Infinity) continue;
      if (chosen < 0 || (!lowestIndex && clarity[i] > clarity[chosen])) chosen = i;
    }
    if (chosen < 0) return undefined;
    const step = steps[chosen];
    steps[chosen] = latest[chosen] = Infinity;
    const k = due[chosen] < 0 ? ~due[chosen] : due[chosen];
    return { k, side: due[chosen] < 0 ? HIGH : LOW, enters: this.sides[k] === INACTIVE, step };
  }
}
