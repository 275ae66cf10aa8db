import { f64, type F64 } from '../../linalg/arena.js';
import type { Draft } from './draft.js';
import { CLEAR_CONFLICT, MIN_CONFLICT, sumOrZero } from './tolerances.js';

/** The least and the most that a row can be within its variables' bounds. */
export class Activity {
  /** Sums of the finite terms, with their magnitudes, and the number of infinite terms. */
  least = 0;
  most = 0;
  leastTerms = 0;
  mostTerms = 0;
  openBelow = 0;
  openAbove = 0;

  measure(draft: Draft, i: number): void {
    const { m, starts, values, columnOf, low, high } = draft;
    let least = 0;
    let most = 0;
    let leastTerms = draft.moved[i];
    let mostTerms = leastTerms;
    this.openBelow = this.openAbove = 0;
    for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
      const a = values[p];
      if (a === 0) continue;
      const k = m + columnOf[p];
      const down = a * (a > 0 ? low[k] : high[k]);
      const up = a * (a > 0 ? high[k] : low[k]);
      if (down === -Infinity) this.openBelow++;
      else {
        least += down;
        leastTerms += Math.abs(down);
      }
      if (up === Infinity) this.openAbove++;
      else {
        most += up;
        mostTerms += Math.abs(up);
      }
    }
    this.least = least;
    this.most = most;
    this.leastTerms = leastTerms;
    this.mostTerms = mostTerms;
    draft.spend(starts[i + 1] - starts[i] + 1);
  }

  get floor(): number {
    return this.openBelow > 0 ? -Infinity : this.least;
  }

  get ceiling(): number {
    return this.openAbove > 0 ? Infinity : this.most;
  }
}

/** Whether limits that are missed by `miss`, among terms of this size, are infeasible beyond doubt. */
export const isClearMiss = (miss: number, terms: number, tolerance: number): boolean =>
  miss > CLEAR_CONFLICT * tolerance * terms + MIN_CONFLICT;

/** Adds weight × row i to a conflict, with the weights on its variables' bounds that cancel it. */
export function addToConflict(draft: Draft, i: number, weight: number): F64 {
  const { m, n, starts, values, columnOf } = draft;
  const u = (draft.conflict ??= f64(m + n));
  u[i] += weight;
  for (let p = starts[i]; p < starts[i + 1]; p++)
    u[m + columnOf[p]] = sumOrZero(u[m + columnOf[p]], -weight * values[p]);
  return u;
}
