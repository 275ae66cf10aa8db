import { HIGH, LOW, type Side, INACTIVE } from '../../model/problem.js';
import type { Polyhedron } from '../polyhedron.js';

/** A variable held at zero because no constraint sees the line along which it would move. */
export const FREE = 2;

/** For each constraint, LOW, HIGH or FREE if it is one of the n that fix a point, and INACTIVE if not. */
export type Basis = Int8Array;

/** A move along an edge: one constraint is released, and constraint k becomes tight at the far end. */
export interface Step {
  readonly released: number;
  readonly k: number;
  readonly side: Side;
  /** Whether another constraint arrives at the same place, or nearly. */
  readonly contested: boolean;
}

/**
 * The values (Ax, x) split into n nonbasic ones, each held where `basis` says, and m basic ones, which a
 * table gives as linear functions of those. A bound takes no row of the table.
 */
export abstract class Dictionary {
  readonly basic: Int32Array;
  readonly nonbasic: Int32Array;
  readonly basis: Basis;

  constructor(readonly set: Polyhedron) {
    this.basic = new Int32Array(set.m);
    this.nonbasic = new Int32Array(set.n);
    this.basis = new Int8Array(set.m + set.n);
    this.resetBasis();
  }

  /** Updates the table for the exchange of basic r and nonbasic c. */
  protected abstract eliminate(r: number, c: number): void;

  /** How good a pivot the entry is; 0 if it is no pivot at all. */
  protected abstract merit(r: number, c: number): number;

  protected resetBasis(): void {
    const { m, n } = this.set;
    for (let r = 0; r < m; r++) this.basis[(this.basic[r] = r)] = INACTIVE;
    for (let c = 0; c < n; c++) this.basis[(this.nonbasic[c] = m + c)] = this.restingSide(m + c);
  }

  private restingSide(k: number): number {
    return this.set.low[k] > -Infinity ? LOW : this.set.high[k] < Infinity ? HIGH : FREE;
  }

  /** Releases nonbasic c, and holds basic r at `side` instead. */
  exchange(r: number, c: number, side: number): void {
    const { basic, nonbasic, basis, set } = this;
    this.eliminate(r, c);
    const k = basic[r];
    basis[(basic[r] = nonbasic[c])] = INACTIVE;
    basis[(nonbasic[c] = k)] = set.low[k] === set.high[k] ? LOW : side;
  }

  /** Pivots to the target. Returns false, having gone as far as it can, if the target is singular. */
  moveTo(target: Basis): boolean {
    const { basic, nonbasic, basis } = this;
    let reached = true;
    for (let r = 0; r < basic.length; r++) {
      if (target[basic[r]] === INACTIVE) continue;
      let best = -1;
      let bestMerit = 0;
      for (let c = 0; c < nonbasic.length; c++) {
        const merit = target[nonbasic[c]] === INACTIVE ? this.merit(r, c) : 0;
        if (merit > bestMerit) [best, bestMerit] = [c, merit];
      }
      if (best >= 0) this.exchange(r, best, target[basic[r]]);
      else reached = false;
    }
    for (const k of nonbasic) if (target[k] !== INACTIVE) basis[k] = target[k];
    return reached;
  }

  /** Trades each free nonbasic variable for a constraint that sees it. Those left span the lines of the set. */
  pinFreeVariables(): void {
    const { basic, nonbasic, basis } = this;
    for (let c = 0; c < nonbasic.length; c++) {
      if (basis[nonbasic[c]] !== FREE) continue;
      let best = -1;
      let bestMerit = 0;
      for (let r = 0; r < basic.length; r++) {
        const merit = this.restingSide(basic[r]) === FREE ? 0 : this.merit(r, c);
        if (merit > bestMerit) [best, bestMerit] = [r, merit];
      }
      if (best >= 0) this.exchange(best, c, this.restingSide(basic[best]));
    }
  }

  /** +1 or −1, the way in which nonbasic c can leave its limit; 0 if no edge releases it. */
  heading(c: number): number {
    const k = this.nonbasic[c];
    return this.basis[k] === FREE || this.set.low[k] === this.set.high[k] ? 0 : this.basis[k];
  }

  /** The limit at which nonbasic c is held. */
  heldAt(c: number): number {
    const k = this.nonbasic[c];
    return this.basis[k] === LOW ? this.set.low[k] : this.basis[k] === HIGH ? this.set.high[k] : 0;
  }
}
