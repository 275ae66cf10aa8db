// Packed numbers, written by Node's own encoder.
const base64 = ({ buffer }) => Buffer.from(buffer).toString('base64');

export const float64 = (list) => ({ float64: base64(Float64Array.from(list)) });
export const int32 = (list) => ({ int32: base64(Int32Array.from(list)) });
export const packedRows = (rows) => ({ shape: [rows.length, rows[0].length], ...float64(rows.flat()) });

const INDEX_LISTS = ['rows', 'cols', 'rowsUpper', 'lower', 'upper', 'equalities'];
const isNumbers = (value) => Array.isArray(value) && value.every((entry) => typeof entry === 'number');

/** The request with every list of numbers packed, at any depth. */
export function packAll(value, key) {
  if (typeof value !== 'object' || value === null || key === 'shape' || key === 'range') return value;
  if (key === 'cases' && Array.isArray(value)) return value.map((each) => packAll(each));
  if (isNumbers(value))
    return INDEX_LISTS.includes(key) && value.every(Number.isInteger) ? int32(value) : float64(value);
  if (Array.isArray(value))
    return value.every(isNumbers) ? packedRows(value) : value.map((each) => packAll(each));
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, packAll(field, name)]));
}
