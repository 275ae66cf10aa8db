import { f64 } from '#src/linalg/arena.js';
import { sparseMatrix } from '#src/linalg/matrix.js';

/** An arena matrix from [row, column, value] entries; repeated ones are summed. */
export function sparseFromEntries(rows, cols, entries) {
  const byRow = Array.from({ length: rows }, () => new Map());
  for (const [i, j, value] of entries) byRow[i].set(j, (byRow[i].get(j) ?? 0) + value);
  const M = sparseMatrix(
    rows,
    cols,
    byRow.reduce((count, row) => count + row.size, 0),
  );
  let p = 0;
  byRow.forEach((row, i) => {
    for (const [j, value] of [...row].sort(([a], [b]) => a - b)) [M.indices[p], M.values[p++]] = [j, value];
    M.starts[i + 1] = p;
  });
  return M;
}

export function sparseFromRows(rows, cols = rows.length) {
  const entries = rows.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, value]])));
  return sparseFromEntries(rows.length, cols, entries);
}

/** A symmetric matrix with 1 for each [i, j] edge. */
export const graph = (size, edges) =>
  sparseFromEntries(
    size,
    size,
    edges.flatMap(([i, j]) => [
      [i, j, 1],
      [j, i, 1],
    ]),
  );

export function inArena(values) {
  const array = f64(values.length);
  array.set(values);
  return array;
}
