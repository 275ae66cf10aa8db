// D + Σ MᵀWM, exactly symmetric.
import type { Deadline } from '../deadline.js';
import { demandRoom, f64, i32, scoped } from './arena.js';
import {
  type DenseMatrix,
  denseMatrix,
  eachInRow,
  type Matrix,
  type SparseMatrix,
  sparseMatrix,
  toSparse,
  transpose,
} from './matrix.js';
import { eachPanel, paddedWidth, type Weighted } from './panel.js';
import { kernels } from './wasm.js';

/** Rows of a sparse sum between two looks at the clock. */
const ROWS_PER_CHECK = 256;

/** How many products MᵀM takes, which also bounds its entries. */
export function gramWork(M: Matrix): number {
  if (M.kind === 'dense') return M.rows * M.cols ** 2;
  let work = 0;
  for (let i = 0; i < M.rows; i++) work += (M.starts[i + 1] - M.starts[i]) ** 2;
  return work;
}

/** D itself if there is nothing to add. The sum is dense if any part is. */
export function addGrams(D: Matrix, parts: readonly Weighted[], deadline: Deadline): Matrix {
  if (parts.length === 0) return D;
  const isDense = D.kind === 'dense' || parts.some(({ M }) => M.kind === 'dense');
  return isDense ? denseSum(D, parts, deadline) : sparseSum(D, parts, deadline);
}

function denseSum(D: Matrix, parts: readonly Weighted[], deadline: Deadline): DenseMatrix {
  const [n, width] = [D.rows, paddedWidth(D.rows)];
  const sum = denseMatrix(n, n);
  const { values } = sum;
  scoped(() => {
    const lower = f64(width * width);
    for (const part of parts) {
      if (part.M.kind === 'sparse') addOuterProducts(lower, width, part.M, part.weights, deadline);
      else
        scoped(() =>
          eachPanel(part, deadline, (panel, count) =>
            kernels.addPanelGram(lower.byteOffset, width, panel.address(0), panel.stride, count, width),
          ),
        );
    }
    if (D.kind === 'dense') values.set(D.values);
    else for (let i = 0; i < n; i++) eachInRow(D, i, (j, value) => (values[i * n + j] = value));
    for (let i = 0; i < n; i++)
      for (let j = 0; j <= i; j++) values[j * n + i] = values[i * n + j] += lower[i * width + j];
  });
  return sum;
}

function addOuterProducts(
  lower: Float64Array,
  width: number,
  M: SparseMatrix,
  weights: Float64Array,
  deadline: Deadline,
): void {
  const { starts, indices, values } = M;
  for (let i = 0; i < M.rows; i++) {
    if ((i + 1) % ROWS_PER_CHECK === 0) deadline.check();
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const [row, factor] = [indices[p] * width, weights[i] * values[p]];
      for (let q = starts[i]; q <= p; q++) lower[row + indices[q]] += factor * values[q];
    }
  }
}

/** Gustavson's method: each row is gathered once to count its entries, and again to fill them in. */
function sparseSum(D: SparseMatrix, parts: readonly Weighted[], deadline: Deadline): SparseMatrix {
  const n = D.rows;
  const factors = parts.map(({ M, weights }) => ({ M: toSparse(M), T: transpose(toSparse(M)), weights }));
  const [sums, seenAt, found] = [f64(n), i32(n), i32(n)];
  let [stamp, count] = [0, 0];
  const add = (k: number, value: number): void => {
    if (seenAt[k] === stamp) sums[k] += value;
    else {
      seenAt[k] = stamp;
      sums[k] = value;
      found[count++] = k;
    }
  };
  const gather = (j: number): number => {
    if (++stamp % ROWS_PER_CHECK === 0) deadline.check();
    count = 0;
    eachInRow(D, j, add);
    for (const { M, T, weights } of factors) {
      for (let p = T.starts[j]; p < T.starts[j + 1]; p++) {
        const i = T.indices[p];
        if (weights[i] === 0) continue;
        for (let q = M.starts[i]; q < M.starts[i + 1]; q++)
          add(M.indices[q], weights[i] * (T.values[p] * M.values[q]));
      }
    }
    return count;
  };
  let entries = 0;
  for (let j = 0; j < n; j++) demandRoom(12 * (entries += gather(j)));
  const sum = sparseMatrix(n, n, entries);
  for (let j = 0, p = 0; j < n; sum.starts[++j] = p) {
    if (gather(j) > 1) found.subarray(0, count).sort();
    for (let k = 0; k < count; k++, p++) sum.values[p] = sums[(sum.indices[p] = found[k])];
  }
  return sum;
}
