import type { SolveAnswer } from '../../schemas/solve.js';
import { Deadline } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import type { Problem } from '../model/problem.js';
import { analyse, type Analysis } from './strategy.js';
import { type SolveSpec, type Sharing, solveProblem } from './solve.js';
import { MAX_TRACE_NUMBERS } from './active-set/trace.js';

const haveSameMatrices = (a: Problem, b: Problem): boolean => a.D === b.D && a.A === b.A;

/**
 * Solves the cases in order, under one deadline. Neighbours with the same D and A share one analysis and
 * factorisation, and each starts from the face on which the last one ended.
 */
export function solveCases(cases: SolveSpec[], deadline: Deadline): SolveAnswer[] {
  const answers: SolveAnswer[] = [];
  const traceRoom = MAX_TRACE_NUMBERS / cases.length;
  while (answers.length < cases.length) {
    const { problem } = cases[answers.length];
    scoped(() => {
      let analysis: Analysis | undefined;
      const sharing: Sharing = {
        traceRoom,
        analyse: (first, own) => {
          own.check();
          return (analysis ??= analyse(first, own));
        },
      };
      while (answers.length < cases.length && haveSameMatrices(cases[answers.length].problem, problem)) {
        answers.push(solveCase(cases[answers.length], deadline, sharing));
      }
    });
  }
  return answers;
}

function solveCase(order: SolveSpec, deadline: Deadline, sharing: Sharing): SolveAnswer {
  const own = new Deadline(Math.min(order.options.timeLimitMs ?? Infinity, deadline.remainingMs()));
  return solveProblem(order, own, sharing);
}
