import type { Deadline } from '../../deadline.js';
import type { F64 } from '../../linalg/arena.js';
import type { Problem, Side, WorkingSet } from '../../model/problem.js';

/**
 * System (2) on a face I that changes one constraint at a time. It is solved for corrections,
 *
 *     D s − A_Iᵀ v = −g,     A_I s = r,
 *
 * so with g = Dx + c − A_Iᵀu and r = b_I − A_I x the paper's pair is (x′, u′) = (x + s, u + v), and solving
 * again from there refines it. A bound counts as a unit row of A_I.
 */
export interface Face {
  /** The face I. Only the face's own methods change it. */
  readonly sides: WorkingSet;
  /** Setting this asks `solve` to pass over any slope along flat directions. */
  ignoreFlatSlope?: boolean;

  /** Moves to the face `sides`, less any constraints that `add` would refuse; equalities take precedence. */
  reset(sides: WorkingSet): void;

  /** Holds constraint k at `side`. A face may refuse one that depends on those it holds: it returns false. */
  add(k: number, side: Side): boolean;

  drop(k: number): void;

  /**
   * Fills s (n entries) and v (m + n entries, 0 off the face) from g (n) and r (m + n, read on the face only).
   * Where the solution is not unique, a small one is wanted.
   *
   * If D is singular, Q may have no minimum on the face. The answer is then 'ray', and s is a direction with
   * Ds = 0, A_I s = 0 and ⟨g, s⟩ < 0. A slope under `noise` per unit of length is rounding, and makes no ray.
   * A face that solves by iteration may stop once its rows are met to within `gapNoise`.
   */
  solve(g: F64, r: F64, s: F64, v: F64, noise: number, gapNoise?: number): 'point' | 'ray';

  /** Whether the rows of A_I are linearly independent: always so, in a face that refuses dependent ones. */
  isIndependent(): boolean;
}

export type FaceType = new (problem: Problem, deadline: Deadline) => Face;
