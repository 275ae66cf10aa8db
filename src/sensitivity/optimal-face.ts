import type { Deadline } from '../deadline.js';
import { f64, type F64, i8, scoped, tail } from '../linalg/arena.js';
import { addRows, multiplySymmetric } from '../linalg/products.js';
import { addScaled, fillZero, normInf, scattered } from '../linalg/vector.js';
import { INACTIVE, isEquality, type Problem, type Side } from '../model/problem.js';
import { Tangent } from '../path/tangent.js';
import { DEPENDENT } from '../path/tolerances.js';
import type { Face, Scaled, Workspace } from '../solver/index.js';
import type { Point } from './optimum.js';
import { SETTLED_RATES, UNSOLVED, WEAK } from './tolerances.js';

/** 'ray' if the least change tilts a flat direction, and 'unsolved' if the face's system has no solution for it. */
export type Response = 'point' | 'ray' | 'unsolved';

/** The solver's last face, in its units: how x and u answer a change in c or in the limits. */
export class OptimalFace {
  readonly face: Face;
  readonly scaled: Scaled;
  readonly norms: F64;
  /** The change to answer, which `respond` clears. */
  readonly rates: Problem;
  readonly tangent: Tangent;
  /** The optimum's multipliers, with exactly 0 for those that are rounding. */
  readonly u: F64;
  /** Whether the face answers a tilt along a flat direction with a very long step, and never with a ray. */
  private readonly isShifted: boolean;

  constructor(
    { face, scaled, at, system }: Workspace,
    readonly point: Point,
    private readonly deadline: Deadline,
  ) {
    const { n, m } = point.problem;
    [this.face, this.scaled, this.norms] = [face, scaled, at.norms];
    this.isShifted = system.face === 'proximal';
    const limits = f64(m + n);
    this.rates = { ...scaled.problem, c: f64(n), low: limits, high: limits };
    this.tangent = new Tangent(this.rates, this.norms);
    this.u = scaled.multipliersFromCaller(point.u);
    this.sweepMultipliers();
    face.ignoreFlatSlope = false;
  }

  /** Constraint k's value in the face's units, for each of the caller's. */
  factorOf(k: number): number {
    return this.scaled.units?.factors[k] ?? 1;
  }

  /** Whether k is tight, though the optimum would be the same without it. */
  isWeak(k: number): boolean {
    return this.point.sides[k] !== INACTIVE && this.u[k] === 0 && !isEquality(this.point.problem, k);
  }

  /** The size of the terms in the last response's gradient, with those that rounding in dx would bring. */
  get force(): number {
    const { force, curvature, dx } = this.tangent;
    return Math.max(force, curvature * normInf(dx));
  }

  /** False if the face refuses some of them, as dependent. */
  holdTight(): boolean {
    const { face } = this;
    const { sides } = this.point;
    face.reset(sides);
    for (let k = 0; k < sides.length; k++)
      if (sides[k] !== INACTIVE && face.sides[k] === INACTIVE) return false;
    return true;
  }

  /**
   * Where the tight constraints are dependent: holds those with a multiplier, and then only such others as remove a
   * freedom. A needless one would take a share of every change in the multipliers, and so end every range at once.
   */
  holdBasis(): void {
    const { face, tangent, norms } = this;
    const { sides } = this.point;
    const strong = i8(sides.length);
    const waiting = new Set<number>();
    sides.forEach((side, k) => (this.isWeak(k) ? waiting.add(k) : (strong[k] = side)));
    face.reset(strong);
    while (waiting.size > 0) {
      this.probe();
      let [chosen, fastest] = [-1, DEPENDENT * normInf(tangent.dx)];
      for (const k of waiting) {
        const rate = Math.abs(tangent.values[k]) / norms[k];
        if (rate > fastest) [chosen, fastest] = [k, rate];
      }
      if (chosen < 0) return;
      waiting.delete(chosen);
      face.add(chosen, sides[chosen] as Side);
    }
  }

  /** Answers a change in c that no freedom of the face is orthogonal to: 'ray' if the optimum is not unique. */
  probe(): Response {
    const { c } = this.rates;
    for (let j = 0; j < c.length; j++) c[j] = scattered(j);
    return this.respond(SETTLED_RATES);
  }

  /** Leaves the rates of x and u in `tangent`. */
  respond(settled?: number): Response {
    this.deadline.check();
    const found = this.tangent.solveOn(this.face, settled);
    const response = found === 'ray' || scoped(() => this.isSolved()) ? found : 'unsolved';
    fillZero(this.rates.c);
    fillZero(this.rates.low);
    return response;
  }

  /** A face that holds dependent rows answers even a change that they cannot all follow. */
  private isSolved(): boolean {
    const { rates, tangent, norms, face } = this;
    const allowed = UNSOLVED * normInf(tangent.dx);
    for (let k = 0; k < norms.length; k++) {
      const gap = Math.abs(tangent.values[k] - rates.low[k]);
      if (face.sides[k] !== INACTIVE && !(gap <= allowed * norms[k])) return false;
    }
    const rest = f64(rates.n);
    multiplySymmetric(rest, rates.D, tangent.dx);
    addScaled(rest, 1, rates.c);
    addRows(rest, -1, rates.A, tangent.du);
    addScaled(rest, -1, tail(tangent.du, rates.m));
    return normInf(rest) <= UNSOLVED * ((this.isShifted && normInf(rates.c)) || this.force);
  }

  private sweepMultipliers(): void {
    const { u, norms, scaled, point } = this;
    const { D, c, m } = scaled.problem;
    const [gradient, sizes] = [f64(c.length), f64(c.length)];
    multiplySymmetric(gradient, D, scaled.fromCaller(tail(point.values, m)), sizes);
    let force = Math.max(normInf(sizes), normInf(c));
    for (let k = 0; k < u.length; k++) force = Math.max(force, Math.abs(u[k]) * norms[k]);
    for (let k = 0; k < u.length; k++) if (Math.abs(u[k]) * norms[k] <= WEAK * force) u[k] = 0;
  }
}
