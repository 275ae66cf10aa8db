// The solver's tolerances, by owner. Each is relative, on a problem whose variables
// are evenly scaled. They steer the search only: what may be claimed is decided in certify/, with its own.

export const DEFAULT_TOLERANCE = 1e-9;

// The walk.

/** A violation under this share of ‖a‖‖x‖ is rounding, and blocks no step. */
export const SLACK_NOISE = 1e-14;
/** A constraint within this share of ‖a‖‖x‖ of its limit is tight. */
export const TIGHT = 1e-12;
/** Near the origin, slacks are judged as if ‖x‖ were this many times the rounding in the limits. */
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
/** Two multipliers this close are tied. */
export const TIE = 1e-12;
/** Q has made progress when it falls by this share. */
export const PROGRESS = 1e-15;

// The dense faces.

/** A row whose angle with the face's rows has a sine under this depends on them. */
export const DEPENDENT_SINE = 1e-11;
/** The same test in F = A_I D⁻¹ A_Iᵀ, which sees only the square of the sine. */
export const DEPENDENT_PIVOT = 1e-12;
/** With a Cholesky pivot under this share of its diagonal entry, D⁻¹ is too inexact to build faces on. */
export const DEFINITE_PIVOT = 1e-10;
/** What a semidefinite D's diagonal is raised by, so that its faces can be solved as a definite one's are… */
export const PROXIMAL_SHIFT = 1e-7;
/** …and what it is raised by for block pivoting, which cycles where there is little curvature. */
export const PIVOTING_SHIFT = 1e-2;
/** Curvature under this share of ‖D‖ counts as none. */
export const FLAT = 2e-15;
/** A flat direction that must turn by this tangent to be free of the curved ones is sorted again. */
export const ASTRAY = 1e-3;
/** Conjugate gradients search a direction with less curvature than this share of ‖D‖ for a flat part. */
export const NEARLY_FLAT = 1e-10;
/** A weight in a conflict that one move shrinks to this share has reached zero. */
export const CONFLICT_NOISE = 1e-11;

// The starts.

/** A walk from so near the optimum as a crossover ends is lost in rounding if it takes more steps than this. */
export const MAX_FINISHING_STEPS = 100;
/** A start stops caring about violations and wrong signs under this share; the walk sees to them. */
export const START_SLACK = 1e-12;
/** A hint is not started from if it is this many times as far out as any limit. */
export const FARTHEST_HINT = 1e5;
/** In a dependency found through F, a weight under this share of the largest is rounding. */
export const WEIGHT_NOISE = 1e-9;

// Finishing.

/** Rounds of iterative refinement on one face, and corrections that may change the face. */
export const MAX_REFINEMENTS = 4;
export const MAX_CORRECTIONS = 6;
/** A point that passes the final check is not corrected further if a factor takes more multiplications than this. */
export const MAX_OPTIONAL_WORK = 1e9;
/** A multiplier this many times the dual residual keeps its sign through a correction. */
export const FIRM_MULTIPLIER = 1e5;
/** Weights whose rows cancel to this share are worth refining into a certificate. */
export const NEARLY_CANCELLED = 1e-7;
/** An answer with a residual over this is refined once, even if that is within the rounding of its terms. */
export const POLISHED_ABSOLUTE = 1e-10;

// Convexity.

/** Negative eigenvalues of D, at unit diagonal, that the arithmetic itself can produce (per variable). */
export const CONVEX_NOISE = 1e-13;
/** Negative eigenvalues within this share of the largest are put down to rounded data. */
export const ROUNDED_DATA = 1e-5;

// The sparse face. K is its KKT matrix.

/**
 * What is added to each pivot so that the factor exists. A pivot this small costs the next ones ε / SHIFT, so
 * much less would spoil the factor, and much more would slow its refinement.
 */
export const SHIFT = 1e-9;
/** The same, once the factor is in double-double arithmetic. */
export const PRECISE_SHIFT = 1e-13;
/** The shifts on rows and on variables follow the sizes of x and u, up to this ratio. */
export const MAX_IMBALANCE = 1e6;
/** A size under this may be on its way to 0, and counts as this. */
export const MIN_BALANCED = 1e-3;

/** A face brings its residuals to this share of the noise that the walk allows. */
export const NOISE_LEFT = 0.1;
/** A face whose residual is this many times what was asked for needs a better factor. */
export const FACE_EXCESS = 30;
/** A step this many times the residual that it removes is solving for the rounding in a singular K. */
export const MAX_GAIN = 1e13;
/** K maps a null vector to under the first share of its size or, if refinement stalls, the second. */
export const NULL_IMAGE = 1e-15;
export const STALLED_NULL_IMAGE = 1e-13;
/** A walk does not begin on rows this near to dependent: any that it needs will block it, and join then. */
export const NEARLY_DEPENDENT = 1e-8;
/** A vector with under this share in K's null space has none there. */
export const NULL_SHARE = 1e-6;

// The interior-point method.

/** The proximal term, which keeps the interior iterates from running off along a flat direction. */
export const PROXIMITY = 1e-15;
/** An interior step may leave this share of the present infeasibility… */
export const INFEASIBILITY_LEFT = 1e-2;
/** …or as much as would change the duality gap by this many times μ. */
export const ERROR_LEFT = 1;
/** An interior step whose residual is this many times that needs a better factor. */
export const STEP_EXCESS = 10;
/** Relative infeasibility under this is rounding. */
export const INFEASIBILITY_NOISE = 1e-14;
/** Where x or the gradient all but vanishes, residuals are judged against this size. */
export const MIN_SIZE = 1e-6;

/** The central path never quite reaches a solution of 0, and no relative test accepts what is left. Under this it is 0. */
export const VANISHED = 1e-12;

/** The error at which the interior start first tries a face, and the gain after which it tries again. */
export const FIRST_GUESS = 1e-8;
export const NEXT_GUESS = 1e-2;
/** Nothing more can be learnt from an error under this. */
export const LAST_GUESS = 1e-24;
/** A start that stalls under this error is worth walking from. */
export const NEAR = 1e-6;
/** An optimum whose duality gap is above this share of its objective gets a second attempt. */
export const LARGE_GAP = 1e-9;
/** There may be no optimum if x has grown this much… */
export const RUNAWAY = 1e7;
/** …or if the multipliers prove that every feasible point is this many times longer than x. */
export const INFEASIBLE_WITHIN = 1e2;
/** Iterates past this size are given up. */
export const DIVERGED = 1e40;
