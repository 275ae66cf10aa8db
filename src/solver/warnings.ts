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
