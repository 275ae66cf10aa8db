// A problem as the caller stated it. All three kinds of term are rows with a cost on missing their limits.
import { f64, type F64 } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import { PreciseSums } from '../linalg/sums.js';
import { copyOf } from '../linalg/vector.js';
import type { Costs, Term } from '../model/costs.js';
import { preciseObjective, preciseValues } from '../model/precise.js';
import type { Problem } from '../model/problem.js';

export interface Model extends Costs {
  readonly problem: Problem;
}

/** A row that is v outside low ≤ M x ≤ high costs linear · v + ½ quadratic · v². */
export interface Penalty {
  readonly M: Matrix;
  readonly low: F64;
  readonly high: F64;
  readonly linear?: F64;
  readonly quadratic?: F64;
}

/** The problem's own rows, then each term of absolutes, then each of squares. Lists in this room follow that order. */
export function penaltiesOf({ problem, soft, absolutes, squares }: Model): Penalty[] {
  const { A, low, high } = problem;
  return [
    { M: A, low, high, linear: soft?.linear, quadratic: soft?.quadratic },
    ...absolutes.map(({ M, y, weights }) => ({ M, low: y, high: y, linear: weights })),
    ...squares.map(({ M, y, weights }) => ({ M, low: y, high: y, quadratic: weights })),
  ];
}

/** The index of the first term of squares among the penalties. */
export const firstSquares = ({ absolutes }: Costs): number => 1 + absolutes.length;

/** The constraints that must hold, in the caller's numbering: a soft row has no limits. */
export function hardProblem({ problem, soft }: Model): Problem {
  if (!soft) return problem;
  const [low, high] = [copyOf(problem.low), copyOf(problem.high)];
  for (let i = 0; i < problem.m; i++) if (soft.isSoft[i]) [low[i], high[i]] = [-Infinity, Infinity];
  return { ...problem, low, high };
}

/** y − M x, rounded once. */
export function shortfall({ M, y }: Pick<Term, 'M' | 'y'>, x: F64): F64 {
  const rest = new PreciseSums(M.rows).addProduct(M, x).add(-1, y).round();
  for (let i = 0; i < rest.length; i++) rest[i] = 0 - rest[i];
  return rest;
}

/** The same model with its origin moved to x. Each new datum is rounded once, after its terms have cancelled. */
export function shifted(model: Model, x: F64): Model {
  const { problem } = model;
  const { heads, tails } = preciseValues(problem, x);
  const [low, high] = [f64(heads.length), f64(heads.length)];
  for (let k = 0; k < heads.length; k++) {
    low[k] = problem.low[k] - heads[k] - tails[k];
    high[k] = problem.high[k] - heads[k] - tails[k];
  }
  const c = new PreciseSums(problem.n).addRows(1, problem.D, x).add(1, problem.c).round();
  const move = (term: Term): Term => ({ ...term, y: shortfall(term, x) });
  return {
    problem: { ...problem, c, constant: preciseObjective(problem, x), low, high },
    squares: model.squares.map(move),
    absolutes: model.absolutes.map(move),
    soft: model.soft,
  };
}
