// What the check makes of a problem's terms: squares are curvature, and soft rows are not constraints.
import type { Warning } from '../../schemas/shapes.js';
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { LimitError, RequestError } from '../errors.js';
import { addGrams } from '../linalg/gram.js';
import { normInf } from '../linalg/vector.js';
import type { Costs } from '../model/costs.js';
import type { NondegeneracySpec } from '../model/spec.js';
import { hardProblem } from '../terms/index.js';

function describeUse({ squares, absolutes, soft }: Costs, exact = false): Warning {
  const uses = [
    squares.length > 0 && 'D stands for D + MᵀWM, with the squares in it.',
    squares.length > 0 &&
      exact &&
      'That sum is rounded, so its definiteness is judged at the default tolerance.',
    soft && 'Soft rows are costs, so they are not among the constraints.',
    absolutes.length > 0 && 'The absolutes have no curvature and are not constraints, so they are left out.',
  ];
  return { code: 'terms_restated', message: uses.filter(Boolean).join(' ') };
}

export function withoutCosts(spec: NondegeneracySpec, deadline: Deadline): NondegeneracySpec {
  const { problem, costs, options, warnings } = spec;
  if (!costs) return spec;
  const D = untilLimit(() => addGrams(problem.D, costs.squares, deadline));
  if (D instanceof LimitReached) {
    const message = 'The time limit passed while the squares were added to D. Raise it, or send fewer rows.';
    throw new LimitError('size_limit', message, '/squares');
  }
  if (!Number.isFinite(normInf(D.values)))
    throw new RequestError('invalid_number', 'In D + MᵀWM a sum overflows. Rescale the squares.', '/squares');
  warnings.push(describeUse(costs, options.exact));
  const terms = D === problem.D ? spec.terms : { A: spec.terms.A };
  // D and c are not the whole objective, so their unconstrained minimum is no bound on it.
  return { ...spec, problem: { ...hardProblem({ problem, ...costs }), D }, terms, hasC: false };
}
