// A feasible point, or a proof that there is none, from a linear program whose own feasible point is known:
//
//     minimise t   subject to   low ≤ (Ax + t·shift, x) ≤ high,   t ≥ 0,
//
// where `shift` carries the rows that a given point violates back within their limits. If t reaches 0, x is
// feasible. If not, the multipliers are a Farkas certificate.
import { f64, type F64 } from '../../linalg/arena.js';
import { denseMatrix, type Matrix, sparseMatrix } from '../../linalg/matrix.js';
import { normInf } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import type { Iterate } from '../active-set/iterate.js';

/** The linear program and that point. Its constraints are numbered as the problem's, with t's bound last. */
export interface PhaseOne {
  problem: Problem;
  point: F64;
}

/** Moves `at.x` within its bounds. Returns nothing if it is then feasible. */
export function posePhaseOne(at: Iterate): PhaseOne | undefined {
  const { problem, x } = at;
  const { n, m } = problem;
  for (let j = 0; j < n; j++) x[j] += at.shortfall(m + j);
  at.evaluate();
  const shift = findShift(at);
  const t = normInf(shift);
  if (t === 0) return undefined;
  for (let i = 0; i < m; i++) shift[i] /= t;
  const c = f64(n + 1);
  c[n] = 1;
  return {
    problem: {
      ...problem,
      n: n + 1,
      D: sparseMatrix(n + 1, n + 1, 0),
      c,
      constant: 0,
      A: withColumn(problem.A, shift),
      low: withEntry(problem.low, 0),
      high: withEntry(problem.high, Infinity),
    },
    point: withEntry(x, t),
  };
}

/** Carries a violated row as far inside as it was outside, so that the walk does not start with all of them tight. */
function findShift(at: Iterate): F64 {
  const { m, low, high } = at.problem;
  const noise = at.negligible();
  const shift = f64(m);
  for (let i = 0; i < m; i++) {
    const shortfall = at.shortfall(i);
    if (Math.abs(shortfall) <= noise * at.norms[i]) continue;
    shift[i] = shortfall + Math.sign(shortfall) * Math.min(Math.abs(shortfall), (high[i] - low[i]) / 2);
  }
  return shift;
}

function withEntry(vector: F64, entry: number): F64 {
  const longer = f64(vector.length + 1);
  longer.set(vector);
  longer[vector.length] = entry;
  return longer;
}

function withColumn(A: Matrix, column: F64): Matrix {
  const { rows, cols } = A;
  if (A.kind === 'dense') {
    const wider = denseMatrix(rows, cols + 1);
    for (let i = 0; i < rows; i++) {
      wider.values.set(A.values.subarray(i * cols, (i + 1) * cols), i * (cols + 1));
      wider.values[i * (cols + 1) + cols] = column[i];
    }
    return wider;
  }
  const wider = sparseMatrix(rows, cols + 1, A.starts[rows] + column.filter((entry) => entry !== 0).length);
  let q = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++, q++) {
      wider.indices[q] = A.indices[p];
      wider.values[q] = A.values[p];
    }
    if (column[i] !== 0) {
      wider.indices[q] = cols;
      wider.values[q++] = column[i];
    }
    wider.starts[i + 1] = q;
  }
  return wider;
}
