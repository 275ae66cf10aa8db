// Proofs of (b) rest on error bounds. The other numbers here decide what is tried first, and what counts as
// a tie when the caller has not asked for `exact`.

/** Twice the relative error of one rounding, or of reading a decimal as a double. */
export const EPSILON = Number.EPSILON;

/** Makes up for the roundings in an error bound's own computation. */
export const INFLATE = 1 + 2 ** -40;

/** Within 1/RANGE to RANGE, products of the data cannot underflow, as the error bounds assume. */
export const RANGE = 1e100;

/** The default for `options.tolerance`: a slack this small beside its row's terms is a tie. */
export const DEFAULT_TOLERANCE = 1e-9;

/** Where an error bound has grown useless, a scaled number above this is guessed not to be noise. */
export const NOISE = 1e-8;

/** An edge on which two constraints block within this ratio of each other is followed first. */
export const CLOSE_RACE = 1 + 1e-7;

/** Computed data has numbers this small, in themselves and beside the point, where zeros were meant. */
export const COMPUTED_ZERO = 1e-12;

/** A curvature this small beside its terms is zero but for rounding. */
export const FLAT = 8 * EPSILON;

/**
 * Rounding in a factorisation of order n moves an eigenvalue by n² × EPSILON at the very worst, and by far
 * less in practice. Without `exact`, the margin asked of D stops growing here, at about n = 200.
 */
export const WIDEST_MARGIN = 1e-11;
