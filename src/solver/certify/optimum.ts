// The final check of a plan and of an optimum. It reads only the caller's data and the claim.
//
// A residual is judged against the size of the terms that were summed to get it. Where those all but vanish,
// the floor is the size that they could have had at this x, and never more than 1: a problem stated in tiny
// units is held to the same standard as any other.
import type { Residuals } from '../../../schemas/solve.js';
import { f64, type F64, tail } from '../../linalg/arena.js';
import type { Matrix } from '../../linalg/matrix.js';
import { addRows, largestDiagonal, multiply, multiplySymmetric, rowNorms } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, normInf } from '../../linalg/vector.js';
import { limitExtent, limitNoise } from '../../model/limit-noise.js';
import { limitAt, type Problem, type WorkingSet, INACTIVE } from '../../model/problem.js';

/**
 * Far enough along a ray, any slope is small beside |D||x|. So the dual residual must also be under this share
 * of the gradient itself, and of c alone if x is so far out that no limit accounts for it. Where c is 0, the
 * size that Dx could have within the limits stands for it.
 */
const GRADIENT_SHARE = 1e-4;
const FAR_OUT = 1e6;
/** That far out, the gap must also be under this share of the sums that it compares, or Q itself is rounding. */
const OBJECTIVE_SHARE = 1e-3;
/** The least tolerance that a caller may ask for. */
const STRICTEST = 1e-13;

export interface Measure {
  /** Absolute. */
  residuals: Residuals;
  /** The largest relative residual, to compare with the tolerance. NaN never passes. */
  error: number;
  objective: number;
}

/** The constraints' values at a point, and the scale on which each is judged. */
class Activity {
  private readonly values: F64;
  private readonly sizes: F64;
  private readonly norms: F64;
  private noise: number | undefined;
  readonly reach: number;
  /** The largest violation, absolute and relative. */
  absolute = 0;
  relative = 0;

  constructor(
    private readonly problem: Problem,
    x: F64,
  ) {
    const { n, m, A, low, high } = problem;
    const values = (this.values = f64(m + n));
    this.sizes = f64(m);
    this.norms = f64(m);
    this.reach = normInf(x);
    multiply(values, A, x, this.sizes);
    copyScaled(tail(values, m), 1, x);
    rowNorms(this.norms, A);
    if (!Number.isFinite(normInf(values))) this.relative = Infinity;
    for (let k = 0; k < m + n; k++) {
      if (values[k] >= low[k] && values[k] <= high[k]) continue;
      const limit = values[k] < low[k] ? low[k] : high[k];
      this.absolute = Math.max(this.absolute, Math.abs(values[k] - limit));
      this.relative = Math.max(this.relative, this.distance(k, limit));
    }
  }

  get limitExtent(): number {
    return limitExtent(this.problem, this.norms);
  }

  get isFarOut(): boolean {
    return this.reach > FAR_OUT * this.limitExtent;
  }

  /** The relative distance from constraint k's value to a limit. */
  distance(k: number, limit: number): number {
    const isRow = k < this.sizes.length;
    const size = isRow ? this.sizes[k] : Math.abs(this.values[k]);
    const floor = Math.min(1, isRow ? this.norms[k] * this.reach : this.reach);
    const distance = Math.abs(this.values[k] - limit);
    const relative = share(distance, Math.max(size, floor));
    return relative > STRICTEST && this.isLimitNoise(k, distance) ? 0 : relative;
  }

  private isLimitNoise(k: number, distance: number): boolean {
    const norm = k < this.norms.length ? this.norms[k] : 1;
    this.noise ??= limitNoise(this.problem, this.norms);
    return distance <= Math.min(1, norm || 1) * this.noise;
  }
}

const share = (part: number, whole: number): number => (part === 0 ? 0 : part / whole);

/** Q(x), and how nearly x is a plan. */
export function measureFeasibility(
  problem: Problem,
  x: F64,
): { primal: number; error: number; objective: number } {
  const { absolute, relative } = new Activity(problem, x);
  const Dx = f64(problem.n);
  multiplySymmetric(Dx, problem.D, x);
  return {
    primal: absolute,
    error: relative,
    objective: dot(x, Dx) / 2 + dot(problem.c, x) + problem.constant,
  };
}

/**
 * How nearly (x, u) meets the Kuhn–Tucker conditions with the active set `sides`. A constraint that is listed
 * with no multiplier, but is not tight within `tolerance`, is taken off the list.
 */
export function measureOptimum(
  problem: Problem,
  x: F64,
  u: F64,
  sides: WorkingSet,
  tolerance: number,
): Measure {
  const activity = new Activity(problem, x);
  let error = activity.relative;
  let support = 0;
  let supportSize = 0;
  for (let k = 0; k < sides.length; k++) {
    if (sides[k] === INACTIVE && u[k] === 0) continue;
    const limit = limitAt(problem, k, sides[k]);
    const distance = activity.distance(k, limit);
    if (u[k] === 0) {
      if (!(distance <= tolerance)) sides[k] = INACTIVE;
      continue;
    }
    const isSigned = sides[k] * u[k] > 0 || (sides[k] !== INACTIVE && problem.low[k] === problem.high[k]);
    error = Math.max(error, isSigned ? distance : Infinity);
    support += u[k] * limit;
    supportSize += Math.abs(u[k] * limit);
  }

  const { dual, dualScale, curved, linear, termSize } = measureStationarity(problem, x, u, activity);
  const gap = Math.abs(curved + linear - support);
  const sums = Math.max(1, Math.abs(curved), Math.abs(linear), supportSize);
  // Rounded data can make a far point stationary although Q curves down along the very line to it.
  if (curved < -OBJECTIVE_SHARE * sums && activity.isFarOut) error = Infinity;
  const gapScale =
    gap > OBJECTIVE_SHARE * sums && activity.isFarOut
      ? sums
      : Math.max(termSize, supportSize, Math.min(1, dualScale * activity.reach));
  return {
    residuals: { primal: activity.absolute, dual, gap },
    error: Math.max(error, share(dual, dualScale), share(gap, gapScale)),
    objective: curved / 2 + linear + problem.constant,
  };
}

/** The residual of Dx + c = Aᵀu with its scale, and the terms ⟨Dx, x⟩ and ⟨c, x⟩ with theirs. */
function measureStationarity({ n, m, D, c, A }: Problem, x: F64, u: F64, activity: Activity) {
  const residual = f64(n);
  const curveSizes = f64(n);
  const pullSizes = f64(n);
  multiplySymmetric(residual, D, x, curveSizes);
  const curved = dot(x, residual);
  const slope = normInf(c);
  const gradient = Math.max(normInf(residual), slope);
  addScaled(residual, 1, c);
  addRows(residual, -1, A, u, pullSizes);
  let termSize = 0;
  let size = slope;
  for (let j = 0; j < n; j++) {
    residual[j] -= u[m + j];
    termSize += Math.abs(x[j]) * (curveSizes[j] + Math.abs(c[j]));
    size = Math.max(size, curveSizes[j], pullSizes[j] + Math.abs(u[m + j]));
  }
  const dual = normInf(residual);
  const dualScale =
    runawayScale(D, dual, slope, gradient, activity) ||
    Math.max(size, size < 1 ? Math.min(1, largestDiagonal(D) * activity.reach) : 0);
  return { dual, dualScale, curved, linear: dot(c, x), termSize };
}

/** The scale for a dual residual that only the length of x makes look small, or else 0. */
function runawayScale(D: Matrix, dual: number, slope: number, gradient: number, activity: Activity): number {
  if (!(dual > GRADIENT_SHARE * slope)) return 0;
  const hidesGradient = dual > GRADIENT_SHARE * gradient;
  if (slope > 0) return hidesGradient || activity.isFarOut ? slope : 0;
  return hidesGradient && activity.isFarOut ? largestDiagonal(D) * activity.limitExtent : 0;
}
