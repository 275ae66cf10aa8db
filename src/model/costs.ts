import type { F64, I8 } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Hint } from './problem.js';

/** Weighted residuals M x − y. No weight is negative. */
export interface Term {
  readonly M: Matrix;
  readonly y: F64;
  readonly weights: F64;
}

/** An entry for each of the problem's m rows. A hard row has 0 in all three. */
export interface Soft {
  readonly isSoft: I8;
  readonly linear: F64;
  readonly quadratic: F64;
}

/** What is added to a Problem's objective. That is always minimised, so these do not depend on its sense. */
export interface Costs {
  readonly squares: readonly Term[];
  readonly absolutes: readonly Term[];
  readonly soft?: Soft;
}

export interface CostHint extends Hint {
  /** The multipliers of the absolutes' rows, term after term. */
  readonly absolutes?: F64;
}

export const countRows = (terms: readonly Term[]): number => terms.reduce((sum, { M }) => sum + M.rows, 0);
