// Which of two results to keep.
import { ROUNDING } from '../certify/allowance.js';
import { isIllConditioned } from '../certify/conditioning.js';
import type { Measure } from '../certify/optimum.js';
import { LARGE_GAP } from '../tolerances.js';
import type { Optimum, SolveResult } from './result.js';

export const backwardError = ({ measure }: { measure: Measure }): number =>
  Math.max(measure.primalError, measure.dualError);

/** Whether it is the exact optimum of data that differ from the caller's by their rounding at most. */
export const isExact = (result: Optimum): boolean =>
  result.status === 'optimal' && backwardError(result) <= ROUNDING;

const relativeGap = ({ measure }: Optimum): number =>
  measure.residuals.gap / Math.max(1, Math.abs(measure.objective));

/** As it is when rounding has carried x far along a flat direction, or u along a dependency. */
export const isDoubtful = (result: Optimum): boolean =>
  relativeGap(result) > LARGE_GAP || isIllConditioned(result.measure);

export function isBetter(fresh: SolveResult, old: SolveResult): boolean {
  if (!('measure' in old)) return false;
  // Data that is infeasible within the tolerance is still solved.
  if (!('measure' in fresh)) return fresh.status !== 'infeasible' || old.status !== 'optimal';
  if (fresh.status !== old.status) return fresh.status === 'optimal';
  if (fresh.status === 'inaccurate') return distance(fresh) < distance(old);
  if (isExact(fresh) !== isExact(old)) return isExact(fresh);
  return isExact(fresh)
    ? fresh.measure.uncertainty < old.measure.uncertainty
    : distance(fresh) < distance(old);
}

/** A componentwise error stops at 1 when one small entry is all wrong, so the gap must tell such points apart. */
const distance = (result: Optimum): number =>
  result.measure.primalError + result.measure.dualError + relativeGap(result);
