// The dual and the primal active-set method for a semidefinite D (Forsgren, Gill and Wong, 2016), which mirror each
// other. The dual one brings violated constraints to their limits while the multipliers keep their signs, and its
// objective only rises. The primal one brings wrong multipliers to 0 while the constraints hold.
import { addScaled, dot, normInf } from '../../linalg/vector.js';
import { HIGH, INACTIVE, LOW } from '../../model/problem.js';
import type { Budget } from '../../solver/index.js';
import { DUAL_SLACK, PERTURBATION, PRIMAL_SLACK } from '../tolerances.js';
import { PINNED, type Position } from './position.js';
import { RatioTest } from './ratio-test.js';

/** After 'endless', `sign` × the position's column is a conflict for the dual method, and a ray for the primal. */
export type End = 'done' | 'cutoff' | 'endless' | 'stuck';

/** Ties are broken after this many steps in a row that gain nothing. */
const STALL_LIMIT = 8;
/** Its multiples, modulo 1, are spread evenly and never tie. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export class Walk {
  /** The objective as the steps have tracked it, which proves nothing. */
  objective = 0;
  sign = 1;
  private readonly test: RatioTest;
  /** The size of the gradient, against which multipliers are judged. */
  private pull = 1;
  private stepsLeft = 0;
  private stalled = 0;

  constructor(
    private readonly at: Position,
    private readonly budget: Budget,
  ) {
    this.test = new RatioTest(at);
  }

  /** Call it when the point has been worked out afresh. */
  measure(): void {
    const { point, problem, system } = this.at;
    this.objective = point.curvature / 2 + dot(problem.c, point.x);
    this.pull = Math.max(normInf(problem.c), normInf(point.multipliers), system.bend * normInf(point.x)) || 1;
  }

  /** A multiplier of the wrong sign counts as 0, which shifts c until the point is next settled. */
  dual(cutoff: number, steps: number): End {
    this.stepsLeft = steps;
    this.stalled = 0;
    for (let k; (k = this.mostViolated()) >= 0;) {
      if (this.stalled > STALL_LIMIT) this.perturbMultipliers();
      const end = this.drive(k, this.at.point.values[k] < this.at.problem.low[k] ? LOW : HIGH, cutoff);
      if (end !== 'done') return end;
    }
    return 'done';
  }

  primal(steps: number): End {
    this.stepsLeft = steps;
    this.stalled = 0;
    for (let k; (k = this.mostWrong()) >= 0;) {
      if (this.stalled > STALL_LIMIT) this.perturbValues();
      const end = this.drive(k, INACTIVE, Infinity);
      if (end !== 'done') return end;
    }
    return 'done';
  }

  mostViolated(): number {
    const { sides, point, problem } = this.at;
    const { values } = point;
    const { low, high } = problem;
    let worst = -1;
    let most = PRIMAL_SLACK;
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] !== INACTIVE) continue;
      const value = values[k];
      const miss = value < low[k] ? low[k] - value : value - high[k];
      if (miss <= most || miss <= PRIMAL_SLACK * Math.abs(value)) continue;
      most = miss;
      worst = k;
    }
    return worst;
  }

  private mostWrong(): number {
    const { sides, point, problem } = this.at;
    let worst = -1;
    let most = DUAL_SLACK * this.pull;
    for (let k = 0; k < sides.length; k++) {
      const wrong = sides[k] === PINNED ? Math.abs(point.multipliers[k]) : -sides[k] * point.multipliers[k];
      if (wrong <= most || problem.low[k] === problem.high[k]) continue;
      most = wrong;
      worst = k;
    }
    return worst;
  }

  /** Moves constraint k's independent until k can go to `side`, pivoting on whatever blocks the way. */
  private drive(k: number, side: number, cutoff: number): End {
    const { at, test } = this;
    const { system, column } = at;
    system.column(column, k);
    for (;;) {
      if (this.stepsLeft-- <= 0 || system.isFull) return 'stuck';
      this.budget.spend();
      const before = this.wayLeft(k, side);
      const sign = (this.sign = before < 0 ? -1 : 1);
      const most = column.curvature > 0 ? Math.abs(before) / column.curvature : Infinity;
      const blocker =
        side === INACTIVE
          ? test.onValues(sign, most, k)
          : test.onMultipliers(sign, most, DUAL_SLACK * this.pull);
      if (!(test.length < Infinity)) return 'endless';
      at.move(column, sign * test.length);
      const gain = (test.length * (Math.abs(before) + Math.abs(this.wayLeft(k, side)))) / 2;
      this.objective += side === INACTIVE ? -gain : gain;
      this.stalled = gain > DUAL_SLACK * this.pull ? 0 : this.stalled + 1;
      if (this.objective >= cutoff) return 'cutoff';
      if (this.pivot(k, side, blocker)) return 'done';
    }
  }

  /** How far constraint k's dependent is from where `side` has it. */
  private wayLeft(k: number, side: number): number {
    const { point, problem } = this.at;
    if (side === INACTIVE) return -point.multipliers[k];
    return (side === LOW ? problem.low[k] : problem.high[k]) - point.values[k];
  }

  /** Makes the pivot that ends a step. Returns whether constraint k has arrived. */
  private pivot(k: number, side: number, blocker: number): boolean {
    const { at, test } = this;
    const { system, column, partner } = at;
    if (blocker === k) {
      at.land(k, test.side);
      return true;
    }
    if (blocker < 0) {
      system.pivot(k, column);
      at.land(k, side);
      return true;
    }
    system.column(partner, blocker);
    if (system.isCurved(partner)) {
      const rate = system.dependent(column, blocker);
      system.pivot(blocker, partner);
      at.land(blocker, test.side);
      addScaled(column.all, -rate / partner.curvature, partner.all);
      column.curvature += (rate * rate) / partner.curvature;
      system.judgeCurvature(column, k);
      return false;
    }
    // The blocker's own column is flat, so it takes k the rest of the way at no cost.
    at.move(partner, this.wayLeft(k, side) / system.dependent(partner, k));
    system.exchange(k, column, blocker, partner);
    at.land(blocker, test.side);
    at.land(k, side);
    return true;
  }

  private shiftFor(k: number): number {
    return PERTURBATION * (1 + (((k + this.stepsLeft) * GOLDEN) % 1));
  }

  private perturbMultipliers(): void {
    const { sides, point } = this.at;
    for (let k = 0; k < sides.length; k++) {
      const shift = this.pull * this.shiftFor(k);
      if (Math.abs(sides[k]) === 1 && sides[k] * point.multipliers[k] < shift)
        point.multipliers[k] = sides[k] * shift;
    }
    this.stalled = 0;
  }

  private perturbValues(): void {
    const { sides, point, problem } = this.at;
    for (let k = 0; k < sides.length; k++) {
      const shift = Math.min(this.shiftFor(k), (problem.high[k] - problem.low[k]) / 2);
      if (sides[k] !== INACTIVE) continue;
      point.values[k] = Math.min(Math.max(point.values[k], problem.low[k] + shift), problem.high[k] - shift);
    }
    this.stalled = 0;
  }
}
