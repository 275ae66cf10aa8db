// From a caller's (row, column, value) lists to compressed rows.
import type { SparseMatrix as SparseFields } from '../../schemas/bulk.js';
import { f64, part, type F64, i32, type I32, scoped } from '../linalg/arena.js';
import { type SparseMatrix, sparseMatrix } from '../linalg/matrix.js';
import { normInf } from '../linalg/vector.js';
import { kernels } from '../linalg/wasm.js';
import { copyFinite, type List } from './lists.js';
import { copyEntries, demandLength, entriesOf } from './vector.js';
import { describe, fault } from './wording.js';

declare module '../linalg/wasm.js' {
  interface Kernels {
    compressTriplets(...sizesAndAddresses: number[]): void;
  }
}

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

/** Fills M, which has room for every triplet, summing repeats and leaving out zeros. */
function compress({ rows, cols, values }: Triplets, M: SparseMatrix): void {
  const room = i32(2 * M.rows + M.cols + values.length + 2);
  kernels.compressTriplets(
    values.length,
    rows.byteOffset,
    cols.byteOffset,
    values.byteOffset,
    M.rows,
    M.cols,
    M.starts.byteOffset,
    M.indices.byteOffset,
    M.values.byteOffset,
    room.byteOffset,
  );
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
