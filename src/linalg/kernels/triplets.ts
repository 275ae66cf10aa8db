// From (row, column, value) lists to compressed rows.
import { Ints, take, useScratch } from './ints';
import { bytes, get, set } from './simd';

/** Sums repeats and leaves out zeros. The matrix has room for every triplet, and `room` for 2 × height + width + count + 2. */
export function compressTriplets(
  count: i32,
  rows: Ints,
  cols: Ints,
  given: usize,
  height: i32,
  width: i32,
  starts: Ints,
  indices: Ints,
  values: usize,
  room: usize,
): void {
  useScratch(room);
  const next = firstPlaces(rows, count, height);
  const isOrdered = comeByColumn(count, rows, cols, height);
  const order = isOrdered ? cols : orderByColumn(count, cols, width);
  for (let k = 0; k < count; k++) {
    const p = isOrdered ? k : order[k];
    const q = next[rows[p]];
    next[rows[p]] = q + 1;
    indices[q] = cols[p];
    set(values + bytes(q), get(given + bytes(p)));
  }
  for (let i = 0, p = 0, kept = 0; i < height; i++) {
    for (const end = next[i]; p < end;) {
      const j = indices[p];
      let sum = get(values + bytes(p++));
      while (p < end && indices[p] == j) sum += get(values + bytes(p++));
      indices[kept] = j;
      set(values + bytes(kept), sum);
      kept += i32(sum != 0);
    }
    starts[i + 1] = kept;
  }
}

/** Where each key's entries begin, once they are sorted by key. */
function firstPlaces(keys: Ints, count: i32, size: i32): Ints {
  const places = take(size + 1);
  for (let p = 0; p < count; p++) places[keys[p] + 1] += 1;
  for (let k = 0; k < size; k++) places[k + 1] += places[k];
  return places;
}

/** Whether each row's entries come in the order of their columns, as they do from nearly every writer. */
function comeByColumn(count: i32, rows: Ints, cols: Ints, height: i32): bool {
  const last = take(height);
  for (let p = 0; p < count; p++) {
    if (cols[p] < last[rows[p]]) return false;
    last[rows[p]] = cols[p];
  }
  return true;
}

/** The triplets' positions, ordered by column and otherwise as they came. */
function orderByColumn(count: i32, cols: Ints, width: i32): Ints {
  const next = firstPlaces(cols, count, width);
  const order = take(count);
  for (let p = 0; p < count; p++) {
    order[next[cols[p]]] = p;
    next[cols[p]] += 1;
  }
  return order;
}
