// How far a sum may be from what a claim says of it. Each sum is judged by its own terms, so neither the units of
// the data nor a large number elsewhere can excuse it.

/** A sum that keeps no more than this share of its terms is zero but for the rounding of those terms. */
export const ROUNDING = 32 * Number.EPSILON;

/** Terms count towards the tolerance up to this size, so that at the default no miss is over 1e-6. */
export const MAX_TERMS = 1000;

/** A bound on the rounding in a plain sum of `count` products, as a share of their magnitudes. */
export const plainDoubt = (count: number): number => ((count + 4) * Number.EPSILON) / 2;

/** The miss allowed to a constraint whose terms have the magnitudes `size`, and with its limit `whole`. */
export const allowedMiss = (size: number, whole: number, tolerance: number): number =>
  Math.max(ROUNDING * whole, tolerance * Math.min(size, MAX_TERMS));

export const share = (part: number, whole: number): number => (part === 0 ? 0 : part / whole);
