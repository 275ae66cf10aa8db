import type { Warning } from '../../schemas/shapes.js';
import { trustedDigits } from './certify/conditioning.js';
import type { Measure } from './certify/optimum.js';

export const ROUNDED_CURVATURE: Warning = {
  code: 'rounded_curvature',
  message:
    'D has slightly negative eigenvalues, small enough to come from rounded data, and was solved as convex. ' +
    'So x meets the optimality conditions, but another point may be lower along those eigenvectors. ' +
    'Send D with more digits, add a little to its diagonal, or set options.convexify.',
};

export const REDUCIBLE_CONFLICT: Warning = {
  code: 'conflict_not_irreducible',
  message:
    'The certificate is valid, but its conflict may list more constraints than it needs: time, memory or ' +
    'accuracy ran out while it was being reduced.',
};

/** An infinite uncertainty is that of a problem whose data, once rounded, may have no optimum at all. */
export function illConditioned(measure: Measure): Warning {
  const digits = trustedDigits(measure);
  const trusted = digits === 0 ? 'no digit' : `only about ${digits} ${digits === 1 ? 'digit' : 'digits'}`;
  const ray =
    ' It falls along a direction that no constraint stops, and on which D is flat but for its rounding.';
  return {
    code: 'ill_conditioned',
    message:
      `Rounding the data to doubles can itself move this optimum: ${trusted} of the objective can be trusted.` +
      `${measure.uncertainty === Infinity ? ray : ''} Shift the origin near the solution, or rescale so that ` +
      'large terms do not cancel. If D was formed as MᵀM, send M itself in "squares".',
  };
}
