import type { Warning } from '../../schemas/shapes.js';
import { constraintName, listOf, type Subject } from '../messages/phrases.js';

const noDerivative = (message: string): Warning => ({ code: 'no_derivative', message });
const MAKE_UNIQUE = "A little added to D's diagonal makes it unique.";

export const notUnique = (hasGradient: boolean): Warning =>
  noDerivative(
    hasGradient
      ? `The optimum is not unique, so wᵀx has a derivative only for changes that keep it so. ${MAKE_UNIQUE}`
      : `The optimum is not unique, and neither is wᵀx, so it has no derivative and gradient is left out. ${MAKE_UNIQUE}`,
  );

export const dependentRows = (): Warning =>
  noDerivative(
    'The tight constraints are dependent, so the derivatives with respect to them differ by direction, or do not ' +
      'exist. gradient holds for changes that keep them all tight.',
  );

/** `kinks` are in the numbering of a plain problem of `rows` rows, which may have more than the caller's. */
export function oneSided(subject: Subject, kinks: number[], rows: number): Warning {
  const { n, m } = subject.problem;
  const own = kinks
    .filter((k) => k < m || (k >= rows && k < rows + n))
    .map((k) => (k < m ? k : k - rows + m));
  const phrases = own.length > 0 ? [listOf(own, (k) => constraintName(subject, k))] : [];
  if (own.length < kinks.length) phrases.push('an absolute value or a soft row');
  return noDerivative(
    `The optimum is on the point of leaving the limit of ${phrases.join(', and of ')}, so wᵀx has a kink here. ` +
      'gradient is that of the side on which it stays.',
  );
}

export const repairedD = (): Warning => ({
  code: 'gradient_without_D',
  message: 'options.convexify changed D, so gradient leaves D out. The other derivatives are for the new D.',
});

export const degenerateRanges = (isUnique: boolean): Warning => ({
  code: 'degenerate_ranges',
  message:
    `The optimum is ${isUnique ? 'degenerate' : 'not unique'}, so a range may end at the present value, and a ` +
    'multiplier may be a price in one direction only. Each range holds, but the optimum may outlast it.',
});

export const unfinished = (isOutOfTime: boolean): Warning => ({
  code: 'sensitivity_unfinished',
  message: isOutOfTime
    ? 'The optimum is proved, but time ran out before its gradient or all its ranges were found. Raise options.timeLimitMs.'
    : 'The optimum is proved, but its face is too ill-conditioned to give a gradient or all its ranges. Rescale the problem.',
});
