import { isEquality, type Side, type Sides, type WorkingSet, INACTIVE } from '../../model/problem.js';
import { NEARLY_DEPENDENT } from '../tolerances.js';
import { SparseFace } from './sparse.js';

/**
 * A sparse face that refuses dependent rows. A long walk needs that: with them the multipliers are not unique,
 * so a negative one no longer shows a way down.
 */
export class IndependentSparseFace extends SparseFace {
  override reset(sides: WorkingSet): void {
    const wanted = sides.slice();
    const equalities: number[] = [];
    const others: number[] = [];
    wanted.forEach(
      (side, k) => side !== INACTIVE && (isEquality(this.problem, k) ? equalities : others).push(k),
    );
    this.sides.fill(INACTIVE);
    this.holdIndependent([...equalities, ...others], wanted);
  }

  override add(k: number, side: Side): boolean {
    this.sides[k] = side;
    if (!this.isIndependent()) this.drop(k);
    return this.sides[k] !== INACTIVE;
  }

  /** Tries the constraints all together, and otherwise by halves, so that few dependencies cost few tests. */
  private holdIndependent(constraints: number[], wanted: Sides): void {
    for (const k of constraints) this.sides[k] = wanted[k];
    if (this.isIndependent(NEARLY_DEPENDENT)) return;
    for (const k of constraints) this.drop(k);
    const half = constraints.length >> 1;
    if (half === 0) return;
    this.holdIndependent(constraints.slice(0, half), wanted);
    this.holdIndependent(constraints.slice(half), wanted);
  }
}
