// Crossover: from a pair (x, u) near the optimum, and a guess at its face, to the optimum on that face.
import { type F64, i8 } from '../../linalg/arena.js';
import { clearFree } from '../../linalg/box.js';
import { copyScaled, normInf } from '../../linalg/vector.js';
import { INACTIVE, limitAt, type WorkingSet } from '../../model/problem.js';
import type { Iterate } from '../active-set/iterate.js';
import { RatioTest } from '../active-set/ratio-test.js';
import type { Budget } from '../context.js';
import type { Face } from '../faces/face.js';
import { SLACK_NOISE } from '../tolerances.js';
import { pivotFaults } from './pivoting.js';

export interface Guess {
  readonly x: F64;
  readonly u: F64;
  readonly sides: WorkingSet;
}

export class Crossover {
  /** How many the last round found. */
  faults = 0;
  private readonly ratios: RatioTest;
  private readonly next: WorkingSet;

  constructor(
    private readonly at: Iterate,
    private readonly face: Face,
    readonly guess: Guess,
  ) {
    this.ratios = new RatioTest(at);
    this.next = i8(guess.sides.length);
  }

  /**
   * Block pivoting, while the faults get fewer. True if it ends at the optimum, refined. Each round starts from the guessed
   * pair: where the face leaves x or u free, they stay where they were valid.
   */
  run(rounds: number, budget: Budget): boolean {
    const { at, face, next } = this;
    next.set(this.guess.sides);
    for (let round = 0, before = Infinity; round < rounds; round++) {
      if (round > 0) budget.spend();
      this.returnToGuess(next);
      let faults = at.solveOn(face) === 'ray' ? this.blockRay() : this.faultsAfter(() => at.moveBoth(1));
      if (faults === 0) faults = this.faultsAfter(() => at.refineOn(face, false));
      this.faults = faults;
      if (faults === 0) return this.isOnFace();
      if (faults > before) break;
      before = faults;
    }
    return false;
  }

  /** Puts `at` on the guessed pair, and the face on `sides`. */
  returnToGuess(sides = this.guess.sides): void {
    const { at, face, guess } = this;
    face.reset(sides);
    at.place(guess.x);
    copyScaled(at.u, 1, guess.u);
    clearFree(at.u, face.sides);
  }

  private faultsAfter(move: () => void): number {
    const { at, face, next } = this;
    move();
    return pivotFaults(at, face.sides, next, SLACK_NOISE * normInf(at.x));
  }

  private blockRay(): number {
    this.ratios.collect(this.face.sides, true);
    const blocker = this.ratios.next();
    if (blocker) this.next[blocker.k] = blocker.side;
    return blocker ? 1 : Infinity;
  }

  /** Dependent rows whose limits disagree cannot all be tight. */
  private isOnFace(): boolean {
    const { values, norms, problem } = this.at;
    const { sides } = this.face;
    const noise = this.at.negligible();
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] === INACTIVE) continue;
      if (!(Math.abs(values[k] - limitAt(problem, k, sides[k])) <= noise * norms[k])) return false;
    }
    return true;
  }
}
