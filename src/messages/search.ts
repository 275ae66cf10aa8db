// How a search over whole numbers or nonzeros ended, short of an optimum.
import type { InaccurateAnswer, StoppedAnswer } from '../../schemas/solve.js';
import { counted } from '../input/wording.js';
import type { Choices } from '../model/choices.js';
import { listOf, rounded, type Subject, variableName } from './phrases.js';

type Unproved = StoppedAnswer | InaccurateAnswer;

export function describeExhaustion({ integers, maxNonzeros }: Choices, nodes: number): string {
  const demands = [
    ...(integers.length > 0 ? ['its integers whole'] : []),
    ...(maxNonzeros < Infinity ? [`at most ${counted(maxNonzeros, 'nonzero')}`] : []),
  ];
  const mend = maxNonzeros < Infinity ? 'Raise maxNonzeros, or relax' : 'Relax';
  const lead = nodes > 0 ? `The search was exhausted after ${counted(nodes, 'node')}: no` : 'No';
  return (
    `${lead} point that meets the constraints has ` +
    `${demands.join(' and ')}. ${mend} a constraint, or make rows soft to see which are missed.`
  );
}

function describeBest({ objective, bound }: Unproved): string {
  const proved = bound === undefined ? '' : `, and no choice does better than ${rounded(bound)}`;
  return objective === undefined
    ? `No feasible choice was found or ruled out${proved}.`
    : `x is feasible, with the objective ${rounded(objective)}${proved}.`;
}

/** A search over these may have no end, however long it is given. */
function describeEndless(subject: Subject, { integers }: Choices): string {
  const { m, low, high } = subject.problem;
  const endless = Array.from(integers).filter((j) => high[m + j] - low[m + j] === Infinity);
  if (endless.length === 0) return '';
  const names = listOf(endless, (j) => variableName(subject, j));
  return ` The search may have no end while an integer lacks a bound: give both to ${names}.`;
}

function causeOf({ status, diagnostics }: Unproved): [event: string, mend: string] {
  if (status === 'inaccurate')
    return ['Rounding kept the search from a proof', 'Rescale so that the numbers are of like size'];
  if (status === 'time_limit') return ['The time limit was reached', 'Raise options.timeLimitMs'];
  if (diagnostics.warnings.some(({ code }) => code === 'tree_cut'))
    return ['The search ran out of memory', 'Raise MAX_MEMORY_MB'];
  return ['The limit on nodes or iterations was reached', 'Raise options.maxNodes or options.maxIterations'];
}

export function describeSearch(subject: Subject, choices: Choices, answer: Unproved): string {
  const [event, mend] = causeOf(answer);
  const after = counted(answer.diagnostics.nodes ?? 0, 'node');
  const otherwise = answer.objective === undefined ? 'give a feasible start.x' : 'accept a wider options.gap';
  return `${event} after ${after}. ${describeBest(answer)} ${mend}, or ${otherwise}.${describeEndless(subject, choices)}`;
}
