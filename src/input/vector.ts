// Vectors of finite numbers, and vectors of limits.
import type { Warning } from '../../schemas/shapes.js';
import type { RequestError } from '../errors.js';
import { PUSHED_BYTES } from '../heap.js';
import { demandRoom, f64, type F64 } from '../linalg/arena.js';
import { NO_LIMIT } from './limits.js';
import { copyFinite, isEmpty, isList, isMlMatrix, type List, Table } from './lists.js';
import { isPacked, unpackVector } from './packed.js';
import { counted, describe, fault, fieldName, notFinite } from './wording.js';

const INFINITY = /^[+-]?inf(inity)?$/i;

const notAVector = (path: string, found: string): RequestError =>
  fault(
    'wrong_type',
    path,
    `is ${found}. It must be a vector: an array of numbers, a single column, or {float64}.`,
  );

/** The entries of a vector, which may also be one row, one column or one number. Undefined if it is absent. */
export function entriesOf(value: unknown, path: string): List | undefined {
  if (value === undefined || value === null) return undefined;
  if (isList(value)) {
    if (value.length === 0) return undefined;
    return Array.isArray(value) && isList(value.at(0)) ? entriesOfRows(value, path) : value;
  }
  if (typeof value === 'number' || (typeof value === 'string' && INFINITY.test(value))) return [value];
  if (value instanceof Table) {
    if (value.rows === 1 || value.cols === 1) return value.values;
    throw notAVector(path, `a ${value.rows} × ${value.cols} matrix`);
  }
  if (isMlMatrix(value)) return entriesOf(value.to2DArray(), path);
  if (isPacked(value)) return unpackVector(value, path);
  if (isEmpty(value)) return undefined;
  throw notAVector(path, describe(value));
}

function entriesOfRows(rows: unknown[], path: string): List | undefined {
  const first = rows[0] as List;
  if (rows.length === 1) return first.length === 0 ? undefined : first;
  if (first.length > 1) throw notAVector(path, `a ${rows.length} × ${first.length} matrix`);
  demandRoom(PUSHED_BYTES * rows.length);
  // R writes a list of scalars this way too, with its NULLs bare or as {}.
  return Array.from(rows, (row) => (isList(row) && row.length === 1 ? row[0] : row));
}

/** `per` is what each entry belongs to, such as "variable". */
export function demandLength(entries: List, length: number, path: string, per: string): void {
  if (entries.length === length) return;
  const found = counted(entries.length, 'entry', 'entries');
  throw fault('wrong_size', path, `has ${found}, but needs ${length}: one for each ${per}.`);
}

/** Copies finite numbers to `out` from `at` on. */
export function copyEntries(entries: List, out: Float64Array, at: number, path: string): void {
  const bad = copyFinite(entries, out, at);
  if (bad >= 0) throw notFinite(entries[bad], `${path}/${bad}`);
}

/** copyEntries for the values that equalities must have. */
export function copyRightHandSides(entries: List, out: Float64Array, at: number, path: string): void {
  copyEntries(entries, out, at, path);
  for (let k = 0; k < entries.length; k++) {
    if (Math.abs(out[at + k]) < NO_LIMIT) continue;
    throw fault(
      'invalid_number',
      `${path}/${k}`,
      'is 1e20 or more in magnitude, which means no limit. An equality needs one: rescale the row or remove it.',
    );
  }
}

/** copyEntries for weights. */
export function copyWeights(entries: List, out: Float64Array, at: number, path: string): void {
  copyEntries(entries, out, at, path);
  for (let k = 0; k < entries.length; k++)
    if (out[at + k] < 0) throw negativeWeight(out[at + k], `${path}/${k}`);
}

/** copyWeights, with NaN for each null. */
export function copyPenalties(entries: List, out: Float64Array, at: number, path: string): void {
  for (let k = 0; k < entries.length; k++) {
    const value = entries[k];
    if (value !== null && !Number.isFinite(value)) {
      const mend = 'It must be a finite number, or null for a row that stays hard.';
      throw fault('invalid_number', `${path}/${k}`, `is ${describe(value)}. ${mend}`);
    }
    out[at + k] = (value as number | null) ?? NaN;
    if (out[at + k] < 0) throw negativeWeight(out[at + k], `${path}/${k}`);
  }
}

const negativeWeight = (value: number, path: string): RequestError =>
  fault(
    'invalid_number',
    path,
    `is ${value}. It must be 0 or more: it weighs a cost, which is subtracted for you when maximising.`,
  );

/** The refusal of a part of a start that holds anything but numbers and nulls, whether or not it fits. */
export function hintFault(value: unknown, path: string): RequestError | undefined {
  const entries = entriesOf(value, path);
  if (entries === undefined || entries instanceof Float64Array) return undefined;
  for (let k = 0; k < entries.length; k++) {
    if (typeof entries[k] !== 'number' && entries[k] !== null) return notFinite(entries[k], `${path}/${k}`);
  }
  return undefined;
}

/** A vector with a finite number for each of n variables, or undefined if it is absent. */
export function readVector(value: unknown, n: number, path: string): F64 | undefined {
  const entries = entriesOf(value, path);
  if (entries === undefined) return undefined;
  demandLength(entries, n, path, 'variable');
  const vector = f64(n);
  copyEntries(entries, vector, 0, path);
  return vector;
}

/** A limit that is not an ordinary number, as an infinity of the sign that it was written with. */
function infiniteLimit(value: unknown, none: number, path: string, k: number): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value * Infinity;
  if (typeof value === 'string' && INFINITY.test(value)) return value.startsWith('-') ? -Infinity : Infinity;
  if (value !== undefined && isEmpty(value)) return none;
  if (typeof value === 'number' || typeof value === 'string') throw notFinite(value, `${path}/${k}`);
  throw fault(
    'invalid_number',
    `${path}/${k}`,
    `is ${describe(value)}. It must be a number, or null for no limit.`,
  );
}

/** Copies limits to `out` from `at` on, with `none` (an infinity) wherever there is no limit. */
export function copyLimits(
  entries: List,
  out: Float64Array,
  at: number,
  none: number,
  path: string,
  warnings: Warning[],
): void {
  let contrary = -1;
  for (let k = 0; k < entries.length; k++) {
    const value = entries[k];
    if (typeof value === 'number' && Math.abs(value) < NO_LIMIT) {
      out[at + k] = value;
    } else {
      if (value !== null && value !== none && infiniteLimit(value, none, path, k) !== none) contrary = k;
      out[at + k] = none;
    }
  }
  if (contrary < 0) return;
  warnings.push({
    code: 'contrary_infinity',
    message:
      `${fieldName(`${path}/${contrary}`)} is ${none < 0 ? 'a lower limit of +∞' : 'an upper limit of −∞'}, ` +
      'which was read as no limit. Check that the lower and upper limits are not swapped.',
  });
}
