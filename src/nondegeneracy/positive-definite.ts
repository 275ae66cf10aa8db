// The answer on condition (a): the verdict, and the figures that go with it.
import type { PositiveDefinite } from '../../schemas/nondegeneracy.js';
import type { Deadline } from '../deadline.js';
import { borrowing } from '../heap.js';
import type { NondegeneracySpec } from '../model/spec.js';
import { f64, scoped } from '../linalg/arena.js';
import { sparseMatrix } from '../linalg/matrix.js';
import { toList } from '../model/present.js';
import type { Problem } from '../model/problem.js';
import { solveSpec } from '../solver/index.js';
import { findFlaw, type Flaw } from './definiteness.js';
import { attempt, type Settings, Spent } from './effort.js';
import { decimalMatrix } from './exact/matrix.js';
import { shortOf, type Wording } from './reasons.js';
import { eigenvalueRange, MAX_ORDER } from './spectrum.js';

export function decideDefiniteness(
  spec: NondegeneracySpec,
  wording: Wording,
  settings: Settings,
): PositiveDefinite {
  const { problem, terms } = spec;
  const { deadline } = settings;
  const matrix = problem.sense > 0 ? 'D' : '−D';
  const flaw = attempt(() =>
    borrowing(() =>
      scoped(() => findFlaw(terms.D ? decimalMatrix(problem.D, terms.D, deadline) : problem.D, settings)),
    ),
  );
  if (flaw instanceof Spent) {
    return {
      verdict: 'undetermined',
      reason: `${shortOf(flaw)} before ${matrix} could be factorised. Raise it.`,
    };
  }
  const figures = eigenvalueFigures(spec, !flaw, deadline);
  if (flaw) {
    return {
      verdict: 'fails',
      reason: explain(flaw, matrix, wording),
      ...figures,
      direction: toList(flaw.direction),
    };
  }
  const reason = `${matrix} is positive definite, so the problem has one solution if it has a feasible point.`;
  return { verdict: 'holds', reason, ...figures, ...boundFigure(spec, deadline) };
}

function explain({ direction, flat }: Flaw, matrix: string, wording: Wording): string {
  const moved = [...direction.keys()].filter((j) => direction[j] !== 0);
  const along = `along the direction, which moves ${wording.list(moved, (j) => wording.variable(j))}`;
  return flat
    ? `${matrix} has no curvature ${along}, so a solution may not exist or be unique. Add a little to the diagonal of ${matrix} there.`
    : `${matrix} has negative curvature ${along}. Check the signs in D, and the sense.`;
}

function eigenvalueFigures({ problem, warnings }: NondegeneracySpec, definite: boolean, deadline: Deadline) {
  const [smallest, largest] = eigenvalueRange(problem.D, definite, deadline) ?? [NaN, NaN];
  if (Number.isFinite(smallest)) {
    const conditionNumber = largest / smallest;
    return {
      minEigenvalue: smallest + 0,
      ...(definite && Number.isFinite(conditionNumber) && { conditionNumber }),
    };
  }
  warnings.push({
    code: 'eigenvalues_omitted',
    message: `Eigenvalues are given for a diagonal D, or for up to ${MAX_ORDER} variables when time and precision allow. The verdict does not depend on them.`,
  });
  return {};
}

/** Inequality (3) of the paper: the objective's optimum with no constraints. */
function boundFigure({ problem, hasC, warnings }: NondegeneracySpec, deadline: Deadline) {
  if (!hasC) return {};
  const answer = attempt(() =>
    scoped(() => solveSpec({ problem: unconstrained(problem), options: {}, warnings: [] }, deadline).answer),
  );
  if (!(answer instanceof Spent) && answer.status === 'optimal') {
    return problem.sense > 0 ? { lowerBound: answer.objective } : { upperBound: answer.objective };
  }
  warnings.push({
    code: 'bound_omitted',
    message: 'The bound on the objective could not be computed accurately within the limits.',
  });
  return {};
}

function unconstrained(problem: Problem): Problem {
  const { n } = problem;
  const [low, high] = [f64(n).fill(-Infinity), f64(n).fill(Infinity)];
  return { ...problem, m: 0, inequalities: 0, A: sparseMatrix(0, n, 0), low, high };
}
