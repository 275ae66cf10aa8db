// The tolerances and thresholds of the terms. Those of the final check are in check.ts.

// By the least eigenvalue of D + MᵀWM, scaled to a unit diagonal. Forming it costs ε over that in x.

/** Above this, too little is lost to be worth a second solve. */
export const WELL_CONDITIONED = 1e-4;
/** Above this, refinement recovers the loss, and small residuals do show that a point is near the optimum. */
export const SAFE_GRAM = 1e-9;

/** A Gram matrix with no more entries than this is cheap, however few the rows of M… */
export const SMALL_GRAM = 40_000;
/** …and so is one with up to this many times the entries that were sent… */
export const GRAM_GROWTH = 4;
/** …or one of a sparse M that takes this many products for each entry. */
export const SPARSE_GRAM_WORK = 32;
/** The most products to spend on a dense QR factorisation of a sparse M. */
export const MAX_SPARSE_QR_WORK = 2e9;

/** Each refinement gains a factor of ε times the condition number, so few are ever of use. */
export const MAX_REFINEMENTS = 6;
/** Refinement ends at a step under this share of x. */
export const SETTLED = 1e-9;

/** In a hint, a residual or a margin under this share of its terms is none. */
export const HINTED_TIE = 1e-9;

/** The most variables that `convexify` changes. Its eigendecomposition cannot be stopped at a time limit. */
export const MAX_CONVEXIFIED = 1000;
/** It takes about this long for each n³, and is not begun if it would pass the time limit by more than a second. */
export const EIGEN_MS = 7e-6;
export const EIGEN_OVERRUN_MS = 1000;

/** A variable crosses its kink once its multiplier is this many times its slope: twice, and a margin for rounding. */
export const PRESSES = 2 + 4e-15;
/** The most changes of side before absolute values are given slacks instead. */
export const MAX_ORTHANTS = 12;
