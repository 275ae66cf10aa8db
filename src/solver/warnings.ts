import type { Warning } from '../../schemas/shapes.js';

export const ROUNDED_CURVATURE: Warning = {
  code: 'rounded_curvature',
  message:
    'D has slightly negative eigenvalues, small enough to come from rounded data, and was solved as convex. ' +
    'Send D with more digits, or add a little to its diagonal, to remove this warning.',
};

export const REDUCIBLE_CONFLICT: Warning = {
  code: 'conflict_not_irreducible',
  message:
    'The certificate is valid, but its conflict may list more constraints than it needs: time, memory or ' +
    'accuracy ran out while it was being reduced.',
};

export function illConditioned(digits: number): Warning {
  const trusted = digits === 0 ? 'no digit' : `only about ${digits} ${digits === 1 ? 'digit' : 'digits'}`;
  return {
    code: 'ill_conditioned',
    message:
      `Rounding the data to doubles can itself move this optimum: ${trusted} of the objective can be trusted. ` +
      'Shift the origin near the solution, or rescale so that large terms do not cancel.',
  };
}
