// Whether doubles can settle a problem's objective at all.
import type { Measure } from './optimum.js';

/** An optimal objective is right to this share of itself. */
const OBJECTIVE_ERROR = 1e-6;
/** An objective within this many times its uncertainty may be 0, of which no share can be asked… */
const MAY_BE_ZERO = 100;
/** …so there the uncertainty itself is held to this. */
const ZERO_ERROR = 1e-4;

export function isIllConditioned({ objective, uncertainty }: Measure): boolean {
  const size = Math.abs(objective);
  return (
    uncertainty > OBJECTIVE_ERROR * size && (size > MAY_BE_ZERO * uncertainty || uncertainty > ZERO_ERROR)
  );
}

export const trustedDigits = ({ objective, uncertainty }: Measure): number =>
  Math.max(0, Math.floor(Math.log10(Math.abs(objective) / uncertainty)));
