// Matrices, read in two stages so that sizes are checked before any memory is taken.
import { PackedMatrix, SparseMatrix as SparseFields } from '../../schemas/bulk.js';
import type { RequestError } from '../errors.js';
import { denseMatrix, type Matrix, toSparse } from '../linalg/matrix.js';
import { envelope } from './envelope.js';
import { demandAtMost, MAX_ROWS, MAX_VARIABLES } from './limits.js';
import { copyFinite, copyRow, isEmpty, isList, isMlMatrix, type List, Table } from './lists.js';
import { isPacked, measurePacked, type Packed, unpackInto, wrongLength } from './packed.js';
import { readSparse, stackSparse } from './sparse.js';
import { counted, describe, fault, notFinite } from './wording.js';

/** A caller's matrix whose shape is known and whose numbers are still unread. */
export interface Source {
  readonly path: string;
  readonly rows: number;
  readonly cols: number;
  /** `flat` is one array of numbers, as MATLAB writes a single row or column. */
  readonly form: 'rows' | 'flat' | 'table' | 'packed' | 'sparse';
  readonly data: unknown;
}

const checkSparse = envelope(SparseFields);
const checkPacked = envelope(PackedMatrix);

const notAMatrix = (value: unknown, path: string): RequestError =>
  fault(
    'wrong_type',
    path,
    `is ${describe(value)}. It must be an array of rows, {shape, rows, cols, values} or {shape, float64}.`,
  );

function raggedRow(row: unknown, cols: number, path: string): RequestError {
  if (!isList(row))
    return fault('wrong_type', path, `is ${describe(row)}. It must be a row: an array of numbers.`);
  const found = counted(row.length, 'entry', 'entries');
  return fault('wrong_size', path, `has ${found}, but the first row has ${cols}. Make every row one length.`);
}

function measureRows(rows: unknown[], path: string): Source | undefined {
  const cols = (rows[0] as List).length;
  for (let i = 1; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length !== cols) throw raggedRow(row, cols, `${path}/${i}`);
  }
  return cols === 0 && rows.length === 1
    ? undefined
    : { path, rows: rows.length, cols, form: 'rows', data: rows };
}

function measureFlat(list: List, n: number | undefined, path: string): Source {
  if (list.length === (n ?? 1)) return { path, rows: 1, cols: list.length, form: 'flat', data: list };
  if (n === 1) return { path, rows: list.length, cols: 1, form: 'flat', data: list };
  const single = n === undefined ? 'a 1 × 1 matrix' : `one row of ${n}`;
  throw fault(
    'wrong_size',
    path,
    `is a flat array of ${counted(list.length, 'entry', 'entries')}. Only ${single} may be sent flat, since ` +
      'the order of a larger one is ambiguous. Send an array of rows, or {shape, rows, cols, values}.',
  );
}

function measurePackedMatrix(value: object, path: string): Source | undefined {
  const { shape, float64 } = checkPacked(value, path);
  const [rows, cols] = shape;
  const data = measurePacked(float64, 'float64', path);
  if (data.count !== rows * cols) {
    const found = `holds ${counted(data.count, 'number')}, but a ${rows} × ${cols} matrix has ${rows * cols}.`;
    throw wrongLength(data, `${found} Pack every entry as a double, row by row.`);
  }
  return rows === 0 ? undefined : { path, rows, cols, form: 'packed', data };
}

/** Undefined if the matrix is absent or has no rows. `n` is the number of variables, once that is known. */
export function measureMatrix(value: unknown, path: string, n?: number): Source | undefined {
  if (value === undefined || value === null) return undefined;
  if (isList(value)) {
    if (value.length === 0) return undefined;
    return Array.isArray(value) && isList(value.at(0))
      ? measureRows(value, path)
      : measureFlat(value, n, path);
  }
  if (value instanceof Table) return { path, rows: value.rows, cols: value.cols, form: 'table', data: value };
  if (typeof value === 'number') return measureFlat([value], n, path);
  if (typeof value !== 'object') throw notAMatrix(value, path);
  if (isMlMatrix(value)) return measureMatrix(value.to2DArray(), path, n);
  if (isPacked(value)) return measurePackedMatrix(value, path);
  if (isEmpty(value)) return undefined;
  const data = checkSparse(value, path);
  const [rows, cols] = data.shape;
  const isBlank = rows === 0 && [data.rows, data.cols, data.values].every(isEmpty);
  return isBlank ? undefined : { path, rows, cols, form: 'sparse', data };
}

export const isOneTriangle = ({ form, data }: Source): boolean =>
  form === 'sparse' && (data as SparseFields).symmetric === true;

/** For any matrix but D. */
export function demandWhole(source: Source): Source {
  if (!isOneTriangle(source) || source.rows === 0) return source;
  throw fault('invalid_value', `${source.path}/symmetric`, 'is only for D. Send every entry of this matrix.');
}

/** A matrix with a column for each of n variables. `each` is what one of its rows stands for. */
export function measureRowsOf(value: unknown, n: number, path: string, each: string): Source | undefined {
  const source = measureMatrix(value, path, n);
  if (source === undefined) return undefined;
  demandAtMost(source.rows, MAX_ROWS, 'rows in one matrix', path);
  demandAtMost(source.cols, MAX_VARIABLES, 'variables', path);
  if (source.cols !== n) {
    const mend =
      source.rows === n
        ? `It looks transposed: each row is one ${each}.`
        : 'Give each row one entry for each.';
    throw fault(
      'wrong_size',
      path,
      `has ${counted(source.cols, 'column')}, but the problem has ${counted(n, 'variable')}. ${mend}`,
    );
  }
  return demandWhole(source);
}

function copyPacked({ path, rows, cols, data }: Source, out: Float64Array, at: number): void {
  const values = unpackInto(data as Packed, out.subarray(at, at + rows * cols));
  const bad = copyFinite(values, out, at);
  if (bad >= 0) throw notFinite(values[bad], `${path}/${Math.floor(bad / cols)}/${bad % cols}`);
}

function copyDense(source: Source, out: Float64Array, at: number): void {
  const { path, cols, form, data } = source;
  if (form === 'packed') return copyPacked(source, out, at);
  if (form === 'table') return out.set((data as Table).values, at);
  const rows = (form === 'flat' ? [data] : data) as List[];
  for (let i = 0; i < rows.length; i++) {
    const bad = copyRow(rows[i], out, at + i * cols);
    if (bad >= 0) throw notFinite(rows[i][bad], form === 'flat' ? `${path}/${bad}` : `${path}/${i}/${bad}`);
  }
}

/** A matrix that the JSON reader left in the arena is shared with the request, unless `toChange` is set. */
export function readMatrix(source: Source, toChange = false): Matrix {
  const { path, rows, cols, form, data } = source;
  if (form === 'sparse') return readSparse(data as SparseFields, path);
  if (form === 'table' && !toChange) return { kind: 'dense', rows, cols, values: (data as Table).values };
  const M = denseMatrix(rows, cols);
  copyDense(source, M.values, 0);
  return M;
}

/** The rows of `top`, then those of `bottom`: sparse if either is. */
export function readStacked(top: Source | undefined, bottom: Source | undefined, n: number): Matrix {
  if (top === undefined) return bottom === undefined ? denseMatrix(0, n) : readMatrix(bottom);
  if (bottom === undefined) return readMatrix(top);
  if (top.form === 'sparse' || bottom.form === 'sparse') {
    return stackSparse(toSparse(readMatrix(top)), toSparse(readMatrix(bottom)));
  }
  const M = denseMatrix(top.rows + bottom.rows, n);
  copyDense(top, M.values, 0);
  copyDense(bottom, M.values, top.rows * n);
  return M;
}
