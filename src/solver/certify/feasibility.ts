// The final check of the constraints at a point. It reads only the caller's data and the point.
import { f64, type F64, tail } from '../../linalg/arena.js';
import { multiply, multiplySymmetric, rowNorms } from '../../linalg/products.js';
import { copyScaled, dot, normInf } from '../../linalg/vector.js';
import { limitExtent, limitNoise, MAX_LIMIT_NOISE } from '../../model/limit-noise.js';
import { preciseObjective, preciseValues } from '../../model/precise.js';
import { HIGH, INACTIVE, LOW, type Problem, type WorkingSet } from '../../model/problem.js';
import { allowedMiss, plainDoubt, ROUNDING, share } from './allowance.js';

/** A constraint is tight if it would pass at this tolerance with its slack for a miss. */
const TIGHT = 1e-12;
/** A limit that is rounding beside the largest, and no larger than this, was meant as 0. */
const MAX_COMPUTED_ZERO = 1e-11;

/** The constraints' values at a point, and how far they are from their limits. */
export class PrimalCheck {
  /** The largest miss; the largest beside its allowance; and the largest beside its terms. */
  absolute = 0;
  excess = 0;
  backward = 0;
  /** Σ u × (value − limit), and the sums of |u| times the misses, the terms and the limits. */
  complementarity = 0;
  weightedMiss = 0;
  weightedTerms = 0;
  support = 0;
  /** False if rounding in the sums could have decided something. */
  isSure = true;
  private values: F64;
  private tails: F64 | undefined;
  private readonly sizes: F64;
  private doubt: number;
  private noise: { norms: F64; extent: number } | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly x: F64,
    private readonly tolerance: number,
  ) {
    const { n, m, A } = problem;
    this.values = f64(m + n);
    this.sizes = f64(m);
    multiply(this.values, A, x, this.sizes);
    copyScaled(tail(this.values, m), 1, x);
    this.doubt = plainDoubt(n);
  }

  usePreciseSums(): void {
    ({ heads: this.values, tails: this.tails } = preciseValues(this.problem, this.x));
    this.doubt = 0;
  }

  /**
   * A constraint with a multiplier in u must be at the limit that its sign names. `sides` comes as the working
   * set, and leaves as every constraint that is tight.
   */
  run(u?: F64, sides?: WorkingSet): void {
    const { values, sizes, problem } = this;
    const { m, low, high } = problem;
    this.absolute = this.backward = 0;
    this.complementarity = this.weightedMiss = this.weightedTerms = this.support = 0;
    this.excess = Number.isFinite(normInf(values)) ? 0 : Infinity;
    this.isSure = true;
    const near = 2 * (TIGHT + this.doubt);
    for (let k = 0; k < values.length; k++) {
      const size = k < m ? sizes[k] : Math.abs(values[k]);
      const margin = near * size + MAX_LIMIT_NOISE;
      const isClear = values[k] - low[k] > margin && high[k] - values[k] > margin;
      const held = sides ? sides[k] : INACTIVE;
      const weight = u ? u[k] : 0;
      if (isClear && held === INACTIVE && weight === 0) continue;
      const side = this.judge(k, size, held, weight);
      if (sides) sides[k] = side;
    }
  }

  /** Returns the side at which constraint k is tight, if any. */
  private judge(k: number, size: number, held: number, weight: number): number {
    const { m, low, high } = this.problem;
    const rest = this.tails ? this.tails[k] : 0;
    const above = this.values[k] - low[k] + rest;
    const below = high[k] - this.values[k] - rest;
    const isEquality = low[k] === high[k];
    const side = weight !== 0 || isEquality ? held || LOW : above <= below ? LOW : HIGH;
    const limit = side === HIGH ? high[k] : low[k];
    const slack = side === HIGH ? below : above;
    if (weight !== 0 && !(held !== INACTIVE && (isEquality || side * weight > 0))) this.excess = Infinity;
    if (!Number.isFinite(limit)) return INACTIVE;

    const whole = size + Math.abs(limit);
    const doubt = k < m ? this.doubt * size : 0;
    const violation = Math.max(0, -above, -below);
    const miss = weight === 0 ? violation : Math.abs(slack);
    const excused = Math.abs(slack) > ROUNDING * whole && Math.abs(slack) <= this.noiseIn(k, limit, slack);
    const allowed = allowedMiss(size, whole, this.tolerance);
    const tight = held === side ? allowed : allowedMiss(size, whole, TIGHT);
    if (doubt > Math.min(allowed, tight) / 2 || Math.abs(miss - allowed) < doubt) this.isSure = false;
    this.absolute = Math.max(this.absolute, violation);
    this.weightedTerms += Math.abs(weight) * whole;
    this.support += Math.abs(weight * limit);
    this.complementarity += weight * side * slack;
    if (excused) return side;
    this.weightedMiss += Math.abs(weight) * miss;
    this.excess = Math.max(this.excess, share(miss, allowed));
    this.backward = Math.max(this.backward, share(miss, whole));
    return slack <= tight || weight !== 0 ? side : INACTIVE;
  }

  /** The rounding of the caller's own arithmetic in constraint k, worked out only if it could cover `slack`. */
  private noiseIn(k: number, limit: number, slack: number): number {
    if (Math.abs(slack) > 2 * MAX_COMPUTED_ZERO) return 0;
    const { m, A } = this.problem;
    if (!this.noise) {
      const norms = f64(m);
      rowNorms(norms, A);
      this.noise = { norms, extent: limitExtent(this.problem, norms) };
    }
    const { norms, extent } = this.noise;
    const norm = k < m ? Math.min(1, norms[k] || 1) : 1;
    const isComputedZero = Math.abs(limit) <= Math.min(MAX_COMPUTED_ZERO, ROUNDING * extent * norm);
    return Math.max(limitNoise(extent) * norm, isComputedZero ? 2 * Math.abs(limit) : 0);
  }
}

/** How nearly x is feasible, on the scale of the tolerance. NaN never passes. */
export function feasibilityError(problem: Problem, x: F64, tolerance: number): number {
  const check = new PrimalCheck(problem, x, tolerance);
  check.run();
  if (!check.isSure) {
    check.usePreciseSums();
    check.run();
  }
  return tolerance * check.excess;
}

/** Q(x), to about nine digits however its terms cancel. */
export function objectiveAt(problem: Problem, x: F64): number {
  const { n, D, c, constant } = problem;
  const [Dx, sizes] = [f64(n), f64(n)];
  multiplySymmetric(Dx, D, x, sizes);
  let terms = Math.abs(constant);
  for (let j = 0; j < n; j++) terms += Math.abs(x[j]) * (sizes[j] + Math.abs(c[j]));
  const objective = dot(x, Dx) / 2 + dot(c, x) + constant;
  return isAccurate(objective, plainDoubt(2 * n) * terms) ? objective : preciseObjective(problem, x);
}

export const isAccurate = (objective: number, doubt: number): boolean => doubt <= 1e-9 * Math.abs(objective);
