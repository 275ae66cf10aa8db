// What the search is over, and what can be known of it before any node is solved.
import { i8, type I8 } from '../linalg/arena.js';
import { countNonzeros, eachInRow } from '../linalg/matrix.js';
import type { Choices } from '../model/choices.js';
import type { Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { ROUNDING } from '../solver/index.js';
import { hardProblem, type Model } from '../terms/index.js';
import type { Node } from './node.js';
import { IMPLIED_SLACK } from './tolerances.js';

export interface Space extends Choices {
  readonly spec: SolveSpec;
  readonly model: Model;
  /** The constraints that must hold. */
  readonly hard: Problem;
  readonly isInteger: I8;
}

export function spaceOf(spec: SolveSpec, choices: Choices): Space {
  const model = { problem: spec.problem, squares: [], absolutes: [], ...spec.costs };
  const isInteger = i8(spec.problem.n);
  for (const j of choices.integers) isInteger[j] = 1;
  return { ...choices, spec, model, hard: hardProblem(model), isInteger };
}

/** The greatest whole number that `limit` allows, for a caller who got 3 as 0.3 / 0.1 too. */
function floorOf(limit: number): number {
  const nearest = Math.round(limit);
  return (Math.abs(nearest - limit) <= ROUNDING * Math.abs(limit) ? nearest : Math.floor(limit)) + 0;
}

/** Gives the root the caller's bounds, those of integers rounded inwards. False if that leaves one no value. */
export function fillRoot(root: Node, { hard: { n, m, low, high }, isInteger }: Space): boolean {
  for (let j = 0; j < n; j++) {
    root.lower[j] = isInteger[j] ? 0 - floorOf(-low[m + j]) : low[m + j];
    root.upper[j] = isInteger[j] ? floorOf(high[m + j]) : high[m + j];
    if (root.lower[j] > root.upper[j]) return false;
  }
  return true;
}

/** The greatest common divisor. Remainders of doubles are exact, so it is right for fractions too. */
function commonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

/** What every value of a sum is a multiple of, or 0 if it has a continuous variable or no term. */
function stepOf(eachTerm: (visit: (j: number, value: number) => void) => void, isInteger: I8): number {
  let [step, isWhole] = [0, true];
  eachTerm((j, value) => {
    isWhole &&= isInteger[j] === 1 || value === 0;
    if (isWhole) step = commonDivisor(value, step);
  });
  return isWhole ? step : 0;
}

/** Whether a row has no value between its limits, as with 2x + 4y = 1. Branching might never find that out. */
export function hasEmptyRow({ hard: { m, A, low, high }, isInteger }: Space): boolean {
  for (let i = 0; i < m; i++) {
    if (high[i] - low[i] === Infinity) continue;
    const step = stepOf((visit) => eachInRow(A, i, visit), isInteger);
    // A far smaller step comes from decimals that doubles cannot hold.
    const slack = IMPLIED_SLACK * Math.max(1, Math.abs(low[i]), Math.abs(high[i]));
    if (step > slack && step * Math.ceil((low[i] - slack) / step) > high[i] + slack) return true;
  }
  return false;
}

/** The least by which the objectives of two choices can differ, or 0. */
export function objectiveStep({ spec: { problem, costs }, isInteger }: Space): number {
  if (costs || countNonzeros(problem.D) > 0) return 0;
  return stepOf((visit) => problem.c.forEach((value, j) => visit(j, value)), isInteger);
}
