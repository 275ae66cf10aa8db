// The interior start: follow the central path until it shows the optimal face, then step onto that face.
import type { Deadline } from '../../deadline.js';
import { f64, type F64, i8, scoped } from '../../linalg/arena.js';
import { copyScaled, normInf } from '../../linalg/vector.js';
import {
  HIGH,
  isEquality,
  limitAt,
  LOW,
  type Problem,
  type WorkingSet,
  INACTIVE,
} from '../../model/problem.js';
import type { Budget } from '../budget.js';
import { SparseFace } from '../faces/sparse.js';
import { SparseSystem } from '../faces/sparse-system.js';
import { Iterate } from '../active-set/iterate.js';
import { RatioTest } from '../active-set/ratio-test.js';
import {
  DIVERGED,
  FIRST_GUESS,
  LAST_GUESS,
  NEAR,
  NEXT_GUESS,
  INFEASIBLE_WITHIN,
  RUNAWAY,
  VANISHED,
} from '../sparse-tolerances.js';
import { SLACK_NOISE } from '../tolerances.js';
import type { InteriorPoint } from './point.js';
import { InteriorSteps } from './steps.js';

const MAX_STEPS = 300;
/** Steps allowed without progress: far from the optimum, and near it. */
const INTERIOR_STALL_LIMIT = 25;
const NEAR_STALL_LIMIT = 8;
/** Corrections of a face that the path suggests, and of one that the caller does. */
const GUESS_ROUNDS = 4;
const HINT_ROUNDS = 10;

/**
 * Where `at` and `face` are left: at the optimum; near it, on a face that the walk must still correct; or
 * nowhere of use, most often because there is no optimum.
 */
export type Arrival = 'settled' | 'near' | 'lost';

/** Relative error can rise for a long time while the point nears Ω, so a fall in either counts as progress. */
class StallCounter {
  private error = Infinity;
  private primal = Infinity;
  private idle = 0;

  idleSteps({ error, primal }: InteriorPoint): number {
    this.idle++;
    if (error < 0.9 * this.error) [this.error, this.idle] = [error, 0];
    if (primal < 0.9 * this.primal) [this.primal, this.idle] = [primal, 0];
    return this.idle;
  }
}

export class InteriorStart {
  readonly at: Iterate;
  readonly face: SparseFace;
  private readonly system: SparseSystem;
  private readonly ratios: RatioTest;
  /** The best pair so far, and the face that it suggests. */
  private readonly guess: { x: F64; u: F64; sides: WorkingSet };
  private readonly corrected: WorkingSet;

  constructor(
    private readonly problem: Problem,
    deadline: Deadline,
  ) {
    const { m, n } = problem;
    this.system = new SparseSystem(problem, deadline);
    this.face = new SparseFace(problem, deadline, this.system);
    this.at = new Iterate(problem);
    this.ratios = new RatioTest(this.at);
    this.guess = { x: f64(n), u: f64(m + n), sides: i8(m + n) };
    this.corrected = i8(m + n);
  }

  /** Turns to the double-double factor, if that can be afforded. */
  useExtendedPrecision(): boolean {
    return this.system.ldl.useExtendedPrecision();
  }

  /** Tries the caller's face, from `at.x`, in place of the path. True if that reaches the optimum. */
  resume(sides: WorkingSet, budget: Budget): boolean {
    const { guess, problem } = this;
    copyScaled(guess.x, 1, this.at.x);
    for (let k = 0; k < sides.length; k++) guess.sides[k] = isEquality(problem, k) ? LOW : sides[k];
    return this.crossover(HINT_ROUNDS, budget);
  }

  /** `isHopeless` is asked once, if the path suggests that there is no optimum. */
  run(budget: Budget, isHopeless?: () => boolean): Arrival {
    return scoped(() => this.follow(new InteriorSteps(this.problem, this.system), budget, isHopeless));
  }

  private follow(steps: InteriorSteps, budget: Budget, isHopeless?: () => boolean): Arrival {
    const { point } = steps;
    const runaway = RUNAWAY * Math.max(1, point.primalSize);
    const progress = new StallCounter();
    let [least, goal] = [Infinity, FIRST_GUESS];
    for (let count = 0; count < MAX_STEPS && least > LAST_GUESS; count++) {
      budget.spend();
      steps.step();
      if (!(Math.max(point.primalSize, point.dualSize, point.error) < DIVERGED)) break;
      if (isHopeless && (point.primalSize > runaway || point.distanceToFeasibility() > INFEASIBLE_WITHIN)) {
        if (isHopeless()) return 'lost';
        isHopeless = undefined;
      }

      if (point.error < least) {
        least = point.error;
        this.remember(steps);
      }
      if (least <= goal) {
        if (this.crossover(GUESS_ROUNDS, budget)) return 'settled';
        goal = NEXT_GUESS * least;
      }
      if (progress.idleSteps(point) > (least < NEAR ? NEAR_STALL_LIMIT : INTERIOR_STALL_LIMIT)) break;
    }
    if (least < NEAR && this.crossover(GUESS_ROUNDS, budget)) return 'settled';
    this.returnToGuess();
    return least < NEAR ? 'near' : 'lost';
  }

  /** Puts `at` on the best pair of the path, and `face` on what it suggests. */
  returnToGuess(sides = this.guess.sides): void {
    const { at, guess } = this;
    at.place(guess.x);
    for (let k = 0; k < sides.length; k++) if (sides[k] !== INACTIVE) at.u[k] = guess.u[k];
    this.face.reset(sides);
  }

  private remember(steps: InteriorSteps): void {
    const { x, u } = steps.point;
    copyScaled(this.guess.x, normInf(x) < VANISHED ? 0 : 1, x);
    copyScaled(this.guess.u, normInf(u) < VANISHED ? 0 : 1, u);
    steps.guessFace(this.guess.sides);
  }

  /**
   * Solves system (2) on the guessed face, and corrects all its faults at once while they get fewer. Each round
   * starts from the guessed pair: where the face leaves x or u free, they stay where the path found them valid.
   */
  private crossover(rounds: number, budget: Budget): boolean {
    const { corrected } = this;
    corrected.set(this.guess.sides);
    for (let round = 0, before = Infinity; round < rounds; round++) {
      if (round > 0) budget.spend();
      this.returnToGuess(corrected);
      const faults = this.landOnFace() ? this.correctFaults() : this.blockRay();
      if (faults === 0) return this.isOnFace();
      if (faults > before) break;
      before = faults;
    }
    return false;
  }

  /** Solves twice, since the first step is long enough to leave rounding behind. False on a ray. */
  private landOnFace(): boolean {
    for (let solves = 0; solves < 2; solves++) {
      if (this.at.solveOn(this.face) === 'ray') return false;
      this.at.moveBoth(1);
    }
    return true;
  }

  private blockRay(): number {
    this.ratios.collect(this.face.sides, true);
    const block = this.ratios.next();
    if (block) this.corrected[block.k] = block.side;
    return block ? 1 : Infinity;
  }

  /** Holds each violated constraint and drops each negative multiplier. Returns how many there were. */
  private correctFaults(): number {
    const { at, corrected, problem } = this;
    const noise = SLACK_NOISE * normInf(at.x);
    let faults = 0;
    for (let k = 0; k < corrected.length; k++) {
      const before = corrected[k];
      if (before === INACTIVE) {
        const shortfall = at.shortfall(k);
        if (Math.abs(shortfall) > noise * at.norms[k]) corrected[k] = shortfall > 0 ? LOW : HIGH;
      } else if (before * at.u[k] * at.norms[k] < -at.noise && !isEquality(problem, k))
        corrected[k] = INACTIVE;
      if (corrected[k] !== before) faults++;
    }
    return faults;
  }

  /** Dependent rows whose limits disagree cannot all be tight. */
  private isOnFace(): boolean {
    const { at, problem } = this;
    const noise = at.negligible();
    return this.face.sides.every(
      (side, k) =>
        side === INACTIVE || Math.abs(at.values[k] - limitAt(problem, k, side)) <= noise * at.norms[k],
    );
  }
}
