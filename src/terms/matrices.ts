// D and A of the plain problem.
import type { Deadline } from '../deadline.js';
import { f64, i32, i8, part, scoped } from '../linalg/arena.js';
import { countNonzeros, eachInRow, type Matrix, type SparseMatrix, sparseMatrix } from '../linalg/matrix.js';
import { PreciseSums } from '../linalg/sums.js';
import type { Whitening } from '../linalg/whitening.js';
import { eachRow, eachSlack, type Layout } from './layout.js';
import type { Penalty } from './model.js';

/** Writes a sparse matrix row by row, in room for at most `entries`. */
class RowWriter {
  private readonly M: SparseMatrix;
  private row = 0;
  private used = 0;

  constructor(rows: number, cols: number, entries: number) {
    this.M = sparseMatrix(rows, cols, entries);
  }

  put(j: number, value: number): void {
    if (value === 0) return;
    this.M.indices[this.used] = j;
    this.M.values[this.used++] = value;
  }

  /** Puts `factor` times row i of M, from column `first` on. */
  putRow(M: Matrix, i: number, first = 0, factor = 1): void {
    const { values } = M;
    if (M.kind === 'dense')
      for (let j = 0; j < M.cols; j++) this.put(first + j, factor * values[i * M.cols + j]);
    else
      for (let p = M.starts[i]; p < M.starts[i + 1]; p++) this.put(first + M.indices[p], factor * values[p]);
  }

  endRow(): void {
    this.M.starts[++this.row] = this.used;
  }

  finish(): SparseMatrix {
    const { M, used } = this;
    return { ...M, indices: part(M.indices, 0, used), values: part(M.values, 0, used) };
  }
}

/** `H`, then on the diagonal the slacks' quadratic costs, and 1 for each whitened variable within the rank. */
export function liftedD(H: Matrix, penalties: Penalty[], layout: Layout, basis?: Whitening): Matrix {
  const n = H.rows;
  const size = n + layout.columns + (basis ? n : 0);
  if (size === n) return H;
  const D = new RowWriter(size, size, countNonzeros(H) + size - n);
  for (let j = 0; j < n; j++) {
    D.putRow(H, j);
    D.endRow();
  }
  eachSlack(layout, n, ({ k, i, column }) => {
    D.put(column, penalties[k].quadratic?.[i] ?? 0);
    D.endRow();
  });
  for (let j = 0; basis && j < n; j++) {
    D.put(size - n + j, j < basis.rank ? 1 : 0);
    D.endRow();
  }
  return D.finish();
}

/** With a basis, x = T z, and every row is written in z: there its entries do not cancel. */
export function liftedA(penalties: Penalty[], layout: Layout, deadline: Deadline, basis?: Whitening): Matrix {
  const [{ M: own }] = penalties;
  if (layout.columns === 0 && !basis) return own;
  const [n, rows, links] = [own.cols, own.rows + layout.rows, basis ? own.cols : 0];
  const z = n + layout.columns;
  const lifted = penalties.filter((_, k) => layout.slacks[k].length > 0);
  const entries = basis ? (rows + n + 1) * n : lifted.reduce((sum, { M }) => sum + countNonzeros(M), 0);
  const A = new RowWriter(rows + links, z + links, entries + layout.columns);
  const [rowOf, signs] = [i32(z), i8(z)];
  eachSlack(layout, n, ({ row, column, sign }) => {
    rowOf[column] = row;
    signs[column] = sign;
  });
  let column = n;
  eachRow(layout, (k, i, row) => {
    if (!basis) A.putRow(penalties[k].M, i);
    for (; column < z && rowOf[column] === row; column++) A.put(column, signs[column]);
    if (basis) putInBasis(A, penalties[k].M, i, basis, z, deadline);
    A.endRow();
  });
  for (let j = 0; basis && j < n; j++) {
    A.put(j, 1);
    A.putRow(basis.T, j, z, -1);
    A.endRow();
  }
  return A.finish();
}

function putInBasis(
  A: RowWriter,
  M: Matrix,
  i: number,
  { T }: Whitening,
  first: number,
  deadline: Deadline,
): void {
  deadline.check();
  scoped(() => {
    const row = f64(M.cols);
    eachInRow(M, i, (j, value) => (row[j] = value));
    const product = new PreciseSums(M.cols).addRows(1, T, row).round();
    product.forEach((value, j) => A.put(first + j, value));
  });
}
