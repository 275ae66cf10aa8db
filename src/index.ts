// The library. Every function is synchronous, keeps nothing between calls, and throws RequestError on bad input.
import type { BatchAnswer } from '../schemas/batch.js';
import type { NondegeneracyAnswer } from '../schemas/nondegeneracy.js';
import type { PathAnswer } from '../schemas/path.js';
import type { SolveAnswer } from '../schemas/solve.js';
import { readBatchRequest } from './input/batch.js';
import { type NondegeneracyInput, readNondegeneracyRequest } from './input/nondegeneracy-request.js';
import { readPathRequest } from './input/path.js';
import { readSolveRequest } from './input/solve.js';
import type { BatchInput, PathInput, SolveInput } from './input/types.js';
import { deadlineOf, type Limits } from './limits.js';
import { scoped } from './linalg/arena.js';
import { checkProblem } from './nondegeneracy/check.js';
import { solvePathOrder } from './path/solve.js';
import { solveCases } from './solver/batch.js';
import { solveProblem } from './solver/solve.js';

export { LimitError, RequestError } from './errors.js';
export type {
  BatchAnswer,
  BatchInput,
  Limits,
  NondegeneracyAnswer,
  NondegeneracyInput,
  PathAnswer,
  PathInput,
  SolveAnswer,
  SolveInput,
};

/** Solves a convex quadratic program, or proves that it has no solution. */
export function solve(request: SolveInput, limits?: Limits): SolveAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const order = readSolveRequest(request);
    return solveProblem(order, deadlineOf(order.options.timeLimitMs, limits, startedAt));
  }, limits?.maxMemoryMb);
}

/** Solves variations of one problem, sharing the work that they have in common. */
export function solveBatch(request: BatchInput, limits?: Limits): BatchAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const { cases, options } = readBatchRequest(request);
    return { results: solveCases(cases, deadlineOf(options.timeLimitMs, limits, startedAt)) };
  }, limits?.maxMemoryMb);
}

/** Decides whether D is positive definite, and whether the tight constraints are independent at every plan. */
export function checkNondegeneracy(request: NondegeneracyInput, limits?: Limits): NondegeneracyAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const task = readNondegeneracyRequest(request);
    return checkProblem(task, deadlineOf(task.options.timeLimitMs, limits, startedAt));
  }, limits?.maxMemoryMb);
}

/** Solves a problem for every value of a parameter that moves its linear term and its limits. */
export function solvePath(request: PathInput, limits?: Limits): PathAnswer {
  const startedAt = performance.now();
  return scoped(() => {
    const order = readPathRequest(request);
    return solvePathOrder(order, deadlineOf(order.options.timeLimitMs, limits, startedAt));
  }, limits?.maxMemoryMb);
}
