// `message`: what happened and what to try, in the caller's names, for every status but optimal.
import type { Gap, PathAnswer } from '../../schemas/path.js';
import type {
  Diagnostics,
  InaccurateAnswer,
  OptimalAnswer,
  SolveAnswer,
  StoppedAnswer,
} from '../../schemas/solve.js';
import { counted } from '../input/wording.js';
import { describeConflict, membersOf } from './conflict.js';
import { describeCurvature, describeRay } from './directions.js';
import { constraintName, listOf, rounded, type Subject } from './phrases.js';
import { describeExhaustion, describeSearch } from './search.js';

const RESCALE = 'Rescale so that the numbers are of like size, or loosen options.tolerance.';

function stopOf(
  status: StoppedAnswer['status'],
  { iterations }: Diagnostics,
): [event: string, option: string] {
  const [limit, option] = status === 'time_limit' ? ['time', 'timeLimitMs'] : ['iteration', 'maxIterations'];
  return [`The ${limit} limit was reached after ${counted(iterations, 'iteration')}`, `options.${option}`];
}

const unproved = (objective: number): string =>
  `x is feasible, with the objective ${rounded(objective)}, but is not proved optimal`;

function describeStop({ status, objective, diagnostics }: StoppedAnswer): string {
  const [event, option] = stopOf(status, diagnostics);
  return objective === undefined
    ? `${event}, before a feasible point was found or ruled out. Raise ${option}, or give a feasible start.x.`
    : `${event}: ${unproved(objective)}. Raise ${option}, or send x back as start.x to go on from it.`;
}

function describeInaccuracy({ objective, diagnostics: { residuals } }: InaccurateAnswer): string {
  if (residuals === null) {
    const point = objective === undefined ? '' : `: ${unproved(objective)}`;
    return `Rounding kept every attempt from reaching an answer that could be proved${point}. ${RESCALE}`;
  }
  const [primal, dual, gap] = [residuals.primal, residuals.dual, residuals.gap].map((value) =>
    rounded(value, 2),
  );
  return `The best point found failed the final check: it misses a constraint by ${primal} and stationarity by ${dual}, with a duality gap of ${gap}. ${RESCALE}`;
}

function describe(subject: Subject, answer: Exclude<SolveAnswer, OptimalAnswer>): string {
  const { choices } = subject;
  switch (answer.status) {
    case 'infeasible':
      return answer.certificate
        ? describeConflict(subject, answer)
        : describeExhaustion(choices!, answer.diagnostics.nodes!);
    case 'unbounded':
      return describeRay(subject, answer.certificate.direction);
    case 'nonconvex':
      return describeCurvature(subject, answer.certificate.direction);
    case 'inaccurate':
      return choices ? describeSearch(subject, choices, answer) : describeInaccuracy(answer);
    default:
      return choices ? describeSearch(subject, choices, answer) : describeStop(answer);
  }
}

function describeGap(subject: Subject, gap: Gap): string {
  const span = `No t in the range has an optimum. From t = ${rounded(gap.from)} to ${rounded(gap.to)}`;
  if (gap.status === 'unbounded') return `${span}: ${describeRay(subject, gap.certificate.direction)}`;
  const members = membersOf(subject.problem, 'crossed' in gap ? gap.crossed : gap.certificate.conflict);
  const names = listOf([...new Set(members.map(({ k }) => k))], (k) => constraintName(subject, k));
  return `${span}, no point meets the limits of ${names}. Relax one, or change the range.`;
}

function describePath(
  subject: Subject,
  { status, breakpoints, gaps, certificate, diagnostics }: PathAnswer,
): string {
  if (certificate) return describeCurvature(subject, certificate.direction);
  const gap = gaps.find((each) => each.status === status);
  if (gap) return describeGap(subject, gap);
  const proved =
    breakpoints.length === 0
      ? 'before an optimum was found at any t'
      : `with the path proved from t = ${breakpoints[0].t} to ${breakpoints.at(-1)!.t} only`;
  if (status !== 'time_limit' && status !== 'iteration_limit')
    return `Rounding stopped the walk, ${proved}. ${RESCALE}`;
  if (diagnostics.warnings.some(({ code }) => code === 'path_cut'))
    return `The answer ran out of room, ${proved}. Ask for the rest as a range of its own.`;
  const [event, option] = stopOf(status, diagnostics);
  return `${event}, ${proved}. Raise ${option}, or ask for a shorter range.`;
}

/** The message goes second, where a person who reads the JSON will see it. */
const withText = <Answer extends { status: string }>(answer: Answer, message: string): Answer =>
  Object.assign({ status: answer.status, message }, answer);

/** Call these inside the arena scope of `subject`. */
export const withMessage = (subject: Subject, answer: SolveAnswer): SolveAnswer =>
  answer.status === 'optimal' ? answer : withText(answer, describe(subject, answer));

export const withPathMessage = (subject: Subject, answer: PathAnswer): PathAnswer =>
  answer.status === 'optimal' ? answer : withText(answer, describePath(subject, answer));
