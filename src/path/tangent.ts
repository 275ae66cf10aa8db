import { f64, type F64, tail } from '../linalg/arena.js';
import { addRows, multiply, multiplySymmetric } from '../linalg/products.js';
import { addScaled, copyScaled, dot, fillZero, normInf } from '../linalg/vector.js';
import { limitAt, type Problem, type WorkingSet, INACTIVE } from '../model/problem.js';
import { type Face, GRADIENT_NOISE } from '../solver/index.js';
import { RATE_NOISE, SETTLED } from './tolerances.js';

/** A ray that only rounding has made is looked at again with the noise raised this much, a few times. */
const NOISE_STEP = 100;
const NOISE_STEPS = 4;
const MAX_REFINEMENTS = 3;

/** How x and u change with t on one face: system (2), with the rates of c and of the limits as its data. */
export class Tangent {
  /** 1 while t rises and −1 while it falls. Every rate here is along the heading. */
  heading = 1;
  /** The rate of each constraint's value: A dx, then dx itself. */
  readonly values: F64;
  readonly dx: F64;
  readonly du: F64;
  /** The size of the terms in the gradient's rate. */
  force = 0;
  /** The largest entry of D. */
  readonly curvature: number;

  /** The largest entry in the gradient's rate. */
  private pull = 0;
  private readonly boundRates: F64;
  private readonly g: F64;
  private readonly r: F64;
  private readonly s: F64;
  private readonly v: F64;
  private readonly sizes: F64;

  constructor(
    readonly rates: Problem,
    private readonly norms: F64,
  ) {
    const { n, m } = rates;
    [this.values, this.du, this.r, this.v] = [f64(m + n), f64(m + n), f64(m + n), f64(m + n)];
    [this.g, this.s, this.sizes] = [f64(n), f64(n), f64(n)];
    this.dx = tail(this.values, m);
    this.boundRates = tail(this.du, m);
    this.curvature = normInf(rates.D.values);
  }

  limitRate(k: number, side: number): number {
    return this.heading * limitAt(this.rates, k, side);
  }

  /** 'ray' if the face has a flat direction dx that any change of t would tilt downhill. */
  solveOn(face: Face, settled = SETTLED): 'point' | 'ray' {
    const { rates, g, r, dx, du } = this;
    fillZero(this.values);
    const drive = this.measureResiduals(face.sides);
    copyScaled(g, this.heading, rates.c);
    const slope = normInf(g);
    let noise = RATE_NOISE * Math.max(slope, this.curvature * drive);
    for (let step = 0; face.solve(g, r, dx, du, noise) === 'ray'; step++, noise *= NOISE_STEP) {
      if (step < NOISE_STEPS && !(dot(g, dx) < -RATE_NOISE * slope * normInf(dx))) continue;
      multiply(this.values, rates.A, dx);
      return 'ray';
    }
    for (let round = 0; round < MAX_REFINEMENTS && this.refine(face, drive, settled);) round++;
    // When one of the two takes up the whole change, what is left for the other is rounding.
    if (this.pull <= SETTLED * this.force) fillZero(du);
    if (drive === 0 && this.curvature * normInf(dx) <= RATE_NOISE * slope) fillZero(dx);
    multiply(this.values, rates.A, dx);
    return 'point';
  }

  /** Puts in r what the face's limits gain on their constraints, and returns the most, as a distance. */
  private measureResiduals(sides: WorkingSet): number {
    const { r, values, norms } = this;
    let most = 0;
    for (let k = 0; k < sides.length; k++) {
      r[k] = sides[k] === INACTIVE ? 0 : this.limitRate(k, sides[k]) - values[k];
      if (Math.abs(r[k]) > most * norms[k]) most = Math.abs(r[k]) / norms[k];
    }
    return most;
  }

  /** Solves again for what is left over. False if that is only rounding. */
  private refine(face: Face, drive: number, settled: number): boolean {
    const { rates, g, r, s, v, dx, du, sizes } = this;
    multiply(this.values, rates.A, dx);
    const gap = this.measureResiduals(face.sides);
    multiplySymmetric(g, rates.D, dx, sizes);
    addScaled(g, this.heading, rates.c);
    this.pull = normInf(g);
    addRows(g, -1, rates.A, du, sizes);
    addScaled(g, -1, this.boundRates);
    this.force = Math.max(normInf(sizes), normInf(rates.c));
    if (gap <= settled * Math.max(drive, normInf(dx)) && normInf(g) <= settled * this.force) return false;
    if (face.solve(g, r, s, v, GRADIENT_NOISE * this.force) === 'ray') return false;
    addScaled(dx, 1, s);
    addScaled(du, 1, v);
    return true;
  }
}
