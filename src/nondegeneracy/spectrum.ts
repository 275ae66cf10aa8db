// Eigenvalues and singular values. They inform the caller, and no verdict depends on them.
import {
  CholeskyDecomposition,
  EigenvalueDecomposition,
  Matrix as Table,
  SingularValueDecomposition,
} from 'ml-matrix';
import type { Deadline } from '../deadline.js';
import { countNonzeros, eachInRow, type Matrix } from '../linalg/matrix.js';
import { diagonalEntry } from '../linalg/products.js';

/** The largest order of a matrix that is decomposed. */
export const MAX_ORDER = 200;
/** A decomposition cannot be interrupted, so it starts only if this generous estimate fits in the time left. */
const MS_A_CUBED_ORDER = 4e-5;
/** Past this condition number, the smallest eigenvalue is measured better as the largest of the inverse. */
const ILL_CONDITIONED = 1e6;

/** Whether there is the time to decompose a matrix of this shape. */
export function isAffordable(short: number, long: number, deadline: Deadline): boolean {
  const work = short * short * long;
  return work <= MAX_ORDER ** 3 && MS_A_CUBED_ORDER * work <= deadline.remainingMs();
}

/** Entries this small beside the largest change no digit, and their squares would underflow. */
const NEGLIGIBLE = 1e-60;

/** The table over its largest entry. The decompositions can throw, or never end, once a NaN arises. */
function normalise(table: Table): { unit: Table; scale: number } {
  const entries = table.to1DArray();
  const scale = entries.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const scaled = entries.map((entry) => (Math.abs(entry / scale) > NEGLIGIBLE ? entry / scale : 0));
  return { unit: Table.from1DArray(table.rows, table.columns, scaled), scale };
}

/** The smallest and the largest, which are NaN if an entry has overflowed. */
function extremeEigenvalues(table: Table): [number, number] {
  const { unit, scale } = normalise(table);
  const { realEigenvalues } = new EigenvalueDecomposition(unit, { assumeSymmetric: true });
  return [scale * Math.min(...realEigenvalues), scale * Math.max(...realEigenvalues)];
}

/** The smallest and largest eigenvalues of D, if it is diagonal or small enough. */
export function eigenvalueRange(
  D: Matrix,
  definite: boolean,
  deadline: Deadline,
): [number, number] | undefined {
  const n = D.rows;
  const diagonal = new Float64Array(n).map((_, j) => diagonalEntry(D, j)).sort();
  if (diagonal.filter((entry) => entry !== 0).length === countNonzeros(D))
    return [diagonal[0], diagonal[n - 1]];
  if (!isAffordable(n, n, deadline)) return undefined;
  const table = new Table(n, n);
  for (let i = 0; i < n; i++) eachInRow(D, i, (j, value) => table.set(i, j, value));
  const [smallest, largest] = extremeEigenvalues(table);
  if (!definite || smallest * ILL_CONDITIONED > largest) return [smallest, largest];
  const cholesky = new CholeskyDecomposition(table);
  if (!cholesky.isPositiveDefinite()) return undefined;
  return [1 / extremeEigenvalues(cholesky.solve(Table.eye(n)))[1], largest];
}

/** Of a matrix with no more rows than columns. */
export function smallestSingularValue(rows: readonly Float64Array[]): number {
  const { unit, scale } = normalise(new Table(rows).transpose());
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return scale * Math.min(...new SingularValueDecomposition(unit, options).diagonal);
}
