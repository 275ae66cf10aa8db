// The final check of an optimum: the KKT conditions, componentwise. It reads only the caller's data and the claim.
// Its sums are plain where a bound on their rounding shows that this decides nothing, and else double-double.
import type { Residuals } from '../../../schemas/solve.js';
import { f64, type F64, tail } from '../../linalg/arena.js';
import { copyOfSides } from '../../linalg/box.js';
import { addRows, diagonalEntry, multiplySymmetric } from '../../linalg/products.js';
import { addScaled, copyOf, dot, normInf } from '../../linalg/vector.js';
import { preciseDualResidual, preciseObjective } from '../../model/precise.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import { MAX_TERMS, plainDoubt, ROUNDING, share } from './allowance.js';
import { isAccurate, PrimalCheck } from './feasibility.js';

/** A dual residual is allowed this share of the largest gradient, up to 1, for zeros that came out as rounding… */
const COMPUTED_ZERO = 1e-13;
/** …and under this share it is the rounding of a rounding, which no refinement removes. */
const UNRESOLVED = 1e-28;
/** Rounding excuses a residual only up to this share of what the claim rests on: past it, few digits are left. */
const MAX_ROUNDED_SHARE = 1e-4;
/** The duality gap may be this many times the tolerance, as a share of the objective. */
const GAP_TOLERANCES = 100;

export interface Measure {
  /** Absolute. */
  residuals: Residuals;
  /** The largest residual beside its allowance, on the scale of the tolerance. NaN never passes. */
  error: number;
  /** Whether the point would pass as feasible, while stationarity fails. */
  failsDualOnly?: boolean;
  /** The componentwise backward errors: the largest residuals beside their own terms. */
  primalError: number;
  dualError: number;
  objective: number;
  /** How far the objective could be moved by those residuals and by one rounding of each datum, to first order. */
  uncertainty: number;
}

/** Stationarity, Dx + c = Aᵀu, variable by variable. */
class DualCheck {
  absolute = 0;
  excess = 0;
  backward = 0;
  isSure = true;
  /** ⟨Dx, x⟩ and ⟨c, x⟩, the magnitudes of their terms, and ⟨residual, x⟩. */
  readonly curved: number;
  readonly linear: number;
  readonly terms: number;
  weighted = 0;
  private residual: F64;
  private doubt: number;
  private readonly gradient: F64;
  /** The magnitudes of the terms in Dx + c, and in Aᵀu. */
  private readonly own: F64;
  private readonly pull: F64;
  private readonly largest: number;

  constructor(
    private readonly problem: Problem,
    private readonly x: F64,
    private readonly u: F64,
    private readonly tolerance: number,
  ) {
    const { n, m, D, c, A } = problem;
    const gradient = (this.gradient = f64(n));
    const own = (this.own = f64(n));
    const pull = (this.pull = f64(n));
    multiplySymmetric(gradient, D, x, own);
    this.curved = dot(x, gradient);
    this.linear = dot(c, x);
    addScaled(gradient, 1, c);
    this.residual = copyOf(gradient);
    addRows(this.residual, -1, A, u, pull);
    addScaled(this.residual, -1, tail(u, m));
    let terms = 0;
    for (let j = 0; j < n; j++) {
      own[j] += Math.abs(c[j]);
      pull[j] += Math.abs(u[m + j]);
      terms += Math.abs(x[j]) * own[j];
    }
    this.terms = terms;
    this.largest = normInf(own);
    this.doubt = plainDoubt(n + m);
  }

  usePreciseSums(): void {
    this.residual = preciseDualResidual(this.problem, this.x, this.u);
    this.doubt = 0;
  }

  run(): void {
    const { problem, x, u, residual, gradient, own, pull, largest, tolerance } = this;
    const floor = COMPUTED_ZERO * Math.min(1, largest);
    let excess = 0;
    let backward = 0;
    this.isSure = true;
    for (let j = 0; j < residual.length; j++) {
      const miss = Math.abs(residual[j]);
      const whole = own[j] + pull[j];
      // Multipliers that cancel count for their rounding only. The uncertainty shows that, unless x[j] is 0.
      if (miss === 0 && this.doubt === 0) continue;
      const cap =
        x[j] === 0 && own[j] > 0
          ? MAX_ROUNDED_SHARE * Math.max(largest, Math.abs(u[problem.m + j]))
          : Infinity;
      const rounding = Math.min(ROUNDING * whole, cap);
      const terms = Math.min(own[j], MAX_TERMS * Math.max(1, Math.abs(gradient[j])));
      const allowed = Math.max(rounding, tolerance * terms, floor);
      if (Math.abs(miss - allowed) < this.doubt * whole) this.isSure = false;
      if (miss > excess * allowed) excess = miss / allowed;
      if (miss > backward * whole && miss > UNRESOLVED * largest) backward = miss / whole;
    }
    this.absolute = normInf(residual);
    this.excess = Number.isFinite(this.absolute) ? excess : Infinity;
    this.backward = backward;
    this.weighted = dot(residual, x);
  }

  /** What Q could gain from the residual along a direction whose curvature is only the rounding of D. */
  flatGain(): number {
    const { D, c } = this.problem;
    let gain = 0;
    for (let j = 0; j < c.length; j++) {
      const slope = Math.min(Math.abs(this.residual[j]), ROUNDING * (this.own[j] - Math.abs(c[j])));
      if (slope > 0) gain += (slope / (Number.EPSILON * Math.abs(diagonalEntry(D, j) || Infinity))) * slope;
    }
    return gain / 2;
  }
}

/** How nearly (x, u) is optimal. `sides` comes as the working set, and leaves as every constraint that is tight. */
export function measureOptimum(
  problem: Problem,
  x: F64,
  u: F64,
  sides: WorkingSet,
  tolerance: number,
): Measure {
  const primal = new PrimalCheck(problem, x, tolerance);
  const dual = new DualCheck(problem, x, u, tolerance);
  const held = copyOfSides(sides);
  primal.run(u, sides);
  dual.run();
  let objective = dual.curved / 2 + dual.linear + problem.constant;
  const terms = dual.terms + primal.weightedTerms;
  const isPlain = isAccurate(objective, plainDoubt(2 * problem.n + problem.m) * terms);
  if (!isPlain) objective = preciseObjective(problem, x);
  if (!isPlain || !primal.isSure) {
    primal.usePreciseSums();
    sides.set(held);
    primal.run(u, sides);
  }
  if (!isPlain || !dual.isSure) {
    dual.usePreciseSums();
    dual.run();
  }

  // The duality gap, with no miss allowed to cancel another.
  const gap = Math.abs(dual.weighted) + primal.weightedMiss;
  const sums = Math.max(1, Math.abs(dual.curved), Math.abs(dual.linear), primal.support);
  const allowedGap = Math.max(
    Math.min(ROUNDING * terms, MAX_ROUNDED_SHARE * sums),
    tolerance * Math.min(Math.max(1, terms), GAP_TOLERANCES * Math.max(1, Math.abs(objective))),
  );
  // The second-order condition along x itself, which a D that is convex but for its rounding can fail.
  const curvesDown =
    -dual.curved > Math.max(ROUNDING * terms, Math.max(1, primal.support) / MAX_ROUNDED_SHARE);
  return {
    residuals: {
      primal: primal.absolute,
      dual: dual.absolute,
      gap: Math.abs(dual.weighted + primal.complementarity),
    },
    error: curvesDown ? Infinity : tolerance * Math.max(primal.excess, dual.excess, share(gap, allowedGap)),
    failsDualOnly: primal.excess <= 1 && dual.excess > 1,
    primalError: primal.backward,
    dualError: dual.backward,
    objective,
    uncertainty:
      gap + (isPlain ? 0 : dual.flatGain()) + (Number.EPSILON / 2) * (terms + Math.abs(problem.constant)),
  };
}
