// The containers that numbers arrive in, and the loops that copy them into the arena.
import type { AbstractMatrix } from 'ml-matrix';
import type { F64 } from '../linalg/arena.js';
import type { DenseMatrix } from '../linalg/matrix.js';

/** An array or a typed array. */
export type List = ArrayLike<unknown>;

/** Rows of finite numbers that the JSON reader has already put in the arena. */
export class Table implements DenseMatrix {
  readonly kind = 'dense';

  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly values: F64,
  ) {}
}

export const isList = (value: unknown): value is List =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !isList(value);

/** Recognised by its method, so that any copy of ml-matrix will do and none has to be loaded. */
export const isMlMatrix = (value: unknown): value is AbstractMatrix =>
  isRecord(value) && typeof value.to2DArray === 'function';

/** Null, [] or [[]], or the {} that R writes for NULL. */
export function isEmpty(value: unknown): boolean {
  if (value === undefined || value === null) return true;
  if (!isList(value))
    return (
      isRecord(value) && Object.getPrototypeOf(value) === Object.prototype && Object.keys(value).length === 0
    );
  return value.length === 0 || (value.length === 1 && isList(value[0]) && value[0].length === 0);
}

/** Copies `list` to `out` from `at` on. Returns the index of the first entry that is no finite number, or −1. */
export function copyFinite(list: List, out: Float64Array, at: number): number {
  if (Array.isArray(list)) return copyArray(list, out, at);
  if (list instanceof Float64Array) return copyDoubles(list, out, at);
  if (typeof list[0] === 'bigint') return 0;
  out.set(list as ArrayLike<number>, at);
  return copyDoubles(out.subarray(at, at + list.length), out, at);
}

// The loops below are alike on purpose. V8 compiles a loop for the kinds of array that it has met, and one that
// has met an array holding a null or a string boxes the numbers of every array that it meets afterwards.

/** copyFinite for the rows of a matrix, which are most of a request. */
export function copyRow(row: List, out: Float64Array, at: number): number {
  if (!Array.isArray(row)) return copyFinite(row, out, at);
  const list: unknown[] = row;
  let j = 0;
  for (; j + 4 <= list.length; j += 4) {
    const p = list[j];
    const q = list[j + 1];
    const r = list[j + 2];
    const s = list[j + 3];
    if (typeof p !== 'number' || typeof q !== 'number' || typeof r !== 'number' || typeof s !== 'number')
      break;
    // One test for all four. A sum that merely overflows leaves them to the next loop.
    if ((p + q + (r + s)) * 0 !== 0) break;
    out[at + j] = p;
    out[at + j + 1] = q;
    out[at + j + 2] = r;
    out[at + j + 3] = s;
  }
  for (; j < list.length; j++) {
    const value = list[j];
    if (typeof value !== 'number' || value - value !== 0) return j;
    out[at + j] = value;
  }
  return -1;
}

function copyArray(list: unknown[], out: Float64Array, at: number): number {
  for (let j = 0; j < list.length; j++) {
    const value = list[j];
    if (typeof value !== 'number' || value - value !== 0) return j;
    out[at + j] = value;
  }
  return -1;
}

function copyDoubles(list: Float64Array, out: Float64Array, at: number): number {
  for (let j = 0; j < list.length; j++) {
    if (list[j] - list[j] !== 0) return j;
    out[at + j] = list[j];
  }
  return -1;
}

export function negate(values: Float64Array): void {
  for (let p = 0; p < values.length; p++) values[p] = 0 - values[p];
}
