// Definiteness of a symmetric matrix, judged with its diagonal scaled to 1 so that units do not matter.
import type { Deadline } from '../deadline.js';
import { f64, type F64, scoped } from './arena.js';
import {
  countNonzeros,
  eachInRow,
  toDense,
  toSparse,
  type Matrix,
  sparseMatrix,
  type SparseMatrix,
} from './matrix.js';
import { diagonalEntry, multiply } from './products.js';
import { SparseLdl } from './sparse/ldl.js';
import { sparseNonPositiveDirection } from './sparse/wrong-pivot.js';
import { Triangle } from './triangle.js';
import { copyScaled, dot, norm, scattered } from './vector.js';

/** Below this size, or above this share of nonzeros, a dense factorisation is the quicker. */
const SMALL = 100;
const DENSE_SHARE = 0.25;
const POWER_STEPS = 30;

/** D's diagonal entry, or `floor` if it is not positive but within that of 0. */
function raised(D: Matrix, i: number, floor: number): number {
  const entry = diagonalEntry(D, i);
  return entry <= 0 && entry >= -floor ? floor : entry;
}

/** The factors that bring each nonzero diagonal entry to ±1. */
function unitScales(D: Matrix, floor = 0): F64 {
  const scales = f64(D.rows);
  for (let i = 0; i < D.rows; i++) scales[i] = 1 / Math.sqrt(Math.abs(raised(D, i, floor)) || 1);
  return scales;
}

/**
 * Factorises D, scaled to a unit diagonal, plus shift × I. If a pivot is not positive, returns a direction in
 * D's own units along which that sum is not positive. A negative shift proves definiteness with a margin.
 * Diagonal entries from −floor to 0 count as `floor`.
 */
export function findNonPositive(D: Matrix, shift: number, deadline: Deadline, floor = 0): F64 | undefined {
  const n = D.rows;
  const direction = f64(n);
  return scoped(() => {
    const scales = unitScales(D, floor);
    const diagonal = f64(n);
    for (let i = 0; i < n; i++) diagonal[i] = Math.sign(raised(D, i, floor)) + shift;
    const found =
      n <= SMALL || countNonzeros(D) > DENSE_SHARE * n * n
        ? denseNonPositive(D, scales, diagonal, deadline)
        : sparseNonPositiveDirection(shifted(D, scales, diagonal), deadline);
    if (!found) return undefined;
    for (let j = 0; j < n; j++) direction[j] = found[j] * scales[j];
    return direction;
  });
}

function denseNonPositive(D: Matrix, scales: F64, diagonal: F64, deadline: Deadline): F64 | undefined {
  const n = D.rows;
  const L = new Triangle(n);
  const { values, stride } = L.rows;
  scoped(() => L.load(toDense(D), n));
  for (let i = 0; i < n; i++) {
    const row = i * stride;
    for (let j = 0; j < i; j++) values[row + j] *= scales[i] * scales[j];
    L.rows.set(i, i, diagonal[i]);
  }
  if (L.factorise(n, 0, deadline)) return undefined;
  const direction = f64(n);
  L.explainRefusal(direction);
  direction[L.size] = -1;
  return direction;
}

function shifted(D: Matrix, scales: F64, diagonal: F64): SparseMatrix {
  const M = sparseMatrix(D.rows, D.rows, countNonzeros(D) + D.rows);
  let p = 0;
  const append = (j: number, value: number): void => {
    M.indices[p] = j;
    M.values[p++] = value;
  };
  for (let i = 0; i < D.rows; i++) {
    eachInRow(D, i, (j, value) => j < i && append(j, value * (scales[i] * scales[j])));
    append(i, diagonal[i]);
    eachInRow(D, i, (j, value) => j > i && append(j, value * (scales[i] * scales[j])));
    M.starts[i + 1] = p;
  }
  return M;
}

/** Whether D is definite on the variables where d is not 0: in double-double arithmetic, if that is affordable. */
export function isDefiniteOn(D: Matrix, d: F64, deadline: Deadline): boolean {
  return scoped(() => {
    const ldl = new SparseLdl(toSparse(D), deadline);
    ldl.useExtendedPrecision();
    for (let j = 0; j < d.length; j++) {
      ldl.diagonal[j] = diagonalEntry(D, j);
      ldl.signs[j] = d[j] !== 0 && ldl.diagonal[j] !== 0 ? 1 : 0;
    }
    return ldl.firstWrongPivot() === undefined;
  });
}

/** The largest eigenvalue of D scaled to a unit diagonal, estimated from below by the power method. */
export function largestUnitEigenvalue(D: Matrix): number {
  return scoped(() => {
    const n = D.rows;
    const scales = unitScales(D);
    const [x, y, unscaled] = [f64(n), f64(n), f64(n)];
    for (let j = 0; j < n; j++) y[j] = 0.5 + scattered(j);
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
