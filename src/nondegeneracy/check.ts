// One check, from a request that has been read to its answer.
import type { Independence, NondegeneracyAnswer } from '../../schemas/nondegeneracy.js';
import type { Deadline } from '../deadline.js';
import { borrowing } from '../heap.js';
import type { NondegeneracySpec } from '../model/spec.js';
import { scoped } from '../linalg/arena.js';
import { describePoint } from './at-point.js';
import { withoutCosts } from './costs.js';
import { attempt, type Settings, shareOf, Spent } from './effort.js';
import { decimalMatrix } from './exact/matrix.js';
import { decideIndependence } from './independence.js';
import { polyhedronOf } from './polyhedron.js';
import { decideDefiniteness } from './positive-definite.js';
import { shortOf, Wording } from './reasons.js';
import { DEFAULT_TOLERANCE } from './tolerances.js';

/** The time that (a) and the caller's point get however short the limit, which is there for the search. */
const GRACE_MS = 100;

/** Call it inside an arena scope. Without `shortcuts`, (b) is decided by listing the vertices alone. */
export function checkProblem(
  given: NondegeneracySpec,
  deadline: Deadline,
  shortcuts = true,
): NondegeneracyAnswer {
  const spec = withoutCosts(given, shareOf(deadline, 1, GRACE_MS));
  const { problem, options, names, warnings, x } = spec;
  const exact = options.exact ?? false;
  const tolerance = exact ? 0 : (options.tolerance ?? DEFAULT_TOLERANCE);
  const half = (): Settings => ({ tolerance, deadline: shareOf(deadline, 1 / 2, GRACE_MS) });
  const wording = new Wording(problem, names);

  // MᵀWM is rounded, so no verdict on it could be exact.
  const ofD = exact && spec.costs?.squares.length ? DEFAULT_TOLERANCE : tolerance;
  const positiveDefinite = scoped(() => decideDefiniteness(spec, wording, { ...half(), tolerance: ofD }));
  const set = attempt(() =>
    polyhedronOf(decimalMatrix(problem.A, spec.terms.A, half().deadline), problem.low, problem.high),
  );
  const atPoint =
    x &&
    (set instanceof Spent
      ? set
      : attempt(() => borrowing(() => scoped(() => describePoint(problem, set, x, half())))));
  if (atPoint instanceof Spent) {
    warnings.push({ code: 'point_omitted', message: `${shortOf(atPoint)} before x could be examined.` });
  }
  const independence: Independence =
    set instanceof Spent
      ? { verdict: 'undetermined', reason: wording.spent(set, 0), feasible: null, verticesVisited: 0 }
      : decideIndependence(set, { problem, wording, x, shortcuts }, { tolerance, deadline });

  const verdicts = [positiveDefinite.verdict, independence.verdict];
  return {
    nondegenerate: verdicts.includes('fails') ? false : verdicts.includes('undetermined') ? null : true,
    positiveDefinite,
    independence,
    ...(atPoint && !(atPoint instanceof Spent) && { atPoint }),
    diagnostics: { exact, timeMs: deadline.elapsedMs(), warnings },
    ...(names && { names }),
  };
}
