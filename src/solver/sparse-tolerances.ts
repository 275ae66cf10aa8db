// The tolerances of the sparse faces and the interior start. Like those of the walk they are relative, on an
// equilibrated problem, and only steer the search.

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

/** The proximal term, which keeps the interior iterates from running off along a flat direction. */
export const PROXIMITY = 1e-15;
/** An interior step may leave this share of the present infeasibility… */
export const INFEASIBILITY_LEFT = 1e-2;
/** …or as much as would change the duality gap by this many times μ. */
export const ERROR_LEFT = 1;
/** An interior step whose residual is this many times that needs a better factor. */
export const STEP_EXCESS = 3;
/** Relative infeasibility under this is rounding. */
export const INFEASIBILITY_NOISE = 1e-14;
/** Where x or the gradient all but vanishes, residuals are judged against this size. */
export const MIN_SIZE = 1e-6;

/** The path never quite reaches a solution of 0, and no relative test accepts what is left. Under this it is 0. */
export const VANISHED = 1e-12;

/** The error at which the interior start first tries a face, and the gain after which it tries again. */
export const FIRST_GUESS = 1e-8;
export const NEXT_GUESS = 1e-2;
/** Nothing more can be learnt from an error under this. */
export const LAST_GUESS = 1e-24;
/** A start that stalls under this error is worth walking from. */
export const NEAR = 1e-6;
/** An optimum whose duality gap is above this share of its objective is sought again, more precisely. */
export const BLURRED = 1e-9;
/** There may be no optimum if x has grown this much… */
export const RUNAWAY = 1e7;
/** …or if the multipliers prove that every plan is this many times longer than x. */
export const INFEASIBLE_WITHIN = 1e2;
/** Iterates past this size are given up. */
export const DIVERGED = 1e40;
