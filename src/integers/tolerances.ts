// Every threshold of the search, with its reason.
import { ROUNDING } from '../solver/index.js';

export const DEFAULT_GAP = 1e-6;

/** Objectives are known no better than this share, so a smaller `options.gap` could never be closed. */
export const LEAST_GAP = 1e-10;

/**
 * A share of an objective of 0 is no gap at all. So a bound that ties with the best point but for its own rounding
 * counts as reaching it, provided that the rounding is no larger than this.
 */
export const MAX_TIE = 1e-9;

/** A value this near a whole number is tried as one before it is branched on. It is never taken for one. */
export const NEARLY_WHOLE = 1e-6;

/** A limit that is worked out from others is widened by this share of its terms, so that rounding cuts off nothing. */
export const IMPLIED_SLACK = 1e-9;

/** A point that meets the constraints to this tolerance needs no solve to be the best so far. */
export const EVIDENTLY_FEASIBLE = 1e-12;

/** A diagonal that is taken out of D is smaller by this share than one that was factorised, for rounding. */
export const DIAGONAL_MARGIN = 1e-8;

// The rest are for the pivoting method, whose data are scaled to about 1. They decide its speed only, except for
// the last two, which its bounds rest on.

/** A constraint that is missed by less than this, or this share of its value, is met. */
export const PRIMAL_SLACK = 1e-10;

/** A multiplier may have the wrong sign by this share of the largest gradient. */
export const DUAL_SLACK = 1e-13;

/** A rate under this share of the largest in its column is too small a pivot. */
export const LEAST_PIVOT = 1e-9;

/** Two ways to work out a curvature that is real agree to this share. */
export const AGREEMENT = 0.01;

/** A curvature under this, for a step of length 1 and with D's largest entry at 1, is pivoted on only if it must be. */
export const FLAT = 1e-11;

/** On the way to a known face, a single pivot must be this share of the best partner for a double one. */
export const SINGLE_PIVOT = 0.01;

/** An entry under this share of the largest in its vector is rounding, and would only spoil sparsity. */
export const DUST = 1e-14;

/** Ties are broken by shifts of about this size, which the end of the solve takes back. */
export const PERTURBATION = 1e-7;

/** An inverse that leaves a larger share of a residual than this is built again. */
export const DRIFT = 1e-7;

/** A point whose objective is within this share of its terms of its bound is the node's optimum. */
export const SETTLED = 1e-10;

/**
 * A reduced cost that points at an absent bound is 0 if it is under this share of the terms in its gradient. The
 * final check allows ten times as much.
 */
export const STATIONARY = 1e-10;

/** So is one under this share of its multipliers' terms, which may cancel and so count for their rounding only. */
export const CANCELLED = 4 * ROUNDING;
