// Runs chosen attempts with no others to fall back on.
import { Deadline } from '#src/deadline.js';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { toAnswer } from '#src/solver/answer.js';
import { prepare, search, settingsOf, SolveContext } from '#src/solver/index.js';
import { ATTEMPTS } from '#src/solver/strategy.js';

export const nameOf = ({ start, system }) =>
  `${start} on ${system.face} (${system.scaling}${system.byConjugateGradients ? ', CG' : ''})`;

export const attemptNamed = (name) => ATTEMPTS.auto.find((attempt) => nameOf(attempt) === name);

/** The answer that `attempts` give by themselves. Its status is 'unsolved' if they find nothing. */
export function solveBy(attempts, request) {
  return scoped(() => {
    const { problem, hint, options } = readSolveRequest(request);
    const deadline = new Deadline(Infinity);
    const context = new SolveContext(problem, settingsOf(problem, options, deadline), hint);
    const result = search(context, prepare(problem, context.method, deadline), attempts);
    const diagnostics = { start: context.start, iterations: context.budget.iterations, warnings: [] };
    return result ? toAnswer(problem, result, diagnostics) : { status: 'unsolved', diagnostics };
  });
}
