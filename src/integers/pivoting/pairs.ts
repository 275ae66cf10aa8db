import { f64, type F64, part } from '../../linalg/arena.js';
import type { Problem } from '../../model/problem.js';

/**
 * A value and a multiplier for each constraint, or their rates of change. Of each pair one is independent: the value
 * if the constraint is held, and else the multiplier. The face decides the other.
 */
export class Pairs {
  readonly all: F64;
  /** Ax and then x. */
  readonly values: F64;
  readonly x: F64;
  /** The rows' and then the bounds', which are the reduced costs. */
  readonly multipliers: F64;
  readonly reduced: F64;
  /** ⟨Dx, x⟩. For a column it is also the rate of its own constraint's dependent, and 0 if that is only rounding. */
  curvature = 0;

  constructor({ n, m }: Problem) {
    this.all = f64(2 * (m + n));
    this.values = part(this.all, 0, m + n);
    this.x = part(this.all, m, m + n);
    this.multipliers = part(this.all, m + n, 2 * (m + n));
    this.reduced = part(this.all, 2 * m + n, 2 * (m + n));
  }
}
