// Mehrotra's predictor–corrector (1992), with Gondzio's centrality correctors (1996).
import { f64, type F64, tail } from '../../linalg/arena.js';
import { addScaled, copyScaled, fillZero } from '../../linalg/vector.js';
import { isEquality, LOW, type Problem, type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { SparseSystem } from '../faces/sparse-system.js';
import { STEP_EXCESS } from '../tolerances.js';
import { Direction, Newton } from './newton.js';
import { InteriorPoint } from './point.js';

/** The share of the way to the boundary that a step goes. */
const STEP_SHARE = 0.99;
/** After a predictor shorter than this, its second-order term is too wild to be trusted in full. */
const SHORT_STEP = 0.1;
/** Correctors are tried while a step is shorter than this. */
const LONG_STEP = 0.8;
const MAX_CORRECTORS = 2;
/** They pull each slack × multiplier to within this factor of the target. */
const CENTRAL_BAND = 10;
/** The largest share of the residuals that a step sets out to keep. */
const MAX_KEPT = 0.9;
/** Multipliers fall a hundredfold in a step but grow slowly, so they begin this many times their estimate. */
const DUAL_MARGIN = 10;
/** A barrier this many times further off than the start's violations begins with a weaker multiplier. */
const FAR = 1e3;

const reachOf = (d: Direction): [number, number] => [Math.min(1, d.primalReach), Math.min(1, d.dualReach)];

export class InteriorSteps {
  readonly point: InteriorPoint;
  private readonly newton: Newton;
  /** What the direction should add to each slack × multiplier. */
  private readonly changes: F64;
  /** The factor by which the last step changed each slack ÷ multiplier. */
  private readonly trends: F64;
  private direction: Direction;
  private rival: Direction;

  constructor(
    problem: Problem,
    private readonly system: SparseSystem,
  ) {
    const point = (this.point = new InteriorPoint(problem));
    this.newton = new Newton(point, system);
    this.changes = f64(point.barriers.count);
    this.trends = f64(point.barriers.count);
    this.direction = new Direction(point);
    this.rival = new Direction(point);
    this.fitPoint();
    this.fitMultipliers();
    this.moveInside();
  }

  step(): void {
    this.newton.linearise();
    const centre = this.predict();
    this.newton.solve(this.changes, this.direction, true);
    if (this.direction.excess > STEP_EXCESS && this.system.ldl.useExtendedPrecision()) return this.step();
    for (let tried = 0; tried < MAX_CORRECTORS && this.correct(centre);) tried++;
    this.move();
  }

  /**
   * The barriers whose slack is falling faster than their multiplier (Tapia's indicator), and the equalities.
   * Unlike a comparison of the two, this does not depend on units.
   */
  guessFace(face: WorkingSet): void {
    const { problem, slacks } = this.point;
    const { count, owners, sides } = this.point.barriers;
    for (let k = 0; k < face.length; k++) face[k] = isEquality(problem, k) ? LOW : INACTIVE;
    for (let i = 0; i < count; i++) {
      const k = owners[i];
      if (this.trends[i] < 1 && (face[k] === INACTIVE || slacks[i] < slacks[i - 1])) face[k] = sides[i];
    }
  }

  /** Minimises Q with a unit spring from each constraint to its allowed value nearest the origin. */
  private fitPoint(): void {
    const { point, newton } = this;
    const { values } = point;
    const { m, low, high } = point.problem;
    const { step } = this.direction;
    const allowed = (k: number): number => Math.min(Math.max(values[k], low[k]), high[k]);
    for (let k = m; k < values.length; k++) values[k] = allowed(k);
    point.measure();
    newton.barrierWeights.fill(1);
    newton.factorise();
    for (let k = 0; k < m; k++) step[k] = allowed(k) - values[k];
    copyScaled(tail(step, m), -1, point.g);
    this.system.solveRegularised(step, step);
    addScaled(point.x, 1, tail(step, m));
    point.measure();
  }

  /** Small multipliers that balance the gradient. The barrierWeights' own forces would be in the units of x. */
  private fitMultipliers(): void {
    const { point, newton } = this;
    const { u, problem } = point;
    const { m } = problem;
    const { step } = this.direction;
    fillZero(step, m);
    copyScaled(tail(step, m), -1, point.g);
    this.system.solveRegularised(step, step);
    for (let k = 0; k < u.length; k++) u[k] = k < m ? -step[k] : -step[k] * newton.barrierDiagonal[k];
    point.barriers.owners.forEach((k, i) => (point.duals[i] = point.barriers.sides[i] * u[k]));
    point.measure();
  }

  /** Lifts all slacks, and all multipliers, by as much as the worst of them needs. */
  private moveInside(): void {
    const { slacks, duals, slackResiduals } = this.point;
    const slackLift = slackResiduals.reduce((lift, slack) => Math.max(lift, -1.5 * slack), 1);
    const dualLift = DUAL_MARGIN * duals.reduce((lift, dual) => Math.max(lift, Math.abs(dual)), 1);
    for (let i = 0; i < slacks.length; i++) {
      slacks[i] = slackResiduals[i] + slackLift;
      duals[i] = (Math.max(0, duals[i]) + dualLift) * Math.min(1, (FAR * slackLift) / slacks[i]);
    }
    this.point.measure();
  }

  /** Aims straight at the optimum, and by how far that gets sets `changes` for a value of μ, which it returns. */
  private predict(): number {
    const { changes, direction } = this;
    const { slacks, duals, mu } = this.point;
    if (changes.length === 0) return 0;
    for (let i = 0; i < changes.length; i++) changes[i] = -slacks[i] * duals[i];
    this.newton.closing = 1;
    this.newton.solve(changes, direction, false);
    const [primal, dual] = reachOf(direction);
    let sum = 0;
    for (let i = 0; i < changes.length; i++) sum += this.productAfter(i, primal, dual);
    const centre = mu * Math.min(1, Math.max(sum / changes.length / mu, 1 - STEP_SHARE)) ** 3;
    // Residuals fall only as fast as μ. Where Ω has no interior, closing them sooner drives multipliers to infinity.
    this.newton.closing = 1 - Math.min(MAX_KEPT, centre / mu);
    const trust = Math.min(primal, dual) < SHORT_STEP ? Math.min(primal, dual) : 1;
    for (let i = 0; i < changes.length; i++)
      changes[i] += centre - trust * direction.slacks[i] * direction.duals[i];
    return centre;
  }

  /** Tries for a longer step, by recentring the products that would stop it. */
  private correct(centre: number): boolean {
    const { changes, direction, rival } = this;
    const [primal, dual] = reachOf(direction);
    if (Math.min(primal, dual) >= LONG_STEP) return false;
    const [least, most] = [centre / CENTRAL_BAND, centre * CENTRAL_BAND];
    const [primalAim, dualAim] = [primal, dual].map((length) => Math.min(1, 1.5 * length + SHORT_STEP));
    for (let i = 0; i < changes.length; i++) {
      const product = this.productAfter(i, primalAim, dualAim);
      changes[i] += Math.max(Math.min(Math.max(product, least), most) - product, -most);
    }
    this.newton.solve(changes, rival, true);
    const [rivalPrimal, rivalDual] = reachOf(rival);
    if (!(rivalPrimal + rivalDual > 1.01 * (primal + dual))) return false;
    [this.direction, this.rival] = [rival, direction];
    return true;
  }

  private productAfter(i: number, primal: number, dual: number): number {
    const { point, direction } = this;
    return (point.slacks[i] + primal * direction.slacks[i]) * (point.duals[i] + dual * direction.duals[i]);
  }

  private move(): void {
    const { point, direction, trends } = this;
    const { slacks, duals } = point;
    const { m } = point.problem;
    const primal = Math.min(1, STEP_SHARE * direction.primalReach);
    const dual = Math.min(1, STEP_SHARE * direction.dualReach);
    for (let i = 0; i < trends.length; i++) {
      trends[i] =
        (1 + (primal * direction.slacks[i]) / slacks[i]) / (1 + (dual * direction.duals[i]) / duals[i]);
    }
    addScaled(point.x, primal, tail(direction.step, m));
    addScaled(slacks, primal, direction.slacks);
    addScaled(point.u, -dual, direction.step, m);
    addScaled(duals, dual, direction.duals);
    point.measure();
  }
}
