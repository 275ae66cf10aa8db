// From a caller's (row, column, value) lists to compressed rows.
import type { SparseMatrix as SparseFields } from '../../schemas/bulk.js';
import { f64, part, type F64, i32, type I32, scoped } from '../linalg/arena.js';
import { type SparseMatrix, sparseMatrix } from '../linalg/matrix.js';
import { normInf } from '../linalg/vector.js';
import { copyFinite, type List } from './lists.js';
import { copyEntries, demandLength, entriesOf } from './vector.js';
import { describe, fault } from './wording.js';

interface Triplets {
  readonly rows: I32;
  readonly cols: I32;
  readonly values: F64;
}

function badIndex(value: unknown, size: number, path: string) {
  const mend = value === size ? ' Indices start at 0: if yours start at 1, subtract 1 from each.' : '';
  const range =
    size === 0
      ? 'The shape leaves no room for an entry.'
      : `It must be a whole number from 0 to ${size - 1}.`;
  return fault('invalid_index', path, `is ${describe(value)}. ${range}${mend}`);
}

export function readIndices(list: List, size: number, scratch: Float64Array, path: string): I32 {
  const bad = copyFinite(list, scratch, 0);
  if (bad >= 0) throw badIndex(list[bad], size, `${path}/${bad}`);
  const indices = i32(scratch.length);
  for (let p = 0; p < scratch.length; p++) {
    const index = scratch[p] | 0;
    if (index !== scratch[p] || index < 0 || index >= size) throw badIndex(scratch[p], size, `${path}/${p}`);
    indices[p] = index;
  }
  return indices;
}

/** Turns counts, held one place to the right, into starts. */
function accumulate(starts: Int32Array): void {
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
}

/** The triplets' positions, ordered by column and otherwise as they came. */
function orderByColumn(cols: Int32Array, width: number): Int32Array {
  const next = i32(width + 1);
  for (let p = 0; p < cols.length; p++) next[cols[p] + 1]++;
  accumulate(next);
  const order = i32(cols.length);
  for (let p = 0; p < cols.length; p++) order[next[cols[p]]++] = p;
  return order;
}

/** Whether each row's entries come in the order of their columns, as they do from nearly every writer. */
function comeByColumn(rows: Int32Array, cols: Int32Array, height: number): boolean {
  const last = i32(height);
  for (let p = 0; p < rows.length; last[rows[p]] = cols[p++]) if (cols[p] < last[rows[p]]) return false;
  return true;
}

/** Fills M, which has room for every triplet, summing repeats and leaving out zeros. */
function compress({ rows, cols, values }: Triplets, M: SparseMatrix): void {
  const next = i32(M.rows + 1);
  for (let p = 0; p < rows.length; p++) next[rows[p] + 1]++;
  accumulate(next);
  const order = comeByColumn(rows, cols, M.rows) ? undefined : orderByColumn(cols, M.cols);
  for (let k = 0; k < rows.length; k++) {
    const p = order ? order[k] : k;
    const q = next[rows[p]]++;
    M.indices[q] = cols[p];
    M.values[q] = values[p];
  }
  let kept = 0;
  for (let i = 0, p = 0; i < M.rows; i++) {
    while (p < next[i]) {
      const j = M.indices[p];
      let sum = 0;
      while (p < next[i] && M.indices[p] === j) sum += M.values[p++];
      if (sum === 0) continue;
      M.indices[kept] = j;
      M.values[kept++] = sum;
    }
    M.starts[i + 1] = kept;
  }
}

/** M without the room that it did not use. */
export function trimmed(M: SparseMatrix): SparseMatrix {
  const entries = M.starts[M.rows];
  if (entries === M.values.length) return M;
  return { ...M, indices: part(M.indices, 0, entries), values: part(M.values, 0, entries) };
}

/** The entries as they are stored: `symmetric` is the caller's to apply. */
export function readSparse(fields: SparseFields, path: string): SparseMatrix {
  const [rowList, colList, valueList] = (['rows', 'cols', 'values'] as const).map(
    (key) => entriesOf(fields[key], `${path}/${key}`) ?? [],
  );
  demandLength(rowList, valueList.length, `${path}/rows`, 'of the values');
  demandLength(colList, valueList.length, `${path}/cols`, 'of the values');
  const M = sparseMatrix(fields.shape[0], fields.shape[1], valueList.length);
  scoped(() => {
    const values = f64(valueList.length);
    const rows = readIndices(rowList, M.rows, values, `${path}/rows`);
    const cols = readIndices(colList, M.cols, values, `${path}/cols`);
    copyEntries(valueList, values, 0, `${path}/values`);
    compress({ rows, cols, values }, M);
  });
  if (!Number.isFinite(normInf(M.values, M.starts[M.rows]))) {
    throw fault(
      'invalid_number',
      `${path}/values`,
      'has repeated entries whose sum overflows. Rescale the problem.',
    );
  }
  return trimmed(M);
}

/** The rows of `top`, then those of `bottom`. */
export function stackSparse(top: SparseMatrix, bottom: SparseMatrix): SparseMatrix {
  const offset = top.values.length;
  const M = sparseMatrix(top.rows + bottom.rows, top.cols, offset + bottom.values.length);
  M.starts.set(top.starts);
  for (let i = 1; i <= bottom.rows; i++) M.starts[top.rows + i] = offset + bottom.starts[i];
  M.indices.set(top.indices);
  M.indices.set(bottom.indices, offset);
  M.values.set(top.values);
  M.values.set(bottom.values, offset);
  return M;
}
