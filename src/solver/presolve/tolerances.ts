// Presolve's thresholds. They steer it only: what it restores still has to pass the final check.
import { ROUNDING } from '../certify/allowance.js';

/** A sum that keeps under this share of its terms is 0. It leaves the solver most of what the check calls rounding. */
export const CANCELLED = ROUNDING / 4;
/** Data that is infeasible within the tolerance is still solved, so a conflict must exceed it this many times… */
export const CLEAR_CONFLICT = 100;
/** …and exceed this too, since the final check takes a smaller limit for a computed 0. */
export const MIN_CONFLICT = 1e-10;
/** Substitution may multiply or divide a column by this much in all. Its rounding grows in proportion. */
export const MAX_GROWTH = 1e3;
/** Both columns of a doubleton are copied to the log, so together they may have only this many entries. */
export const MAX_MERGED_ENTRIES = 100;
/** A propagated bound must gain this share of its size or range, or a cycle of rows would tighten it for ever. */
export const MIN_TIGHTENING = 0.05;
/** A propagated bound past this has lost the digits that a conflict would need. */
export const MAX_PROPAGATED = 1e9;

/** Presolve begins if this share of the rows and columns can be seen at a glance to go… */
export const MIN_CANDIDATES = 1 / 64;
/** …and the smaller problem is solved if it has lost this share of the rows, columns and entries. */
export const MIN_GAIN = 0.05;
/** The most work, in passes over the matrix, for the reductions and for propagation. */
export const REDUCTION_PASSES = 30;
export const PROPAGATION_PASSES = 3;

/** a + b, or 0 if that is only their rounding. */
export const sumOrZero = (a: number, b: number): number =>
  Math.abs(a + b) < CANCELLED * Math.abs(b) ? 0 : a + b;
