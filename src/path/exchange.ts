import { f64, type F64, i8, tail } from '../linalg/arena.js';
import { addRows } from '../linalg/products.js';
import { addScaled, copyScaled, fillZero, normInf } from '../linalg/vector.js';
import { LOW, type Side, INACTIVE } from '../model/problem.js';
import { type Face, type Iterate, GRADIENT_NOISE } from '../solver/index.js';
import { cleanSum, type Family } from './family.js';
import type { Tangent } from './tangent.js';
import { CLEARLY_INDEPENDENT, DEPENDENT, RATE_NOISE, WEIGHT_NOISE } from './tolerances.js';

/**
 * Where tight rows are dependent the multipliers are not unique: u can shift along the dependency, with x
 * standing still, until one of them reaches zero. That is how a row that depends on the face gets onto it.
 */
export class Exchange {
  /** Under these, constraint k and the face's rows sum to zero. */
  readonly weights: F64;
  private readonly boundWeights: F64;
  private readonly sum: F64;
  private readonly s: F64;
  private readonly v: F64;
  private readonly zeros: F64;

  constructor(
    private readonly family: Family,
    private readonly at: Iterate,
    private readonly face: Face,
    private readonly refuses: boolean,
  ) {
    const { n, m } = at.problem;
    [this.weights, this.v, this.zeros] = [f64(m + n), f64(m + n), f64(m + n)];
    [this.sum, this.s] = [f64(n), f64(n)];
    this.boundWeights = tail(this.weights, m);
  }

  /** Adds k to the face unless it depends on it. The path needs independent faces, for du to be unique. */
  hold(k: number, side: Side): boolean {
    return (this.refuses || !this.weigh(k, side)) && this.face.add(k, side);
  }

  /**
   * Finds the weights, with `sign` on k: given a gradient in the span of its rows, a face answers with v alone.
   * False if k's row is not in that span.
   */
  weigh(k: number, sign: number): boolean {
    const { weights, sum, s, v } = this;
    const { norms } = this.at;
    fillZero(weights);
    weights[k] = sign;
    let left = this.sumRows();
    for (const noise of [DEPENDENT, GRADIENT_NOISE]) {
      if (this.face.solve(sum, this.zeros, s, v, noise * norms[k]) === 'ray') break;
      addScaled(weights, -1, v);
      left = this.sumRows();
      if (left > CLEARLY_INDEPENDENT * norms[k]) break;
    }
    let most = 0;
    for (let h = 0; h < weights.length; h++) most = Math.max(most, Math.abs(weights[h]) * norms[h]);
    for (let h = 0; h < weights.length; h++) {
      if (h !== k && Math.abs(weights[h]) * norms[h] <= WEIGHT_NOISE * most) weights[h] = 0;
    }
    return left <= DEPENDENT * norms[k];
  }

  private sumRows(): number {
    copyScaled(this.sum, 1, this.boundWeights);
    addRows(this.sum, 1, this.at.problem.A, this.weights);
    return normInf(this.sum);
  }

  /** Whether the limits move so that the face and k, at `side`, cannot all stay tight. */
  isPressed(k: number, side: Side, tangent: Tangent): boolean {
    const { weights, face } = this;
    let sum = 0;
    let size = 0;
    for (let h = 0; h < weights.length; h++) {
      if (weights[h] === 0) continue;
      const term = weights[h] * tangent.limitRate(h, h === k ? side : face.sides[h]);
      sum += term;
      size += Math.abs(term);
    }
    return sum > RATE_NOISE * size;
  }

  /**
   * Shifts u by up to `most` times the weights. If a multiplier on the face reaches zero first, drops its
   * constraint and returns true. With no limit and no such multiplier, the weights are a conflict.
   */
  shift(most: number, lowestIndex: boolean): boolean {
    const { weights, face, family } = this;
    const { u, norms } = this.at;
    let length = most;
    let leaving = -1;
    let clearest = 0;
    for (let h = 0; h < weights.length; h++) {
      const fall = -face.sides[h] * weights[h];
      if (!(fall > 0) || family.isEquality(h)) continue;
      const ratio = Math.max(0, face.sides[h] * u[h]) / fall;
      const isTied = ratio <= length * (1 + RATE_NOISE) && !lowestIndex && fall * norms[h] > clearest;
      if (ratio < length * (1 - RATE_NOISE) || isTied)
        [length, leaving, clearest] = [ratio, h, fall * norms[h]];
    }
    if (length === Infinity) return false;
    for (let h = 0; h < u.length; h++) u[h] = cleanSum(u[h], length * weights[h]);
    if (leaving < 0) return false;
    face.drop(leaving);
    u[leaving] = 0;
    return true;
  }

  /** Puts the face under u. Multipliers on dependent rows are shifted onto the others. */
  gather(): void {
    const { face, family } = this;
    const { u, problem } = this.at;
    const sides = i8(u.length);
    for (let k = 0; k < u.length; k++) sides[k] = family.isEquality(k) ? LOW : Math.sign(u[k]);
    face.reset(sides);
    if (!face.isIndependent()) face.reset(sides.fill(INACTIVE, 0, problem.m));
    for (let k = 0; k < u.length; k++) {
      if (u[k] === 0 || face.sides[k] !== INACTIVE) continue;
      const side = Math.sign(u[k]) as Side;
      if (this.hold(k, side)) continue;
      this.weigh(k, -side);
      if (!(this.shift(Math.abs(u[k]), false) && face.add(k, side))) u[k] = 0;
    }
  }
}
