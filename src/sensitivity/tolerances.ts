// The tolerances of ranges and derivatives, beside those that they share with the path. Each is relative.

/** A multiplier under this share of the gradient's terms is zero: its constraint is tight, but holds nothing back. */
export const WEAK = 1e-11;
/** Rates that miss system (2) by more than this share of its terms are no solution of it. */
export const UNSOLVED = 1e-8;
/** An adjoint multiplier over this share of its system's terms shows that the derivative differs by side. */
export const ONE_SIDED = 1e-9;
/** Rates that feed no ratio test need no refinement once they satisfy system (2) to this share of its terms. */
export const SETTLED_RATES = 1e-12;
