// The tolerances of the path, beside those that it shares with the solver. Each is relative. They steer the
// walk only: what may be claimed is decided by the solver's final check.

/** A sum that keeps less than this share of its terms is zero. */
export const CANCELLED = 1e-13;
/** Two values of t this close are one. */
export const SAME_T = 1e-13;
/** A step under this share of t leaves t as it is. It is less than SAME_T because such steps can add up. */
export const NEGLIGIBLE_STEP = 4e-15;
/** A rate of change under this share of the largest of its kind is rounding. */
export const RATE_NOISE = 1e-12;
/** Rates that satisfy system (2) to this share of its terms need no refinement. */
export const SETTLED = 1e-15;
/** A row depends on the face if the face's rows match all but this share of it… */
export const DEPENDENT = 1e-10;
/** …and if they leave this share, a second look is needless. */
export const CLEARLY_INDEPENDENT = 1e-3;
/** In a dependency, a weight under this share of the largest is rounding. */
export const WEIGHT_NOISE = 1e-11;
/** A breakpoint whose residual is over this has drifted, and is solved for again. */
export const DRIFT = 1e-14;
