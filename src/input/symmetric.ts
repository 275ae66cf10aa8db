// D, made exactly symmetric with both triangles stored.
import type { Warning } from '../../schemas/shapes.js';
import { RequestError } from '../errors.js';
import { i32, scoped } from '../linalg/arena.js';
import {
  type DenseMatrix,
  denseMatrix,
  type Matrix,
  type SparseMatrix,
  sparseMatrix,
  transpose,
} from '../linalg/matrix.js';
import { kernels } from '../linalg/wasm.js';
import { ROUNDED_ASYMMETRY } from './limits.js';
import { negate } from './lists.js';
import { isOneTriangle, readMatrix, type Source } from './matrix.js';
import { trimmed } from './sparse.js';

declare module '../linalg/wasm.js' {
  interface Kernels {
    largestAsymmetry(M: number, n: number): number;
  }
}

/** Visits each place where M or its transpose T has an entry, in row order, with the two values there. */
function eachPair(
  M: SparseMatrix,
  T: SparseMatrix,
  visit: (i: number, j: number, value: number, mirrored: number) => void,
): void {
  for (let i = 0, p = 0, q = 0; i < M.rows; i++) {
    while (p < M.starts[i + 1] || q < T.starts[i + 1]) {
      const inM = p < M.starts[i + 1] ? M.indices[p] : M.cols;
      const inT = q < T.starts[i + 1] ? T.indices[q] : M.cols;
      visit(i, Math.min(inM, inT), inM <= inT ? M.values[p++] : 0, inT <= inM ? T.values[q++] : 0);
    }
  }
}

function combine(
  M: SparseMatrix,
  T: SparseMatrix,
  entry: (i: number, j: number, value: number, mirrored: number) => number,
): SparseMatrix {
  const S = sparseMatrix(M.rows, M.cols, 2 * M.values.length);
  let p = 0;
  eachPair(M, T, (i, j, value, mirrored) => {
    S.indices[p] = j;
    S.values[p++] = entry(i, j, value, mirrored);
    S.starts[i + 1] = p;
  });
  for (let i = 0; i < S.rows; i++) S.starts[i + 1] = Math.max(S.starts[i + 1], S.starts[i]);
  return trimmed(S);
}

function mirror(M: SparseMatrix): SparseMatrix {
  return combine(M, transpose(M), (i, j, value, mirrored) => {
    if (i === j) return value;
    if (value === 0 || mirrored === 0) return value + mirrored;
    throw new RequestError(
      'asymmetric',
      `D has "symmetric": true, which says that one triangle is stored, yet it has entries at both (${i}, ${j}) ` +
        `and (${j}, ${i}). Remove "symmetric" if both triangles are there, or send only one.`,
      '/D/symmetric',
    );
  });
}

function allowance({ values }: Matrix): number {
  let largest = 0;
  for (let p = 0; p < values.length; p++) if (Math.abs(values[p]) > largest) largest = Math.abs(values[p]);
  return ROUNDED_ASYMMETRY * largest;
}

/** The same for either order of the two, and exact where they agree. */
function average(i: number, j: number, value: number, mirrored: number, allowed: number): number {
  if (Math.abs(value - mirrored) > allowed) throw asymmetric(i, j);
  return value === mirrored ? value : value / 2 + mirrored / 2;
}

const asymmetric = (i: number, j: number): RequestError =>
  new RequestError(
    'asymmetric',
    `D is not symmetric: its entries at (${i}, ${j}) and (${j}, ${i}) differ by more than rounding. If it ` +
      'holds one triangle, fill in the other, or send it as {shape, rows, cols, values, "symmetric": true}. ' +
      'If you mean the form ½ xᵀDx of this very matrix, send (D + Dᵀ) / 2.',
    '/D',
  );

function symmetriseDense(M: DenseMatrix): DenseMatrix {
  const { rows: n, values } = M;
  if (kernels.largestAsymmetry(values.byteOffset, n) === 0) return M;
  const allowed = allowance(M);
  const S = denseMatrix(n, n);
  const out = S.values;
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) {
      out[i * n + j] = out[j * n + i] = average(i, j, values[i * n + j], values[j * n + i], allowed);
    }
  }
  return S;
}

/** Rows are sorted, so as the entries go by in order, their mirror images do too within each row. */
function isSymmetric({ rows, starts, indices, values }: SparseMatrix): boolean {
  const seen = i32(rows);
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const j = indices[p];
      const q = starts[j] + seen[j]++;
      if (q >= starts[j + 1] || indices[q] !== i || values[q] !== values[p]) return false;
    }
  }
  return true;
}

function symmetriseSparse(M: SparseMatrix): SparseMatrix {
  if (scoped(() => isSymmetric(M))) return M;
  const T = transpose(M);
  const allowed = allowance(M);
  return combine(M, T, (i, j, value, mirrored) => average(i, j, value, mirrored, allowed));
}

/** `sense` times the caller's D. */
export function readSymmetric(source: Source, sense: 1 | -1, warnings: Warning[]): Matrix {
  const M = readMatrix(source, sense < 0);
  if (sense < 0) negate(M.values);
  if (M.kind === 'sparse' && isOneTriangle(source)) return mirror(M);
  const D = M.kind === 'dense' ? symmetriseDense(M) : symmetriseSparse(M);
  if (D !== M) {
    warnings.push({
      code: 'symmetrised',
      message: 'D was asymmetric by rounding, so (D + Dᵀ) / 2 was used.',
    });
  }
  return D;
}
