import { f64, type F64, i32, type I32 } from './arena.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    compressDense(
      M: number,
      rows: number,
      cols: number,
      starts: number,
      indices: number,
      values: number,
    ): void;
  }
}

/** Row after row, with no gaps. */
export interface DenseMatrix {
  readonly kind: 'dense';
  readonly rows: number;
  readonly cols: number;
  readonly values: F64;
}

/** Compressed rows: row i is entries starts[i] to starts[i + 1] − 1, with columns ascending and distinct. */
export interface SparseMatrix {
  readonly kind: 'sparse';
  readonly rows: number;
  readonly cols: number;
  readonly starts: I32;
  readonly indices: I32;
  readonly values: F64;
}

/** A matrix whose arrays are in the arena. */
export type Matrix = DenseMatrix | SparseMatrix;

export function denseMatrix(rows: number, cols: number): DenseMatrix {
  return { kind: 'dense', rows, cols, values: f64(rows * cols) };
}

export function sparseMatrix(rows: number, cols: number, entries: number): SparseMatrix {
  return { kind: 'sparse', rows, cols, starts: i32(rows + 1), indices: i32(entries), values: f64(entries) };
}

export function identity(n: number): SparseMatrix {
  const I = sparseMatrix(n, n, n);
  for (let j = 0; j < n; j++) I.starts[j + 1] = (I.indices[j] = j) + 1;
  I.values.fill(1);
  return I;
}

/** Visits the nonzeros of row i, columns ascending. For set-up code: hot loops use the kernels. */
export function eachInRow(M: Matrix, i: number, visit: (j: number, value: number) => void): void {
  const { values } = M;
  if (M.kind === 'sparse') {
    for (let p = M.starts[i]; p < M.starts[i + 1]; p++) if (values[p] !== 0) visit(M.indices[p], values[p]);
  } else {
    for (let j = 0, p = i * M.cols; j < M.cols; j++, p++) if (values[p] !== 0) visit(j, values[p]);
  }
}

export const countNonzeros = ({ values }: Matrix): number =>
  kernels.countNonzeros(values.byteOffset, values.length);

/** M itself if it is dense, else a copy. */
export function toDense(M: Matrix): DenseMatrix {
  if (M.kind === 'dense') return M;
  const dense = denseMatrix(M.rows, M.cols);
  for (let i = 0; i < M.rows; i++) {
    for (let p = M.starts[i]; p < M.starts[i + 1]; p++) dense.values[i * M.cols + M.indices[p]] = M.values[p];
  }
  return dense;
}

/** M itself if it is sparse, else a copy. */
export function toSparse(M: Matrix): SparseMatrix {
  if (M.kind === 'sparse') return M;
  const sparse = sparseMatrix(M.rows, M.cols, countNonzeros(M));
  const { starts, indices, values } = sparse;
  kernels.compressDense(
    M.values.byteOffset,
    M.rows,
    M.cols,
    starts.byteOffset,
    indices.byteOffset,
    values.byteOffset,
  );
  return sparse;
}

export function transpose(M: SparseMatrix): SparseMatrix {
  const entries = M.starts[M.rows];
  const T = sparseMatrix(M.cols, M.rows, entries);
  for (let p = 0; p < entries; p++) T.starts[M.indices[p] + 1]++;
  for (let j = 0; j < M.cols; j++) T.starts[j + 1] += T.starts[j];
  const next = T.starts.slice(0, M.cols);
  for (let i = 0; i < M.rows; i++) {
    for (let p = M.starts[i]; p < M.starts[i + 1]; p++) {
      const q = next[M.indices[p]]++;
      T.indices[q] = i;
      T.values[q] = M.values[p];
    }
  }
  return T;
}

/** The symmetric M without its empty rows and columns. */
export function withoutEmptyRows(M: SparseMatrix): SparseMatrix {
  const [starts, indices, places] = [i32(M.rows + 1), i32(M.indices.length), i32(M.rows)];
  let size = 0;
  for (let i = 0; i < M.rows; i++) {
    places[i] = size;
    if (M.starts[i + 1] > M.starts[i]) starts[++size] = M.starts[i + 1];
  }
  for (let p = 0; p < starts[size]; p++) indices[p] = places[M.indices[p]];
  return { kind: 'sparse', rows: size, cols: size, starts, indices, values: M.values };
}
