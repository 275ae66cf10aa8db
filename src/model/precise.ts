// A problem's sums in double-double arithmetic, for where their terms cancel.
import { type F64, tail } from '../linalg/arena.js';
import { PreciseSums } from '../linalg/sums.js';
import type { Problem } from './problem.js';

/** The value of each constraint, Ax and then x, rounded. */
export function preciseValues({ n, m, A }: Problem, x: F64): PreciseSums {
  const sums = new PreciseSums(m + n).addProduct(A, x).add(1, x, m);
  sums.round();
  return sums;
}

/** Adds sign × the constraints' rows under the weights u. */
export const addWeightedRows = (sums: PreciseSums, sign: 1 | -1, { m, A }: Problem, u: F64): PreciseSums =>
  sums.addRows(sign, A, u).add(sign, tail(u, m));

/** Dx + c − Aᵀu */
export function preciseDualResidual(problem: Problem, x: F64, u: F64): F64 {
  const gradient = new PreciseSums(problem.n).addRows(1, problem.D, x).add(1, problem.c);
  return addWeightedRows(gradient, -1, problem, u).round();
}

/** ½⟨Dx, x⟩ + ⟨c, x⟩ + constant */
export function preciseObjective({ n, D, c, constant }: Problem, x: F64): number {
  const slopes = new PreciseSums(n).addRows(1, D, x).add(2, c);
  const twice = new PreciseSums(1);
  twice.heads[0] = 2 * constant;
  return twice.addDot(x, slopes.round()).addDot(x, slopes.tails).round()[0] / 2;
}
