import type { NondegeneracyAnswer } from '../../../schemas/nondegeneracy.js';
import { type Child, html } from '../dom.js';
import { formatNumber } from '../format.js';
import { readPlanar } from '../plots/planar.js';
import { Plane } from '../plots/plane.js';
import {
  type Context,
  listSet,
  sideBySide,
  vectorTable,
  type View,
  warningList,
  weightTable,
} from './parts.js';

function picture(
  { independence: { witness } }: NondegeneracyAnswer,
  { fields, names, width }: Context,
): Child {
  const problem = readPlanar(fields);
  if (!problem) return undefined;
  const plane = new Plane(problem, names, witness ? [witness.x] : [], width);
  if (witness) plane.mark(plane.edges('fault', witness.activeSet), plane.degenerateVertex(witness.x));
  return plane.frame.element;
}

const condition = (title: string, { verdict, reason }: { verdict: string; reason: string }) => [
  html('h2', {}, `${title}: ${verdict}`),
  html('p', {}, reason),
];

function atGivenPoint({ atPoint }: NondegeneracyAnswer, { names }: Context): Child[] {
  if (!atPoint) return [];
  const { feasible, activeSet, rank, independent, smallestSingularValue: least } = atPoint;
  const tight = listSet(activeSet, names);
  const nearness = typeof least === 'number' ? `, smallest singular value ${formatNumber(least, 3)}` : '';
  const reason = tight
    ? `Tight there: ${tight} (rank ${rank ?? 'unknown'}${nearness}).`
    : 'No constraint is tight there.';
  const rows = independent === null ? '' : independent ? ', independent' : ', dependent';
  const verdict = (feasible ? 'feasible' : 'not feasible') + rows;
  return condition('At the given x', { verdict, reason });
}

function headline({ nondegenerate }: NondegeneracyAnswer): Omit<View, 'content'> {
  if (nondegenerate === null)
    return { verdict: 'undetermined', summary: 'No fault was found, but no proof either.' };
  return nondegenerate
    ? { verdict: 'nondegenerate', summary: 'Both conditions hold.' }
    : { verdict: 'degenerate', summary: 'A condition fails. A convex problem can be solved all the same.' };
}

export function checkView(answer: NondegeneracyAnswer, context: Context): View {
  const { positiveDefinite, independence } = answer;
  const { witness } = independence;
  const { names } = context;
  return {
    ...headline(answer),
    content: [
      ...warningList(answer.diagnostics.warnings),
      picture(answer, context),
      ...condition('(a) D is positive definite', positiveDefinite),
      positiveDefinite.direction && sideBySide(vectorTable('Direction', positiveDefinite.direction, names)),
      ...condition('(b) The active rows are independent at every feasible point', independence),
      witness &&
        sideBySide(
          vectorTable('Witness', witness.x, names),
          weightTable('Dependent rows', 'Weight', witness.activeSet, witness.dependency, names),
        ),
      ...atGivenPoint(answer, context),
    ],
  };
}
