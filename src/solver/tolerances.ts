// The tolerances of the walk, its dense faces and its starts. Each is relative, on a problem whose variables
// are evenly scaled. They steer the search only: what may be claimed is decided in certify/, with its own.

export const DEFAULT_TOLERANCE = 1e-9;

/** A violation under this share of ‖a‖‖x‖ is rounding, and blocks no step. */
export const SLACK_NOISE = 1e-14;
/** A constraint within this share of ‖a‖‖x‖ of its limit is tight. */
export const TIGHT = 1e-12;
/** ‖x‖ counts as at least this many times the limits' own rounding: a thousandth of their size. */
export const MIN_EXTENT = 1e10;
/** A multiplier or a slope under this share of the gradient's terms is rounding. */
export const GRADIENT_NOISE = 1e-14;
/** An entry of a vector under this share of the largest is rounding. */
export const ENTRY_NOISE = 1e-13;
/** What refinement leaves of an entry of x that should be 0: the rounding of a rounding. */
export const DUST = 1e-26;
/** Products of rotations leave coordinates so small that their squares underflow. They count as 0. */
export const UNSQUARABLE = 1e-150;
/** The levels of rounding at which a ray or a certificate is cleaned, in turn, until it passes the check. */
export const ENTRY_NOISES = [1e-9, 1e-11, ENTRY_NOISE, 1e-15, 0];
/** A ray that meets constraints only at sines under this is first tried as a proof of unboundedness. */
export const NEAR_PARALLEL_SINE = 1e-9;
/** Two multipliers this close are tied. */
export const TIE = 1e-12;
/** Q has made progress when it falls by this share. */
export const PROGRESS = 1e-15;

/** A row whose angle with the face's rows has a sine under this depends on them. */
export const DEPENDENT_SINE = 1e-11;
/** The same test in F = A_I D⁻¹ A_Iᵀ, which sees only the square of the sine. */
export const DEPENDENT_PIVOT = 1e-12;
/** With a Cholesky pivot under this share of its diagonal entry, D⁻¹ is too inexact to build faces on. */
export const DEFINITE_PIVOT = 1e-10;
/** Curvature under this share of ‖D‖ counts as none. */
export const FLAT = 2e-15;
/** A flat direction that must turn by this tangent to be free of the curved ones is sorted again. */
export const ASTRAY = 1e-3;
/** Conjugate gradients search a direction with less curvature than this share of ‖D‖ for a flat part. */
export const NEARLY_FLAT = 1e-10;
/** A weight in a conflict that one move shrinks to this share has reached zero. */
export const CONFLICT_NOISE = 1e-11;

/** A start stops caring about violations and wrong signs under this share; the walk sees to them. */
export const START_SLACK = 1e-12;
/** The dual start reaches x from the unconstrained minimum, and may be off by this share. */
export const DUAL_ERROR = 1e-7;
/** A hint is not started from if it is this many times as far out as any limit. */
export const FARTHEST_HINT = 1e5;
/** In a dependency found through F, a weight under this share of the largest is rounding. */
export const WEIGHT_NOISE = 1e-9;

/** An optimum must also pass the final check in the solver's own units, at this tolerance. */
export const EVEN_UNITS_ERROR = 1e-6;
/** An answer with residuals under both of these is not refined further. */
export const POLISHED_RELATIVE = 1e-13;
export const POLISHED_ABSOLUTE = 1e-10;

/** Negative eigenvalues of D, at unit diagonal, that the arithmetic itself can produce (per variable). */
export const CONVEX_NOISE = 1e-13;
/** Negative eigenvalues within this share of the largest are put down to rounded data. */
export const ROUNDED_DATA = 1e-5;
