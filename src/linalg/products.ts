// Matrix–vector products, dense or sparse. A vector may be longer than the product needs.
import { f64, type F64 } from './arena.js';
import { fillZero } from './vector.js';
import type { Matrix } from './matrix.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    denseProduct(y: number, M: number, stride: number, rows: number, n: number, x: number): void;
    denseAddRows(
      y: number,
      factor: number,
      M: number,
      stride: number,
      rows: number,
      n: number,
      u: number,
    ): void;
    denseProductSized(y: number, size: number, M: number, rows: number, n: number, x: number): void;
    denseAddRowsSized(
      y: number,
      size: number,
      factor: number,
      M: number,
      rows: number,
      n: number,
      u: number,
    ): void;
    denseRowNorms(norms: number, M: number, rows: number, n: number): void;
    compressedRowNorms(norms: number, starts: number, values: number, rows: number): void;
    compressedDiagonal(diagonal: number, starts: number, indices: number, values: number, rows: number): void;
    compressedProduct(
      y: number,
      size: number,
      starts: number,
      indices: number,
      values: number,
      rows: number,
      x: number,
    ): void;
    compressedAddRows(
      y: number,
      size: number,
      factor: number,
      starts: number,
      indices: number,
      values: number,
      rows: number,
      u: number,
    ): void;
  }
}

/** y = M x. `size` receives |M||x|, against which the rounding in y is judged. */
export function multiply(y: F64, M: Matrix, x: F64, size?: F64): void {
  const { rows, cols } = M;
  const values = M.values.byteOffset;
  if (M.kind === 'sparse') {
    const { starts, indices } = M;
    kernels.compressedProduct(
      y.byteOffset,
      size?.byteOffset ?? 0,
      starts.byteOffset,
      indices.byteOffset,
      values,
      rows,
      x.byteOffset,
    );
  } else if (size) kernels.denseProductSized(y.byteOffset, size.byteOffset, values, rows, cols, x.byteOffset);
  else kernels.denseProduct(y.byteOffset, values, cols, rows, cols, x.byteOffset);
}

/** y += factor Mᵀu, reading only the rows whose weight is not zero. `size` grows by the terms' magnitudes. */
export function addRows(y: F64, factor: number, M: Matrix, u: F64, size?: F64): void {
  const { rows, cols } = M;
  const values = M.values.byteOffset;
  if (M.kind === 'sparse') {
    const { starts, indices } = M;
    kernels.compressedAddRows(
      y.byteOffset,
      size?.byteOffset ?? 0,
      factor,
      starts.byteOffset,
      indices.byteOffset,
      values,
      rows,
      u.byteOffset,
    );
  } else if (size)
    kernels.denseAddRowsSized(y.byteOffset, size.byteOffset, factor, values, rows, cols, u.byteOffset);
  else kernels.denseAddRows(y.byteOffset, factor, values, cols, rows, cols, u.byteOffset);
}

/** y = D x for a symmetric D, at a cost that follows the nonzeros of x. */
export function multiplySymmetric(y: F64, D: Matrix, x: F64, size?: F64): void {
  fillZero(y, D.cols);
  if (size) fillZero(size, D.cols);
  addRows(y, 1, D, x, size);
}

/** The Euclidean length of each row. */
export function rowNorms(norms: F64, M: Matrix): void {
  const values = M.values.byteOffset;
  if (M.kind === 'dense') return kernels.denseRowNorms(norms.byteOffset, values, M.rows, M.cols);
  kernels.compressedRowNorms(norms.byteOffset, M.starts.byteOffset, values, M.rows);
}

export function diagonalEntry(M: Matrix, i: number): number {
  if (M.kind === 'dense') return M.values[i * M.cols + i];
  for (let p = M.starts[i]; p < M.starts[i + 1]; p++) if (M.indices[p] === i) return M.values[p];
  return 0;
}

export function diagonalOf(M: Matrix): F64 {
  const diagonal = f64(M.rows);
  if (M.kind === 'dense') for (let i = 0; i < M.rows; i++) diagonal[i] = M.values[i * M.cols + i];
  else
    kernels.compressedDiagonal(
      diagonal.byteOffset,
      M.starts.byteOffset,
      M.indices.byteOffset,
      M.values.byteOffset,
      M.rows,
    );
  return diagonal;
}

export function hasPositiveDiagonal(M: Matrix): boolean {
  for (let i = 0; i < M.rows; i++) if (!(diagonalEntry(M, i) > 0)) return false;
  return true;
}

export function largestDiagonal(M: Matrix): number {
  let most = 0;
  for (let i = 0; i < M.rows; i++) most = Math.max(most, diagonalEntry(M, i));
  return most;
}
