// Derivatives in the shapes of the fields that were sent.
import type { SparseMatrix } from '../../schemas/bulk.js';
import type { Derivative } from '../../schemas/sensitivity.js';
import { SLOT_BYTES } from '../heap.js';
import { isList, isMlMatrix, Table } from '../input/lists.js';
import { isOneTriangle, measureMatrix } from '../input/matrix.js';
import { entriesOf } from '../input/vector.js';
import { charge } from '../linalg/arena.js';
import { toList } from '../model/present.js';

/** An array's own header, and its slot in another. */
const ARRAY_BYTES = 64;

/** How many rows a vector was sent in, if it was sent as a matrix. */
function heightOf(sent: unknown): number | undefined {
  if (sent instanceof Table || isMlMatrix(sent)) return sent.rows;
  return Array.isArray(sent) && isList(sent[0]) ? sent.length : undefined;
}

/** `entry` gives the derivative for each of `length` places. One number that stood for them all gets their sum. */
export function likeVector(
  sent: unknown,
  length: number,
  entry: (k: number) => number,
): Derivative | undefined {
  const count = entriesOf(sent, '')?.length;
  if (count === undefined) return undefined;
  const height = heightOf(sent);
  charge(SLOT_BYTES * count + ARRAY_BYTES * (height ?? 1));
  const list = new Array<number>(count).fill(0);
  for (let k = 0; k < length; k++) list[count === 1 ? 0 : k] += entry(k);
  if (height === undefined) return typeof sent === 'object' ? list : list[0];
  return height === 1 ? [list] : list.map((value) => [value]);
}

/** The matrix p λᵀ + q xᵀ, which is the form of the derivative for every matrix of a problem. */
export interface RankTwo {
  readonly p: Float64Array;
  readonly lambda: Float64Array;
  readonly q: Float64Array;
  readonly x: Float64Array;
}

function combine(row: number[], a: number, first: Float64Array, b: number, second: Float64Array): void {
  for (let j = 0; j < row.length; j++) row[j] = a * first[j] + b * second[j] + 0;
}

function denseRows({ p, lambda, q, x }: RankTwo): number[][] {
  const n = x.length;
  charge(p.length * (ARRAY_BYTES + SLOT_BYTES * n));
  // Made from a fraction, it holds unboxed doubles, and so do its copies.
  const zeros = new Array<number>(n).fill(0.5).fill(0);
  const rows = new Array<number[]>(p.length);
  for (let i = 0; i < p.length; i++) {
    rows[i] = zeros.slice();
    if (p[i] !== 0 || q[i] !== 0) combine(rows[i], p[i], lambda, q[i], x);
  }
  return rows;
}

/** An entry off the diagonal of one triangle stands for its mirror image too. */
function sparseEntries({ p, lambda, q, x }: RankTwo, sent: SparseMatrix, symmetric: boolean): Derivative {
  const [is, js] = [sent.rows, sent.cols].map((list) => (entriesOf(list, '') ?? []) as ArrayLike<number>);
  charge(3 * SLOT_BYTES * is.length);
  const [rows, cols, values] = [toList(is), toList(js), new Array<number>(is.length)];
  for (let k = 0; k < values.length; k++) {
    const [i, j] = [rows[k], cols[k]];
    values[k] = (symmetric && i !== j ? 2 : 1) * (p[i] * lambda[j] + q[i] * x[j]) + 0;
  }
  return { shape: [p.length, x.length], rows, cols, values, ...(symmetric && { symmetric }) };
}

export function likeMatrix(sent: unknown, derivative: RankTwo): Derivative | undefined {
  const source = measureMatrix(sent, '', derivative.x.length);
  if (source === undefined) return undefined;
  if (source.form === 'sparse')
    return sparseEntries(derivative, source.data as SparseMatrix, isOneTriangle(source));
  const rows = denseRows(derivative);
  if (source.form !== 'flat') return rows;
  return typeof sent === 'number' ? rows[0][0] : rows.flat();
}

/** Without the fields that were not sent. */
export function sentOnly<Fields extends object>(fields: Fields): Fields {
  const sent: Partial<Fields> = {};
  for (const key in fields) if (fields[key] !== undefined) sent[key] = fields[key];
  return sent as Fields;
}
