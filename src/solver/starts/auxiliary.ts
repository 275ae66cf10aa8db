// Problems that the interior start solves on behalf of another.
import { f64 } from '../../linalg/arena.js';
import {
  countNonzeros,
  eachInRow,
  type Matrix,
  sparseMatrix,
  type SparseMatrix,
} from '../../linalg/matrix.js';
import type { Problem } from '../../model/problem.js';

/**
 * Minimise ⟨c, d⟩ subject to Dd = 0, −1 ≤ d ≤ 1, and no constraint stopping d. This always has an optimum, and Q
 * is unbounded on a nonempty Ω exactly when that is below 0.
 */
export function poseRecession(problem: Problem): Problem {
  const { n, m } = problem;
  const [low, high] = [f64(m + 2 * n), f64(m + 2 * n)];
  for (let k = 0; k < m + n; k++) {
    const [to, reach] = k < m ? [k, Infinity] : [k + n, 1];
    if (problem.low[k] === -Infinity) low[to] = -reach;
    if (problem.high[k] === Infinity) high[to] = reach;
  }
  return { ...problem, m: m + n, D: sparseMatrix(n, n, 0), A: stack(problem.A, problem.D), low, high };
}

function stack(upper: Matrix, lower: Matrix): SparseMatrix {
  const M = sparseMatrix(upper.rows + lower.rows, upper.cols, countNonzeros(upper) + countNonzeros(lower));
  let p = 0;
  const append = (j: number, value: number): void => {
    M.indices[p] = j;
    M.values[p++] = value;
  };
  for (let i = 0; i < M.rows; M.starts[++i] = p) {
    if (i < upper.rows) eachInRow(upper, i, append);
    else eachInRow(lower, i - upper.rows, append);
  }
  return M;
}
