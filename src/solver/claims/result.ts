// What a solve finds, in the problem's own numbering and sense. The arrays are plain, so they outlive the arena.
import type { Measure } from '../certify/optimum.js';

export interface Optimum {
  readonly status: 'optimal' | 'inaccurate';
  readonly x: number[];
  readonly u: number[];
  /** Every constraint that is tight at x. */
  readonly sides: number[];
  readonly measure: Measure;
  /** Whether those constraints are dependent. `search` decides it, for an optimal point only. */
  degenerate: boolean | null;
}

/** Farkas multipliers. */
export interface Conflict {
  readonly status: 'infeasible';
  readonly weights: number[];
  readonly isIrreducible: boolean;
}

export interface Ray {
  readonly status: 'unbounded';
  readonly x: number[];
  readonly direction: number[];
}

export interface NegativeCurvature {
  readonly status: 'nonconvex';
  readonly direction: number[];
}

export type SolveResult = Optimum | Conflict | Ray | NegativeCurvature;

/** No claim was made. The point, if there is one, is feasible. */
export interface Unfinished {
  readonly status: 'time_limit' | 'iteration_limit' | 'unsolved';
  readonly incumbent?: { x: number[]; objective: number };
}

export const isClaim = (result: SolveResult | undefined): boolean =>
  result !== undefined && result.status !== 'inaccurate';
