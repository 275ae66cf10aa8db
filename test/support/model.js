// A plain reading of a JSON request, for checkers and oracles. It shares no code with src/.
import { times } from './random.js';

const NO_LIMIT = 1e20;

/** For each key of the multipliers, the keys of a constraint set that list its lower and upper side. */
export const SIDES = {
  rows: ['rows', 'rowsUpper'],
  equalities: ['equalities', 'equalities'],
  bounds: ['lower', 'upper'],
};

export const emptySet = () => ({ rows: [], rowsUpper: [], equalities: [], lower: [], upper: [] });

/** The nonzeros of each row, as `{cols, values}`. */
function readRows(matrix) {
  if (!matrix?.shape) {
    return Array.from(matrix ?? [], (row) => {
      const cols = times(row.length, (j) => j).filter((j) => row[j] !== 0);
      return { cols, values: cols.map((j) => row[j]) };
    });
  }
  const sums = times(matrix.shape[0], () => new Map());
  const add = (i, j, value) => sums[i].set(j, (sums[i].get(j) ?? 0) + value);
  matrix.values.forEach((value, k) => {
    const [i, j] = [matrix.rows[k], matrix.cols[k]];
    add(i, j, value);
    if (matrix.symmetric && i !== j) add(j, i, value);
  });
  return sums.map((sum) => ({ cols: [...sum.keys()], values: [...sum.values()] }));
}

function readLimit(limits, index, absent) {
  const limit = typeof limits === 'object' ? limits?.[index] : limits;
  return typeof limit === 'number' && Math.abs(limit) < NO_LIMIT ? limit : absent;
}

const readBlock = (kind, rows, low, high) =>
  rows.map((row, index) => ({
    kind,
    index,
    ...row,
    low: readLimit(low, index, -Infinity),
    high: readLimit(high, index, Infinity),
  }));

/**
 * `D` is a list of sparse rows. `constraints` has a sparse row `{kind, index, cols, values, low, high}`
 * for each row of A, row of Aeq and variable, in that order. `sense` is −1 when maximising.
 */
export function readModel(request) {
  const D = readRows(request.D);
  const n = D.length || request.c.length;
  const unitRows = times(n, (j) => ({ cols: [j], values: [1] }));
  return {
    n,
    sense: request.sense === 'maximize' ? -1 : 1,
    D: times(n, (j) => D[j] ?? { cols: [], values: [] }),
    c: times(n, (j) => request.c?.[j] ?? 0),
    constant: request.constant ?? 0,
    constraints: [
      ...readBlock('rows', readRows(request.A), request.b, request.bUpper),
      ...readBlock('equalities', readRows(request.Aeq), request.beq, request.beq),
      ...readBlock('bounds', unitRows, request.lower, request.upper),
    ],
  };
}

/** A sparse row times x. `size` sums the terms' magnitudes, which is what rounding is relative to. */
export function applyRow({ cols, values }, x) {
  let value = 0;
  let size = 0;
  for (let k = 0; k < cols.length; k++) {
    value += values[k] * x[cols[k]];
    size += Math.abs(values[k] * x[cols[k]]);
  }
  return { value, size };
}

export function denseRow({ cols, values }, n) {
  const row = new Array(n).fill(0);
  cols.forEach((j, k) => (row[j] = values[k]));
  return row;
}

export const dot = (u, v) => u.reduce((sum, value, j) => sum + value * v[j], 0);

export const maxAbs = (values) => values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

export const objectiveAt = ({ D, c, constant }, x) =>
  D.reduce((sum, row, j) => sum + x[j] * (applyRow(row, x).value / 2 + c[j]), constant);
