// Definiteness of a symmetric matrix, judged with its diagonal scaled to 1 so that units do not matter.
import type { Deadline } from '../deadline.js';
import { f64, type F64, scoped } from './arena.js';
import { countNonzeros, eachInRow, type Matrix, sparseMatrix, type SparseMatrix } from './matrix.js';
import { diagonalEntry, multiply } from './products.js';
import { sparseNonPositiveDirection } from './sparse/wrong-pivot.js';
import { Triangle } from './triangle.js';
import { copyScaled, dot, norm } from './vector.js';

/** Below this size, or above this share of nonzeros, a dense factorisation is the quicker. */
const SMALL = 100;
const DENSE_SHARE = 0.25;
const POWER_STEPS = 30;

/** The factors that bring each nonzero diagonal entry to ±1. */
function unitScales(D: Matrix): F64 {
  const scales = f64(D.rows);
  for (let i = 0; i < D.rows; i++) scales[i] = 1 / Math.sqrt(Math.abs(diagonalEntry(D, i)) || 1);
  return scales;
}

/**
 * Factorises D, scaled to a unit diagonal, plus shift × I. If a pivot is not positive, returns a direction in
 * D's own units along which that sum is not positive. A negative shift proves definiteness with a margin.
 */
export function findNonPositive(D: Matrix, shift: number, deadline: Deadline): F64 | undefined {
  const n = D.rows;
  const direction = f64(n);
  return scoped(() => {
    const scales = unitScales(D);
    const found =
      n <= SMALL || countNonzeros(D) > DENSE_SHARE * n * n
        ? denseNonPositive(D, scales, shift, deadline)
        : sparseNonPositiveDirection(shifted(D, scales, shift), deadline);
    if (!found) return undefined;
    for (let j = 0; j < n; j++) direction[j] = found[j] * scales[j];
    return direction;
  });
}

function denseNonPositive(D: Matrix, scales: F64, shift: number, deadline: Deadline): F64 | undefined {
  const n = D.rows;
  const L = new Triangle(n);
  for (let i = 0; i < n; i++) {
    L.rows.setUnit(i, -1, i + 1);
    eachInRow(D, i, (j, value) => j <= i && L.rows.set(i, j, value * (scales[i] * scales[j])));
    L.rows.set(i, i, L.rows.get(i, i) + shift);
  }
  if (L.factorise(n, 0, deadline)) return undefined;
  const direction = f64(n);
  L.explainRefusal(direction);
  direction[L.size] = -1;
  return direction;
}

function shifted(D: Matrix, scales: F64, shift: number): SparseMatrix {
  const M = sparseMatrix(D.rows, D.rows, countNonzeros(D) + D.rows);
  let p = 0;
  const append = (j: number, value: number): void => {
    M.indices[p] = j;
    M.values[p++] = value;
  };
  for (let i = 0; i < D.rows; i++) {
    eachInRow(D, i, (j, value) => j < i && append(j, value * (scales[i] * scales[j])));
    append(i, Math.sign(diagonalEntry(D, i)) + shift);
    eachInRow(D, i, (j, value) => j > i && append(j, value * (scales[i] * scales[j])));
    M.starts[i + 1] = p;
  }
  return M;
}

/** The largest eigenvalue of D scaled to a unit diagonal, estimated from below by the power method. */
export function largestUnitEigenvalue(D: Matrix): number {
  return scoped(() => {
    const n = D.rows;
    const scales = unitScales(D);
    const [x, y, unscaled] = [f64(n), f64(n), f64(n)];
    // No structured eigenvector is orthogonal to this.
    for (let j = 0; j < n; j++) y[j] = 0.5 + Math.sin(j * j + 1);
    let estimate = 1;
    for (let step = 0; step < POWER_STEPS && norm(y) > 0; step++) {
      copyScaled(x, 1 / norm(y), y);
      for (let j = 0; j < n; j++) unscaled[j] = x[j] * scales[j];
      multiply(y, D, unscaled);
      for (let j = 0; j < n; j++) y[j] *= scales[j];
      if (dot(x, y) > estimate) estimate = dot(x, y);
    }
    return estimate;
  });
}
