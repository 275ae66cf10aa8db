// The library. Every function is synchronous and throws RequestError on bad input. Only `prepare` keeps anything.
import type { BatchAnswer } from '../schemas/batch.js';
import type { NondegeneracyAnswer } from '../schemas/nondegeneracy.js';
import type { PathAnswer } from '../schemas/path.js';
import type { Progress } from '../schemas/progress.js';
import type { SolveAnswer } from '../schemas/solve.js';
import { answerNext, answerOnce } from './answers.js';
import { readBatchRequest } from './input/batch.js';
import { type NondegeneracyInput, readNondegeneracyRequest } from './input/nondegeneracy-request.js';
import { readPathRequest } from './input/path.js';
import { readSolveRequest } from './input/solve.js';
import type { BatchInput, PathInput, SolveInput } from './input/types.js';
import { deadlineOf, type Limits } from './limits.js';
import { scoped } from './linalg/arena.js';
import { withPathMessage } from './messages/index.js';
import { checkProblem } from './nondegeneracy/check.js';
import { solveStatedPath } from './path/stated.js';
import { PreparedProblem } from './prepared.js';
import { solveCases } from './terms/index.js';

export { LimitError, RequestError } from './errors.js';
export type {
  BatchAnswer,
  BatchInput,
  Limits,
  NondegeneracyAnswer,
  NondegeneracyInput,
  PathAnswer,
  PathInput,
  PreparedProblem,
  Progress,
  SolveAnswer,
  SolveInput,
};

/** Solves a convex quadratic program, or proves that it has no solution. */
export function solve(request: SolveInput, limits?: Limits): SolveAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const spec = readSolveRequest(request);
    return answerOnce(spec, deadlineOf(spec.options.timeLimitMs, limits, startedAt));
  }, limits?.maxMemoryMb);
}

/** Reads and factorises a problem once, for control loops and sweeps that solve it again with other data. */
export function prepare(request: SolveInput, limits?: Limits): PreparedProblem {
  return new PreparedProblem(request, limits);
}

/** Solves variations of one problem, sharing the work that they have in common. */
export function solveBatch(request: BatchInput, limits?: Limits): BatchAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const { cases, options } = readBatchRequest(request);
    return { results: solveCases(cases, deadlineOf(options.timeLimitMs, limits, startedAt), answerNext) };
  }, limits?.maxMemoryMb);
}

/** Decides whether D is positive definite, and whether the tight constraints are independent at every feasible point. */
export function checkNondegeneracy(request: NondegeneracyInput, limits?: Limits): NondegeneracyAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const spec = readNondegeneracyRequest(request);
    return checkProblem(spec, deadlineOf(spec.options.timeLimitMs, limits, startedAt));
  }, limits?.maxMemoryMb);
}

/** Solves a problem for every value of a parameter that moves its linear term and its limits. */
export function solvePath(request: PathInput, limits?: Limits): PathAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const spec = readPathRequest(request);
    return withPathMessage(
      spec,
      solveStatedPath(spec, deadlineOf(spec.options.timeLimitMs, limits, startedAt)),
    );
  }, limits?.maxMemoryMb);
}
