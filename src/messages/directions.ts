// The two claims that a direction proves: unbounded, and nonconvex.
import { scoped } from '../linalg/arena.js';
import { leastRitzValue } from '../linalg/lanczos.js';
import { largestDiagonal } from '../linalg/products.js';
import { fromList, normInf } from '../linalg/vector.js';
import { largestFirst, listOf, rounded, type Subject, variableName } from './phrases.js';

export function describeRay(subject: Subject, direction: readonly number[]): string {
  const { m, sense, low } = subject.problem;
  const moving = largestFirst(direction);
  const moves = listOf(moving, (j) => `${variableName(subject, j)} ${direction[j] > 0 ? 'rises' : 'falls'}`);
  const mend = moving.some((j) => low[m + j] === -Infinity)
    ? 'Variables are free unless "lower" is given, so give it (0, if none may be negative), or add the constraint that is missing.'
    : `Add the bound or constraint that is missing, or check that it should be ${sense > 0 ? 'minimised' : 'maximised'}.`;
  return `The objective ${sense > 0 ? 'falls' : 'rises'} without limit as ${moves}. ${mend}`;
}

/** The certificate's own curvature can be far slighter than the worst, so that is sought from there. */
export function describeCurvature(subject: Subject, direction: readonly number[]): string {
  const { D, sense } = subject.problem;
  const least = scoped(() => leastRitzValue(D, fromList(direction)));
  const [shape, beyond, other] =
    sense > 0 ? ['convex', 'below', 'maximize'] : ['concave', 'above', 'minimize'];
  const involved = listOf(largestFirst(direction), (j) => variableName(subject, j));
  const turn = largestDiagonal(D) > 0 ? '' : ` If the sense is wrong, set it to "${other}".`;
  return (
    `The objective is not ${shape}: it curves the wrong way along a direction in ${involved}, and D has an eigenvalue ` +
    `of about ${rounded(sense * least, 3)} or ${beyond}, where its largest entry is ${rounded(normInf(D.values), 3)} in size. ` +
    `If that comes from rounded or estimated data, options.convexify solves with the nearest ${shape} objective.${turn}`
  );
}
