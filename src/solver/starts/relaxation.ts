// A guess at the optimal face, for problems that are mostly bounds: projected Gauss–Seidel sweeps, with the few
// rows in an augmented Lagrangian. A sweep costs far less than a factorisation, and moves any number of bounds.
import { f64, i8 } from '../../linalg/arena.js';
import type { DenseMatrix } from '../../linalg/matrix.js';
import { addRows } from '../../linalg/products.js';
import { assign } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import { HIGH, LOW, type Problem, type Sides, SLACK } from '../../model/problem.js';
import type { Iterate } from '../iterate.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    relax(
      D: number,
      n: number,
      A: number,
      m: number,
      weights: number,
      inverse: number,
      low: number,
      high: number,
      x: number,
      g: number,
      h: number,
    ): number;
  }
}

const MOST_SWEEPS = 40;
/** Sweeps in a row with no bound reached or left, after which the face is taken as found. */
const QUIET_SWEEPS = 2;
/** The curvature that a row's penalty adds to an average variable, as a share of that variable's own. */
const PENALTY = 0.25;

/** Whether bounds so outnumber the rows that sweeps are likely to find the face. */
export function isMostlyBounds({ n, m, low, high }: Problem): boolean {
  if (m > 2 + n / 16) return false;
  let bounded = 0;
  for (let k = m; k < m + n; k++) if (low[k] > -Infinity || high[k] < Infinity) bounded++;
  return 2 * bounded > n;
}

/** Leaves the last sweep's point in `at.x`. */
export function relax(at: Iterate, D: DenseMatrix, A: DenseMatrix): Sides {
  const { x, problem } = at;
  const { n, m, low, high } = problem;
  const weights = penalties(D, A);
  const inverse = f64(n);
  for (let j = 0; j < n; j++) {
    let diagonal = D.values[j * n + j];
    for (let i = 0; i < m; i++) diagonal += weights[i] * A.values[i * n + j] ** 2;
    inverse[j] = 1 / diagonal;
    x[j] = Math.min(Math.max(0, low[m + j]), high[m + j]);
  }
  const g = f64(n);
  assign(g, 1, problem.c);
  addRows(g, 1, D, x);

  // Row i adds ½ weight (aᵀx − aim)² − u (aᵀx − aim) to Q, whose derivative in aᵀx is `pull`.
  const aim = f64(m);
  const u = f64(m);
  const pull = f64(m);
  at.evaluate();
  for (let i = 0; i < m; i++) {
    aim[i] = Math.min(Math.max(at.values[i], low[i]), high[i]);
    pull[i] = weights[i] * (at.values[i] - aim[i]);
  }
  for (let sweep = 0, quiet = 0; sweep < MOST_SWEEPS && quiet < QUIET_SWEEPS; sweep++) {
    const changes = kernels.relax(
      D.values.byteOffset,
      n,
      A.values.byteOffset,
      m,
      weights.byteOffset,
      inverse.byteOffset,
      low.byteOffset + 8 * m,
      high.byteOffset + 8 * m,
      x.byteOffset,
      g.byteOffset,
      pull.byteOffset,
    );
    quiet = changes === 0 ? quiet + 1 : 0;
    for (let i = 0; i < m; i++) {
      const value = aim[i] + (pull[i] + u[i]) / weights[i];
      aim[i] = Math.min(Math.max(value - u[i] / weights[i], low[i]), high[i]);
      u[i] -= weights[i] * (value - aim[i]);
      pull[i] = weights[i] * (value - aim[i]) - u[i];
    }
  }

  const sides = i8(m + n);
  for (let k = 0; k < m + n; k++) {
    const value = k < m ? aim[k] : x[k - m];
    sides[k] = value === low[k] ? LOW : value === high[k] ? HIGH : SLACK;
  }
  return sides;
}

function penalties(D: DenseMatrix, A: DenseMatrix): Float64Array {
  const n = D.rows;
  const weights = f64(A.rows);
  for (let i = 0; i < A.rows; i++) {
    let sum = 0;
    let entries = 0;
    for (let j = 0; j < n; j++) {
      sum += A.values[i * n + j] ** 2 / D.values[j * n + j];
      if (A.values[i * n + j] !== 0) entries++;
    }
    weights[i] = sum > 0 ? (PENALTY * entries) / sum : 1;
  }
  return weights;
}
