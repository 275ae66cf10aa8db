// How far one cost or one limit can move before the set of tight constraints changes: a ratio test, both ways.
import { normInf } from '../linalg/vector.js';
import { INACTIVE, isEquality, LOW } from '../model/problem.js';
import { DEPENDENT, RATE_NOISE } from '../path/tolerances.js';
import type { OptimalFace } from './optimal-face.js';

/** The changes that are allowed, from `down` ≤ 0 to `up` ≥ 0. */
export class Leeway {
  constructor(
    public down = -Infinity,
    public up = Infinity,
  ) {}

  /** Keeps reserve + change · rate from going below zero. */
  keep(reserve: number, rate: number): this {
    const end = -Math.max(0, reserve) / rate;
    if (rate > 0) this.down = Math.max(this.down, end);
    else this.up = Math.min(this.up, end);
    return this;
  }

  times(factor: number): Leeway {
    const [a, b] = [factor * this.down, factor * this.up];
    return new Leeway(Math.min(a, b), Math.max(a, b));
  }
}

const none = (): Leeway => new Leeway(0, 0);

/** For the change that is in the face's rates. Nothing if that cannot be solved for. */
function ratioTest(on: OptimalFace): Leeway | undefined {
  const response = on.respond();
  if (response !== 'point') return response === 'ray' ? none() : undefined;
  const { face, tangent, norms, u, force } = on;
  const { problem, values, sides } = on.point;
  const speed = normInf(tangent.dx);
  const leeway = new Leeway();
  for (let k = 0; k < sides.length; k++) {
    const rate = tangent.values[k];
    if (face.sides[k] !== INACTIVE) {
      const isMoving = Math.abs(tangent.du[k]) * norms[k] > RATE_NOISE * force;
      if (isMoving && !isEquality(problem, k)) leeway.keep(sides[k] * u[k], sides[k] * tangent.du[k]);
    } else if (sides[k] !== INACTIVE) {
      if (Math.abs(rate) > DEPENDENT * speed * norms[k]) return none();
    } else if (Math.abs(rate) > RATE_NOISE * speed * norms[k]) {
      const unscaled = rate / on.factorOf(k);
      leeway.keep(values[k] - problem.low[k], unscaled).keep(problem.high[k] - values[k], -unscaled);
    }
  }
  return leeway;
}

/** Of variable j's entry in the c that is minimised. */
export function costLeeway(on: OptimalFace, j: number): Leeway | undefined {
  const { problem, sides, u } = on.point;
  const k = problem.m + j;
  if (isEquality(problem, k)) return new Leeway();
  // A bound that is tight takes up the whole change in its multiplier.
  if (sides[k] !== INACTIVE) return new Leeway().keep(sides[k] * u[k], sides[k]);
  on.rates.c[j] = 1;
  return ratioTest(on)?.times(on.factorOf(k) / (on.scaled.units?.cost ?? 1));
}

/** Of row i's limit on `side`. Two limits that are equal move together. */
export function limitLeeway(on: OptimalFace, i: number, side: number): Leeway | undefined {
  const { problem, sides, values } = on.point;
  const { low, high } = problem;
  if (sides[i] === INACTIVE)
    return new Leeway().keep(side === LOW ? values[i] - low[i] : high[i] - values[i], -side);
  if (on.face.sides[i] === INACTIVE) return none();
  on.rates.low[i] = 1;
  const leeway = ratioTest(on)?.times(1 / on.factorOf(i));
  return isEquality(problem, i) ? leeway : leeway?.keep(high[i] - low[i], -side);
}
