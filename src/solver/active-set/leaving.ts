import type { F64 } from '../../linalg/arena.js';
import type { WorkingSet } from '../../model/problem.js';
import type { Iterate } from './iterate.js';
import { Perturbation } from './perturbation.js';
import { PROGRESS, TIE } from '../tolerances.js';

/** Drops without a fall in Q after which the walk counts as standing at a degenerate point. */
const WALK_STALL_LIMIT = 3;

/**
 * Chooses which constraint with a negative multiplier leaves the face. Under the paper's conditions any will
 * do (§6). Without them Q can stand still while the face changes, so this also keeps the walk from cycling.
 */
export class LeavingRule {
  private lowest = Infinity;
  /** Drops since Q last fell. */
  private idle = 0;
  private imagined: Perturbation | undefined;
  private lastDropped = -1;
  /** Constraints that came straight back, against Proposition 3: the sign of their multiplier was rounding. */
  private readonly settled: number[] = [];

  /** `units` converts each multiplier to the units in which the most negative one is chosen. */
  constructor(
    private readonly at: Iterate,
    private readonly units: F64,
  ) {}

  /** What breaks ties in the ratio test during a standstill. */
  get perturbation(): Perturbation | undefined {
    return this.idle >= WALK_STALL_LIMIT ? this.imagined : undefined;
  }

  /** Rounding can defeat even that. */
  get isStuck(): boolean {
    return this.idle > 20 * this.at.values.length + 1000;
  }

  /** Tells the rule which constraint, if any, stopped the step. */
  noteBlock(k: number | undefined, t: number): void {
    if (k === this.lastDropped && t === 0) this.settled.push(k);
    this.lastDropped = -1;
  }

  /** The constraint to drop, or nothing if u ≥ 0. */
  choose(sides: WorkingSet): number | undefined {
    const { u, found } = this.at;
    this.noteProgress();
    // A fresh draw now and then mends slacks that rounding has worn down to ties.
    if (this.idle % (sides.length + WALK_STALL_LIMIT) === WALK_STALL_LIMIT)
      (this.imagined ??= new Perturbation(this.at)).draw(sides);
    let chosen: number | undefined;
    let most = 0;
    for (let i = 0, count = this.at.listNegative(sides); i < count; i++) {
      const k = found[i];
      const merit = this.settled.includes(k) ? 0 : Math.abs(u[k]) * this.units[k];
      if (merit > most * (1 + TIE)) {
        most = merit;
        chosen = k;
      }
    }
    this.lastDropped = chosen ?? -1;
    return chosen;
  }

  private noteProgress(): void {
    const objective = this.at.objectiveAfterStep();
    this.idle++;
    if (!(objective < this.lowest - PROGRESS * Math.abs(objective))) return;
    this.lowest = objective;
    this.idle = 0;
    if (this.settled.length > 0) this.settled.length = 0;
  }
}
