// Mehrotra's predictor–corrector (1992), with Gondzio's centrality correctors (1996).
import { tail } from '../../linalg/arena.js';
import { addScaled, copyScaled, fillZero, normInf } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import { isEquality, LOW, type Problem, type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { SparseSystem } from '../faces/sparse-system.js';
import { STEP_EXCESS } from '../tolerances.js';
import { Direction, Newton } from './newton.js';
import { InteriorPoint } from './point.js';

/** The share of the way to the boundary that a step goes. */
const STEP_SHARE = 0.995;
/** After a predictor shorter than this, its second-order term is too wild to be trusted in full. */
const SHORT_STEP = 0.1;
/** Correctors are tried while a step is shorter than this. */
const LONG_STEP = 0.8;
/** Each costs a solve, so a second is tried only where a factorisation has this much work for each entry. */
const WORK_FOR_TWO_CORRECTORS = 20;
/** They pull each slack × multiplier to within this factor of the target. */
const CENTRAL_BAND = 10;
/** The precise factor is put off in proportion as it costs more multiplications than this. */
const CHEAP_FACTOR = 2e7;
/** A residual is a leading part of the error from this share of it. */
const LEADING = 0.1;
/** The largest share of the residuals that a step sets out to keep. */
const MAX_KEPT = 0.9;
/** Multipliers fall a hundredfold in a step but grow slowly, so they begin this many times their estimate. */
const DUAL_MARGIN = 10;
/** A barrier this many times further off than the start's violations begins with a weaker multiplier. */
const FAR = 1e3;

declare module '../../linalg/wasm.js' {
  interface Kernels {
    aimAtCentre(header: number, centre: number, trust: number, slackSteps: number, dualSteps: number): void;
    recentre(
      header: number,
      primal: number,
      dual: number,
      least: number,
      most: number,
      slackSteps: number,
      dualSteps: number,
    ): void;
  }
}

export class InteriorSteps {
  readonly point: InteriorPoint;
  private readonly newton: Newton;
  private direction: Direction;
  private rival: Direction;
  private readonly maxCorrectors: number;
  /** The lengths of the last step along `direction`. */
  private primalLength = 0;
  private dualLength = 0;

  constructor(
    problem: Problem,
    private readonly system: SparseSystem,
  ) {
    const point = (this.point = new InteriorPoint(problem));
    this.newton = new Newton(point, system);
    this.direction = new Direction(point);
    this.rival = new Direction(point);
    this.maxCorrectors = system.ldl.analysis.work > WORK_FOR_TWO_CORRECTORS * system.ldl.entries ? 2 : 1;
    this.fitPoint();
    this.fitMultipliers();
    this.moveInside();
  }

  step(): void {
    this.newton.linearise();
    const centre = this.predict();
    this.newton.solve(this.direction, true);
    const patience = Math.max(1, this.system.ldl.analysis.work / CHEAP_FACTOR);
    if (this.direction.excess > patience * STEP_EXCESS && this.system.ldl.useExtendedPrecision())
      return this.step();
    // The correctors use the same factor, so they need refining only if this solve came close to it.
    const isRefined = this.direction.firstExcess > 1 / STEP_EXCESS;
    for (let tried = 0; tried < this.maxCorrectors && this.correct(centre, isRefined);) tried++;
    this.move();
  }

  /**
   * The barriers whose slack is falling faster than their multiplier (Tapia's indicator), and the equalities.
   * Unlike a comparison of the two, this does not depend on units.
   */
  guessFace(face: WorkingSet): void {
    const { problem, slacks, duals } = this.point;
    const { direction, primalLength, dualLength } = this;
    const { count, owners, sides } = this.point.barriers;
    for (let k = 0; k < face.length; k++) face[k] = isEquality(problem, k) ? LOW : INACTIVE;
    for (let i = 0; i < count; i++) {
      const k = owners[i];
      const isFalling =
        primalLength * direction.slacks[i] * duals[i] < dualLength * direction.duals[i] * slacks[i];
      if (isFalling && (face[k] === INACTIVE || slacks[i] < slacks[i - 1])) face[k] = sides[i];
    }
  }

  /** Mehrotra's starting point: minimises Q plus the squared distance of each constraint from an allowed value. */
  private fitPoint(): void {
    const { point, newton } = this;
    const { values } = point;
    const { m, low, high } = point.problem;
    const { step } = this.direction;
    const allowed = (k: number): number => Math.min(Math.max(values[k], low[k]), high[k]);
    for (let k = m; k < values.length; k++) values[k] = allowed(k);
    point.measure();
    point.weights.fill(1);
    newton.factorise();
    for (let k = 0; k < m; k++) step[k] = allowed(k) - values[k];
    copyScaled(tail(step, m), -1, point.g);
    this.system.solveRegularised(step, step);
    addScaled(point.x, 1, tail(step, m));
    point.measure();
  }

  /** Least-squares multipliers for the gradient. Those of `fitPoint` would be in the units of x. */
  private fitMultipliers(): void {
    const { point } = this;
    const { u, problem } = point;
    const { m } = problem;
    const { step } = this.direction;
    fillZero(step, m);
    copyScaled(tail(step, m), -1, point.g);
    this.system.solveRegularised(step, step);
    for (let k = 0; k < u.length; k++) u[k] = k < m ? -step[k] : -step[k] * point.barrierDiagonal[k];
    const { count, owners, sides } = point.barriers;
    for (let i = 0; i < count; i++) point.duals[i] = sides[i] * u[owners[i]];
    point.measure();
  }

  /** Lifts all slacks, and all multipliers, by as much as the worst of them needs. */
  private moveInside(): void {
    const { slacks, duals, slackResiduals } = this.point;
    let slackLift = 1;
    for (let i = 0; i < slacks.length; i++) slackLift = Math.max(slackLift, -1.5 * slackResiduals[i]);
    const dualLift = DUAL_MARGIN * Math.max(1, normInf(duals));
    for (let i = 0; i < slacks.length; i++) {
      slacks[i] = slackResiduals[i] + slackLift;
      duals[i] = (Math.max(0, duals[i]) + dualLift) * Math.min(1, (FAR * slackLift) / slacks[i]);
    }
    this.point.measure();
  }

  /** Aims straight at the optimum, and by how far that gets aims at a value of μ, which it returns. */
  private predict(): number {
    const { direction, newton } = this;
    const { header, barriers, mu } = this.point;
    if (barriers.count === 0) return 0;
    const [slacks, duals] = [direction.slacks.byteOffset, direction.duals.byteOffset];
    kernels.aimAtCentre(header, 0, 0, slacks, duals);
    newton.closing = 1;
    newton.solve(direction, false);
    const primal = Math.min(1, direction.primalReach);
    const dual = Math.min(1, direction.dualReach);
    const { products } = direction;
    const change = (primal * products[0] + dual * products[1] + primal * dual * products[2]) / barriers.count;
    const centre = mu * Math.min(1, Math.max(1 + change / mu, 1 - STEP_SHARE)) ** 3;
    // Residuals fall only as fast as μ. Where Ω has no interior, closing them sooner drives multipliers to infinity.
    newton.closing = 1 - Math.min(MAX_KEPT, centre / mu);
    const shorter = Math.min(primal, dual);
    kernels.aimAtCentre(header, centre, shorter < SHORT_STEP ? shorter : 1, slacks, duals);
    return centre;
  }

  /** Tries for a longer step, by recentring the products that would stop it. */
  private correct(centre: number, isRefined: boolean): boolean {
    const { direction, rival } = this;
    const primal = Math.min(1, direction.primalReach);
    const dual = Math.min(1, direction.dualReach);
    if (Math.min(primal, dual) >= LONG_STEP) return false;
    kernels.recentre(
      this.point.header,
      Math.min(1, 1.5 * primal + SHORT_STEP),
      Math.min(1, 1.5 * dual + SHORT_STEP),
      centre / CENTRAL_BAND,
      centre * CENTRAL_BAND,
      direction.slacks.byteOffset,
      direction.duals.byteOffset,
    );
    this.newton.solve(rival, isRefined);
    if (!(Math.min(1, rival.primalReach) + Math.min(1, rival.dualReach) > 1.01 * (primal + dual)))
      return false;
    [this.direction, this.rival] = [rival, direction];
    return true;
  }

  private move(): void {
    const { point, direction } = this;
    let primal = Math.min(1, STEP_SHARE * direction.primalReach);
    let dual = Math.min(1, STEP_SHARE * direction.dualReach);
    // Unequal lengths add their difference times D Δx to the dual residual, which must not fall behind the gap.
    if (point.problem.D.values.length > 0 && point.dual >= LEADING * point.error * point.dualSize)
      primal = dual = Math.min(primal, dual);
    this.primalLength = primal;
    this.dualLength = dual;
    addScaled(point.x, primal, direction.dx);
    addScaled(point.slacks, primal, direction.slacks);
    addScaled(point.u, -dual, direction.step, point.problem.m);
    addScaled(point.duals, dual, direction.duals);
    point.measure();
  }
}
