import { f64, type F64, type I8 } from '../linalg/arena.js';
import { identity, type Matrix } from '../linalg/matrix.js';

/**
 * Minimise ½⟨Dx, x⟩ + ⟨c, x⟩ + constant subject to low ≤ (Ax, x) ≤ high, with every array in the arena.
 *
 * Constraints are numbered once for all: k < m is row k of A, and k ≥ m is the bound on variable k − m.
 * One with low = high is an equality, wherever the caller wrote it.
 */
export interface Problem {
  readonly n: number;
  readonly m: number;
  /** How many of A's rows are the caller's `A`; the rest are the caller's `Aeq`. */
  readonly inequalities: number;
  /** −1 if the caller maximises: D, c and constant are then the negatives of the caller's. */
  readonly sense: 1 | -1;
  /** Exactly symmetric, with both triangles stored. A linear program has a sparse D with no entries. */
  readonly D: Matrix;
  readonly c: F64;
  readonly constant: number;
  readonly A: Matrix;
  /** m + n limits each, infinite where absent, with low ≤ high, low < ∞ and high > −∞. */
  readonly low: F64;
  readonly high: F64;
}

/** The limit at which a constraint is held. An equality is held at LOW. */
export const LOW = 1;
export const HIGH = -1;
export const INACTIVE = 0;
export type Side = typeof LOW | typeof HIGH;

/** A set of constraints: LOW, HIGH or INACTIVE for each of the m + n. */
export type Sides = Int8Array;
/** The same in the arena: the constraints that the solver holds as equalities. */
export type WorkingSet = I8;

export const isEquality = ({ low, high }: Problem, k: number): boolean => low[k] === high[k];

/** The limit of constraint k on the given side. */
export const limitAt = ({ low, high }: Problem, k: number, side: number): number =>
  side === HIGH ? high[k] : low[k];

/** Minimise ½‖x‖² on the same feasible set. */
export const nearestPointProblem = (problem: Problem): Problem => ({
  ...problem,
  D: identity(problem.n),
  c: f64(problem.n),
});

/** Where the caller suggests that the walk begin. It is never trusted. */
export interface Hint {
  readonly x?: F64;
  /** Multipliers, 0 off `sides`. */
  readonly u?: F64;
  readonly sides?: WorkingSet;
}
