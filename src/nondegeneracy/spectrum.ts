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

const largestEntry = (table: Table): number => Math.max(table.max(), -table.min());

/** The smallest and the largest. The entries are scaled first, so that their squares cannot overflow. */
function extremeEigenvalues(table: Table): [number, number] {
  const scale = largestEntry(table);
  if (!Number.isFinite(scale)) return [NaN, NaN];
  const { realEigenvalues } = new EigenvalueDecomposition(Table.div(table, scale), { assumeSymmetric: true });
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
  const table = new Table(rows).transpose();
  const scale = largestEntry(table);
  const options = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return scale && scale * Math.min(...new SingularValueDecomposition(table.div(scale), options).diagonal);
}
