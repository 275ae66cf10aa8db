// Where the method stands: a face, with the minimum on it and that point's multipliers.
import type { Deadline } from '../../deadline.js';
import { i32, type I32, i8, type I8 } from '../../linalg/arena.js';
import { addScaled, copyScaled, fillZero, normInf } from '../../linalg/vector.js';
import { HIGH, INACTIVE, LOW, type Problem } from '../../model/problem.js';
import { DRIFT, LEAST_PIVOT, SINGLE_PIVOT } from '../tolerances.js';
import { Pairs } from './pairs.js';
import type { FaceSystem } from './system.js';

/** The side of a variable that is held at 0, between its bounds, because the face would be flat without it. */
export const PINNED = 2;

/** Pivots between two looks at the clock, on the way to a face. */
const PIVOTS_PER_CHECK = 16;

export class Position {
  /** Its limits are those of the node in hand. */
  readonly problem: Problem;
  readonly point: Pairs;
  readonly sides: I8;
  /** The columns of the one or two constraints of a pivot. */
  readonly column: Pairs;
  readonly partner: Pairs;
  private readonly pending: I32;
  private readonly limitOf = (k: number): number =>
    this.sides[k] === PINNED ? 0 : this.sides[k] === HIGH ? this.problem.high[k] : this.problem.low[k];

  constructor(
    readonly system: FaceSystem,
    private readonly deadline: Deadline,
  ) {
    const problem = (this.problem = system.problem);
    [this.point, this.column, this.partner] = [new Pairs(problem), new Pairs(problem), new Pairs(problem)];
    this.sides = i8(problem.m + problem.n);
    this.pending = i32(problem.m + problem.n);
    this.reset();
  }

  /** The vertex at which every variable is held, and no row. */
  reset(): void {
    this.system.inverse.clear();
    this.sides.fill(INACTIVE).fill(PINNED, this.problem.m);
  }

  move(column: Pairs, length: number): void {
    addScaled(this.point.all, length, column.all);
  }

  /** Records a pivot on constraint k, whose independent is then exactly where it should be. */
  land(k: number, side: number): void {
    this.sides[k] = side;
    if (side === INACTIVE) this.point.multipliers[k] = 0;
    else this.point.values[k] = this.limitOf(k);
  }

  /** Puts each held variable at a limit that it has now. Returns whether that moved any. */
  followLimits(): boolean {
    const { sides, point } = this;
    const { m, low, high } = this.problem;
    let hasMoved = false;
    for (let k = m; k < sides.length; k++) {
      const side = sides[k];
      if (side === INACTIVE) continue;
      const value = point.values[k];
      if (side === LOW ? value === low[k] : side === HIGH && value === high[k]) continue;
      if (side === PINNED || !Number.isFinite(this.limitOf(k)))
        sides[k] = low[k] >= 0 ? LOW : high[k] <= 0 ? HIGH : PINNED;
      point.values[k] = this.limitOf(k);
      hasMoved ||= point.values[k] !== value;
    }
    return hasMoved;
  }

  /** Works the point out from the face, which undoes any shift. */
  settle(): void {
    const { system, point, sides } = this;
    const { m, c } = this.problem;
    for (let i = 0; i < m; i++) if (sides[i] === INACTIVE) point.multipliers[i] = 0;
    system.complete(point, c);
    system.correct(point, this.limitOf);
    system.complete(point, c);
  }

  /** Builds the inverse afresh, and the point with it. */
  rebuild(): void {
    const face = this.sides.slice();
    this.reset();
    fillZero(this.point.all);
    this.turnTo(face);
    this.followLimits();
    this.settle();
  }

  /** Whether the point, as it was last settled, is further from its face's equations than rounding explains. */
  hasDrifted(): boolean {
    const { values, multipliers } = this.point;
    const { members, size } = this.system.inverse;
    let worst = 0;
    for (let p = 0; p < size; p++) {
      const k = members[p];
      worst = Math.max(worst, Math.abs(k < this.problem.m ? values[k] - this.limitOf(k) : multipliers[k]));
    }
    return !(worst <= DRIFT * Math.max(1, normInf(this.point.all)));
  }

  /** Goes to `face`, or as near as the pivots allow. Returns whether it differs from the present one. */
  turnTo(face: Int8Array): boolean {
    const { sides, pending } = this;
    let count = 0;
    let differs = false;
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] === face[k]) continue;
      differs = true;
      if (sides[k] === INACTIVE || face[k] === INACTIVE) pending[count++] = k;
      else sides[k] = face[k];
    }
    for (let pivots = 1; count > 0 && !this.system.isFull; pivots++) {
      if (pivots % PIVOTS_PER_CHECK === 0) this.deadline.check();
      count = this.pivotLast(face, count - 1);
    }
    return differs;
  }

  /** Pivots on pending[count], alone or with the best partner among those before it. Returns how many are left. */
  private pivotLast(face: Int8Array, count: number): number {
    const { system, sides, pending, column, partner } = this;
    const k = pending[count];
    system.column(column, k);
    let best = -1;
    let link = LEAST_PIVOT;
    for (let p = 0; p < count; p++) {
      const rate = Math.abs(system.dependent(column, pending[p]));
      if (rate <= link) continue;
      link = rate;
      best = p;
    }
    if (column.curvature > (best < 0 ? 0 : SINGLE_PIVOT * link)) {
      system.pivot(k, column);
      sides[k] = face[k];
    } else if (best >= 0) {
      const q = pending[best];
      system.column(partner, q);
      system.exchange(k, column, q, partner);
      sides[k] = face[k];
      sides[q] = face[q];
      pending[best] = pending[--count];
    }
    return count;
  }
}

/** A position to come back to. */
export class Bookmark {
  private readonly point: Pairs;
  private readonly sides: I8;

  constructor(
    private readonly at: Position,
    private readonly inverse: FaceSystem['inverse'],
  ) {
    this.point = new Pairs(at.problem);
    this.sides = i8(at.sides.length);
  }

  save(): void {
    this.inverse.copy(this.at.system.inverse);
    copyScaled(this.point.all, 1, this.at.point.all);
    this.sides.set(this.at.sides);
  }

  restore(): void {
    this.at.system.inverse.copy(this.inverse);
    copyScaled(this.at.point.all, 1, this.point.all);
    this.at.sides.set(this.sides);
  }
}
