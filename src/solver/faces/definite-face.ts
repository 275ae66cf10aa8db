import type { Deadline } from '../../deadline.js';
import { f64, i32, type I32, i8, scoped } from '../../linalg/arena.js';
import { holdClosed, listDiffering } from '../../linalg/box.js';
import type { DenseMatrix } from '../../linalg/matrix.js';
import { normInf } from '../../linalg/vector.js';
import { isEquality, LOW, type Problem, type WorkingSet, INACTIVE } from '../../model/problem.js';
import { WEIGHT_NOISE } from '../tolerances.js';
import type { Face } from './face.js';
import { LostDefiniteness, RangeSpace } from './range-space.js';

/** An update costs about f² for f free variables and a new factor about f³/6, but at twice the speed. */
const UPDATES_PER_VARIABLE = 1 / 10;

/** The face for a dense positive definite D. It gets from one face to another by the cheaper way. */
export class DefiniteFace extends RangeSpace implements Face {
  private readonly wanted: WorkingSet;
  private readonly list: I32;

  constructor(
    private readonly problem: Problem,
    D: DenseMatrix,
    A: DenseMatrix,
    deadline: Deadline,
  ) {
    super(D, A, deadline);
    this.wanted = i8(this.sides.length);
    this.list = i32(this.sides.length);
  }

  reset(sides: WorkingSet): void {
    holdClosed(this.wanted, this.problem, sides);
    if (!this.isSound || this.updatesNeeded() > UPDATES_PER_VARIABLE * this.freeCount + 1)
      this.refactorise(this.wanted);
    this.update();
  }

  /** `reset`, with every bound held as a row, so that F alone gives all the multipliers. */
  resetUnfixed(sides: WorkingSet): void {
    holdClosed(this.wanted, this.problem, sides);
    if (!this.isSound || this.freeCount < this.problem.n) this.refactorise();
    this.update();
  }

  isIndependent(): boolean {
    return true;
  }

  /** Bounds that would have to be released, or held as rows. */
  private updatesNeeded(): number {
    let count = 0;
    for (let k = this.problem.m; k < this.wanted.length; k++) {
      if ((this.wanted[k] !== INACTIVE) !== this.isFixed(k)) count++;
    }
    return count;
  }

  private refactorise(fixed?: WorkingSet): void {
    if (!this.factorise(fixed)) throw new LostDefiniteness();
  }

  private update(): void {
    const { sides, wanted, list, problem } = this;
    const differing = listDiffering(list, sides, wanted);
    if (differing === 0) return;
    for (let i = differing - 1; i >= 0; i--) {
      const k = list[i];
      if (wanted[k] === INACTIVE) super.drop(k);
      else if (sides[k] !== INACTIVE) sides[k] = wanted[k];
    }
    const equalities = this.listMissing(true);
    this.addAll(list, equalities, wanted);
    for (let i = 0; i < equalities; i++) if (sides[list[i]] === INACTIVE) this.makeRoomFor(list[i], problem);
    this.addAll(list, this.listMissing(false), wanted);
  }

  private listMissing(equalities: boolean): number {
    const { list, problem } = this;
    let count = 0;
    for (let i = 0, missing = listDiffering(list, this.sides, this.wanted); i < missing; i++) {
      if (isEquality(problem, list[i]) === equalities) list[count++] = list[i];
    }
    return count;
  }

  /** An equality that depends on the face takes the place of the inequality that it leans on most, if any. */
  private makeRoomFor(equality: number, problem: Problem): void {
    if (this.add(equality, LOW)) return;
    const heaviest = scoped(() => {
      const weights = f64(this.sides.length);
      this.dependency(equality, weights);
      let most = WEIGHT_NOISE * normInf(weights);
      let found: number | undefined;
      for (let k = 0; k < weights.length; k++) {
        if (!isEquality(problem, k) && Math.abs(weights[k]) > most) [most, found] = [Math.abs(weights[k]), k];
      }
      return found;
    });
    if (heaviest === undefined) return;
    super.drop(heaviest);
    this.wanted[heaviest] = INACTIVE;
    this.add(equality, LOW);
  }
}
