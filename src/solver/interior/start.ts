// The interior start: follow the central path until it shows the optimal face, then cross over to that face.
import { f64, i8, scoped } from '../../linalg/arena.js';
import { holdClosed } from '../../linalg/box.js';
import { copyScaled, normInf } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import type { Arrival } from '../active-set/finish.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Budget } from '../context.js';
import type { SparseFace } from '../faces/sparse.js';
import { Crossover } from '../starts/crossover.js';
import {
  DIVERGED,
  FIRST_GUESS,
  INFEASIBLE_WITHIN,
  LAST_GUESS,
  NEAR,
  NEXT_GUESS,
  RUNAWAY,
  VANISHED,
} from '../tolerances.js';
import type { InteriorPoint } from './point.js';
import { InteriorSteps } from './steps.js';

const MAX_STEPS = 300;
/** Steps allowed without progress: far from the optimum, and near it. */
const INTERIOR_STALL_LIMIT = 25;
const NEAR_STALL_LIMIT = 8;
const CROSSOVER_ROUNDS = 4;

/** Relative error can rise for a long time while the point nears Ω, so a fall in either counts as progress. Under rounding it must halve. */
class StallCounter {
  private error = Infinity;
  private primal = Infinity;
  private idle = 0;

  idleSteps({ error, primal }: InteriorPoint): number {
    this.idle++;
    if (error < (error < Number.EPSILON ? 0.5 : 0.9) * this.error) [this.error, this.idle] = [error, 0];
    if (primal < 0.9 * this.primal) [this.primal, this.idle] = [primal, 0];
    return this.idle;
  }
}

/** Then there is one face, and no path to follow to it. */
function hasEqualitiesOnly({ low, high }: Problem): boolean {
  for (let k = 0; k < low.length; k++)
    if (low[k] !== high[k] && (low[k] > -Infinity || high[k] < Infinity)) return false;
  return true;
}

export class InteriorStart {
  /** Its guess is the best interior pair so far, and the face that this suggests. */
  readonly crossover: Crossover;

  constructor(
    private readonly at: Iterate,
    private readonly face: SparseFace,
  ) {
    const { m, n } = at.problem;
    this.crossover = new Crossover(at, face, { x: f64(n), u: f64(m + n), sides: i8(m + n) });
  }

  /** `tryCertificate` is called once, if the iterates suggest that there is no optimum. True ends the run. */
  run(budget: Budget, tryCertificate?: () => boolean): Arrival {
    const { at, face, crossover } = this;
    if (hasEqualitiesOnly(at.problem)) {
      holdClosed(crossover.guess.sides, at.problem, crossover.guess.sides);
      budget.spend();
      if (crossover.run(1, budget)) return 'refined';
    }
    return scoped(() => this.follow(new InteriorSteps(at.problem, face.system), budget, tryCertificate));
  }

  private follow(steps: InteriorSteps, budget: Budget, tryCertificate?: () => boolean): Arrival {
    const { point } = steps;
    const { crossover } = this;
    const runaway = RUNAWAY * Math.max(1, point.primalSize);
    const stalls = new StallCounter();
    let [least, goal] = [Infinity, FIRST_GUESS];
    for (let count = 0; count < MAX_STEPS && least > LAST_GUESS; count++) {
      budget.spend();
      steps.step();
      if (!(Math.max(point.primalSize, point.dualSize, point.error) < DIVERGED)) break;
      budget.deadline.reporter?.note({
        residuals: { primal: point.primal, dual: point.dual, gap: point.mu },
      });
      if (
        tryCertificate &&
        (point.primalSize > runaway || point.distanceToFeasibility() > INFEASIBLE_WITHIN)
      ) {
        if (tryCertificate()) return 'lost';
        tryCertificate = undefined;
      }

      if (point.error < least) {
        least = point.error;
        this.remember(steps);
      }
      if (least <= goal) {
        if (crossover.run(CROSSOVER_ROUNDS, budget)) return 'refined';
        goal = NEXT_GUESS * least;
      }
      if (stalls.idleSteps(point) > (least < NEAR ? NEAR_STALL_LIMIT : INTERIOR_STALL_LIMIT)) break;
    }
    if (least < NEAR && crossover.run(CROSSOVER_ROUNDS, budget)) return 'refined';
    crossover.returnToGuess();
    return least < NEAR ? 'near' : 'lost';
  }

  private remember(steps: InteriorSteps): void {
    const { x, u, error } = steps.point;
    const { guess } = this.crossover;
    copyScaled(guess.x, normInf(x) < VANISHED ? 0 : 1, x);
    copyScaled(guess.u, normInf(u) < VANISHED ? 0 : 1, u);
    if (error < NEAR) steps.guessFace(guess.sides);
  }
}
