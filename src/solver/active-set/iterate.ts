import { f64, type F64, i32, type I32, scoped, tail } from '../../linalg/arena.js';
import {
  residualsToLimits,
  clearFree,
  holdNear,
  listOpposed,
  listOutside,
  putOnLimits,
} from '../../linalg/box.js';
import { addRows, multiply, multiplySymmetric, rowNorms } from '../../linalg/products.js';
import { PreciseSums } from '../../linalg/sums.js';
import { addScaled, copyScaled, dot, fillZero, normInf, replaceSmall } from '../../linalg/vector.js';
import { limitExtent, limitNoise } from '../../model/limit-noise.js';
import { preciseDualResidual, preciseValues } from '../../model/precise.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import type { Face } from '../faces/face.js';
import { ENTRY_NOISE, GRADIENT_NOISE, MIN_EXTENT, SLACK_NOISE, START_SLACK, TIGHT } from '../tolerances.js';

/** The walk's pair (x, u), and the step (s, v) that system (2) offers from it. */
export class Iterate {
  /** The value of each constraint: Ax, then x itself. */
  readonly values: F64;
  readonly x: F64;
  /** One multiplier for each constraint, 0 off the face. */
  readonly u: F64;
  /** How fast each constraint's value changes along the step: As, then s itself. */
  readonly rates: F64;
  readonly s: F64;
  readonly v: F64;
  /** The length of each constraint's row; 1 for a zero row. */
  readonly norms: F64;
  /** The last list of constraints that was asked for. */
  readonly found: I32;
  /** The rounding error in an entry of the gradient, as of the last solve. */
  noise = 0;

  /** Q(x), without its constant, as of the last solve. */
  private objective = 0;
  private limitNoise = 0;
  private readonly rowLengths: F64;
  private readonly boundMultipliers: F64;
  private readonly g: F64;
  private readonly termSizes: F64;
  private readonly r: F64;

  constructor(readonly problem: Problem) {
    const { n, m } = problem;
    this.values = f64(m + n);
    this.x = tail(this.values, m);
    this.u = f64(m + n);
    this.boundMultipliers = tail(this.u, m);
    this.rates = f64(m + n);
    this.s = tail(this.rates, m);
    this.v = f64(m + n);
    this.g = f64(n);
    this.termSizes = f64(n);
    this.r = f64(m + n);
    const norms = (this.norms = f64(m + n));
    this.rowLengths = f64(m);
    rowNorms(this.rowLengths, problem.A);
    copyScaled(norms, 1, this.rowLengths, m);
    replaceSmall(norms, 0, 1);
    this.found = i32(m + n);
    this.readLimits();
  }

  /** Call it when the problem's limits have been rewritten. */
  readLimits(): void {
    this.limitNoise = limitNoise(limitExtent(this.problem, this.rowLengths));
  }

  /** Puts x somewhere else, with no multipliers. */
  place(x: F64): void {
    copyScaled(this.x, 1, x);
    fillZero(this.u);
    this.evaluate();
  }

  /** Brings Ax up to date after x has been written. */
  evaluate(): void {
    multiply(this.values, this.problem.A, this.x);
  }

  /** Solves system (2) on the face: x′ = x + s and u′ = u + v, or else s is a ray. */
  solveOn(face: Face): 'point' | 'ray' {
    this.measureResiduals(face.sides);
    this.measureGradient();
    return this.solve(face, SLACK_NOISE * this.extent());
  }

  /** The step from a pair that already solves system (2). */
  stay(): void {
    fillZero(this.rates);
    fillZero(this.v);
  }

  /**
   * One step of iterative refinement of (x, u), with residuals in double-double arithmetic. False on a ray. If
   * `isThorough`, a face that iterates must close even residuals that are rounding beside the whole of x.
   */
  refineOn(face: Face, isThorough = true): boolean {
    const { problem, x } = this;
    putOnLimits(x, problem, face.sides);
    this.measureGradient();
    scoped(() => {
      const { heads, tails } = preciseValues(problem, x);
      residualsToLimits(this.r, problem, face.sides, heads);
      clearFree(tails, face.sides);
      addScaled(this.r, -1, tails);
      copyScaled(this.g, 1, preciseDualResidual(problem, x, this.u));
    });
    if (this.solve(face, isThorough ? 0 : SLACK_NOISE * this.extent()) === 'ray') return false;
    this.moveBoth(1);
    this.evaluate();
    return true;
  }

  /** The same for the ray s, towards Ds = 0 and A_I s = 0. False if the face cannot do that. */
  refineRay(face: Face): boolean {
    const { problem, s, g, r, v } = this;
    return scoped(() => {
      const step = f64(s.length);
      copyScaled(r, -1, preciseValues(problem, s).heads);
      clearFree(r, face.sides);
      copyScaled(g, 1, new PreciseSums(s.length).addRows(1, problem.D, s).round());
      face.ignoreFlatSlope = true;
      const found = face.solve(g, r, step, v, START_SLACK * normInf(g));
      face.ignoreFlatSlope = false;
      if (found === 'point') addScaled(s, 1, step);
      return found === 'point';
    });
  }

  private solve(face: Face, slackNoise: number): 'point' | 'ray' {
    const found = face.solve(this.g, this.r, this.s, this.v, this.noise, slackNoise);
    multiply(this.rates, this.problem.A, this.s);
    return found;
  }

  /** r = b_I − A_I x, after x has been put exactly on the face's bounds. */
  private measureResiduals(sides: WorkingSet): void {
    putOnLimits(this.x, this.problem, sides);
    this.evaluate();
    residualsToLimits(this.r, this.problem, sides, this.values);
  }

  /** g = Dx + c − A_Iᵀu */
  private measureGradient(): void {
    const { problem, g, x, termSizes } = this;
    multiplySymmetric(g, problem.D, x, termSizes);
    this.objective = dot(g, x) / 2 + dot(problem.c, x);
    addScaled(g, 1, problem.c);
    addRows(g, -1, problem.A, this.u, termSizes);
    addScaled(g, -1, this.boundMultipliers);
    this.noise = GRADIENT_NOISE * Math.max(normInf(termSizes), normInf(problem.c));
  }

  /** Q(x′), without its constant, by formulas (8) and (11). */
  objectiveAfterStep(): number {
    return this.objective + dot(this.g, this.s) / 2;
  }

  /** x moves to x + ts. */
  move(t: number): void {
    const before = normInf(this.x);
    addScaled(this.values, t, this.rates);
    // What is left when the whole of x cancels is rounding, and no relative test could ever accept it.
    if (normInf(this.x) < ENTRY_NOISE * before) fillZero(this.values);
  }

  /** (x, u) moves the share t of the way to (x′, u′). */
  moveBoth(t: number): void {
    this.move(t);
    addScaled(this.u, t, this.v);
  }

  /** How far constraint k's value is beyond its limits: positive below the low one, negative above the high. */
  shortfall(k: number): number {
    const value = this.values[k];
    const { low, high } = this.problem;
    return value < low[k] ? low[k] - value : value > high[k] ? high[k] - value : 0;
  }

  /** The size of x, against which slacks are judged. At the origin x is all rounding, so the limits set a floor. */
  extent(): number {
    return Math.max(normInf(this.x), MIN_EXTENT * this.limitNoise);
  }

  /** The violation, per unit of row length, that a start may leave for the walk to see to. */
  negligible(): number {
    return Math.max(START_SLACK * normInf(this.x), this.limitNoise);
  }

  /** Adds to `sides` every constraint that is tight at x: the paper's I(x). */
  markTight(sides: WorkingSet): void {
    holdNear(sides, this.problem, this.values, TIGHT * this.extent(), this.norms);
  }

  /** Lists in `found` the constraints off the face that x violates by over `margin`, as `listOutside` does. */
  listViolated(sides: WorkingSet, margin = this.negligible()): number {
    return listOutside(this.found, this.problem, sides, this.values, margin, this.norms);
  }

  /** Lists in `found` the inequalities on the face whose multipliers have the wrong sign by more than `noise`. */
  listNegative(sides: WorkingSet, u = this.u, noise = this.noise): number {
    return listOpposed(this.found, this.problem, sides, u, noise, this.norms);
  }
}
