import { f64, type F64 } from '../../linalg/arena.js';
import { type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { Iterate } from './iterate.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Breaks the ties at a degenerate point (after Wolfe). Imagine each tight constraint moved back by its own
 * infinitesimal: the point splits into simple ones, among which Q falls at every step, so the walk cannot cycle.
 * Only the imagined slacks move; x does not.
 */
export class Perturbation {
  /** In infinitesimals per unit of row length: above the low limit, then below the high one. */
  private readonly slacks: F64;
  private draws = 0;

  constructor(private readonly at: Iterate) {
    this.slacks = f64(2 * at.values.length);
  }

  /** Begins at a new point: the face's constraints stay tight, and each of the others gets a slack. */
  draw(sides: WorkingSet): void {
    for (let i = 0; i < this.slacks.length; i++) {
      this.slacks[i] = sides[i >> 1] === INACTIVE ? 1 + ((++this.draws * GOLDEN) % 1) : 0;
    }
  }

  /** The imagined step at which constraint k is met. */
  readonly ratio = (k: number): number => {
    const { rates, norms } = this.at;
    return (Math.max(0, this.slacks[2 * k + (rates[k] < 0 ? 0 : 1)]) * norms[k]) / Math.abs(rates[k]);
  };

  /** Takes that step. */
  moveTo(k: number): void {
    const { rates, norms } = this.at;
    const t = this.ratio(k);
    if (!(t < Infinity)) return;
    for (let i = 0; i < rates.length; i++) {
      this.slacks[2 * i] += (t * rates[i]) / norms[i];
      this.slacks[2 * i + 1] -= (t * rates[i]) / norms[i];
    }
  }
}
