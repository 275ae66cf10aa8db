// Reads a JSON request for drawing. The service has accepted it, so its sizes are right.
export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isPacked = (fields: Fields) => 'float64' in fields || 'int32' in fields;

function unpack({ float64, int32 }: Fields): number[] {
  const { buffer } = Uint8Array.from(atob(String(float64 ?? int32)), (byte) => byte.charCodeAt(0));
  return [...(float64 === undefined ? new Int32Array(buffer) : new Float64Array(buffer))];
}

/** A number, a list, a column and packed numbers all read as a list. */
export const flatten = (value: unknown): unknown[] =>
  isFields(value) && isPacked(value) ? unpack(value) : [value ?? []].flat(2);

export const termsOf = ({ squares, absolutes }: Fields) => [squares, absolutes].flat().filter(isFields);

/** Whether the objective is more than D and c say. */
export const hasCosts = (fields: Fields) => termsOf(fields).length > 0 || isFields(fields.soft);

export const numbers = (value: unknown) => flatten(value).map(Number);

export const numbersAt = (parent: unknown, key: string) => (isFields(parent) ? numbers(parent[key]) : []);

export type Entry = [row: number, column: number, value: number];

/** The entries of a dense or sparse matrix with n columns. Repeated ones add up. */
export function entriesOf(matrix: unknown, n: number): Entry[] {
  if (!isFields(matrix) || isPacked(matrix))
    return numbers(matrix).map((value, k) => [Math.floor(k / n), k % n, value]);
  const [rows, cols, values] = [matrix.rows, matrix.cols, matrix.values].map(numbers);
  const stored = values.map((value, k): Entry => [rows[k], cols[k], value]);
  const mirrored = flatten(matrix.symmetric)[0] === true ? stored.filter(([i, j]) => i !== j) : [];
  return [...stored, ...mirrored.map(([i, j, value]): Entry => [j, i, value])];
}

/** ½ xᵀDx + cᵀx, where an empty c is zero. */
export const quadratic = (D: Entry[], c: number[], x: readonly number[]) =>
  D.reduce((sum, [i, j, value]) => sum + (x[i] * value * x[j]) / 2, 0) +
  c.reduce((sum, value, j) => sum + value * x[j], 0);
