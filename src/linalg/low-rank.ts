// A dense semidefinite matrix of low rank r is shown to be one in n²r operations, where a whole factor takes n³/3.
import type { Deadline } from '../deadline.js';
import { f64, type F64, scoped } from './arena.js';
import type { DenseMatrix, Matrix } from './matrix.js';
import { diagonalOf } from './products.js';
import { Rows } from './rows.js';
import { Triangle } from './triangle.js';

/** Past this share of the order, a rank saves too little. Under this order there is nothing to save. */
const MAX_RANK_SHARE = 1 / 8;
const MIN_ORDER = 100;
const ROWS_PER_CHECK = 64;

/** Whether D = F Fᵀ for a narrow F, to within `tolerance` in each entry once D has a unit diagonal. */
export function isLowRankGram(D: Matrix, tolerance: number, deadline: Deadline): boolean {
  if (D.kind !== 'dense' || D.rows < MIN_ORDER) return false;
  return scoped(() => {
    const diagonal = diagonalOf(D);
    const most = Math.floor(MAX_RANK_SHARE * D.rows);
    const F = new Rows(D.rows, most);
    const rank = pivotedCholesky(D, diagonal, F, most, tolerance / 2);
    return rank !== undefined && matches(D, diagonal, F, rank, tolerance, deadline);
  });
}

/** Fills F's columns until no diagonal entry has over the share `tolerance` left, and returns their number. */
function pivotedCholesky(
  D: DenseMatrix,
  diagonal: F64,
  F: Rows,
  most: number,
  tolerance: number,
): number | undefined {
  const n = D.rows;
  const left = f64(n);
  for (let i = 0; i < n; i++) left[i] = Math.sign(diagonal[i]);
  const [row, known] = [f64(most), f64(n)];
  for (let rank = 0; ; rank++) {
    let pivot = 0;
    for (let i = 1; i < n; i++) if (left[i] > left[pivot]) pivot = i;
    if (left[pivot] <= tolerance) return rank;
    if (rank === most) return undefined;
    F.read(pivot, row, rank);
    F.multiply(known, 0, n, rank, row);
    const inverse = 1 / Math.sqrt(left[pivot] * diagonal[pivot]);
    for (let i = 0; i < n; i++) {
      const entry = (D.values[pivot * n + i] - known[i]) * inverse;
      F.set(i, rank, entry);
      if (entry !== 0) left[i] -= (entry * entry) / diagonal[i];
    }
  }
}

function matches(
  D: DenseMatrix,
  diagonal: F64,
  F: Rows,
  rank: number,
  tolerance: number,
  deadline: Deadline,
): boolean {
  const n = D.rows;
  const gram = new Triangle(n);
  const { values, stride } = gram.rows;
  const roots = diagonal.map(Math.sqrt);
  for (let i = 0; i < n; i++) {
    if (i % ROWS_PER_CHECK === 0) {
      deadline.check();
      gram.writeGram(i, Math.min(n, i + ROWS_PER_CHECK), F, rank);
    }
    const allowed = tolerance * roots[i];
    for (let j = 0; j <= i; j++)
      if (!(Math.abs(D.values[i * n + j] - values[i * stride + j]) <= allowed * roots[j])) return false;
  }
  return true;
}
