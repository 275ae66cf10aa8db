// Adding and deleting a row and column of L D Lᵀ (Davis and Hager, 2005). The factor has room for every node,
// so its shape never changes. Both return false, and spoil the factor, if a pivot is lost in rounding.
import { at, Factor, int, real, setReal } from './ldl-layout';
import { forward } from './ldl-solve';
import { clear } from './vector';

/** Takes in `node`, whose sign and diagonal are already set. */
export function ldlInclude(header: usize, node: i32, noise: f64): bool {
  const f = changetype<Factor>(header);
  const column = int(f.position, node);
  const home = int(f.supernodeOf, column);
  const work = f.work;
  clear(work, (<usize>f.size) << 3);
  for (let p = int(f.starts, node); p < int(f.starts, node + 1); p++) {
    const other = int(f.indices, p);
    if (other != node && f.sign(other) != 0) setReal(work, int(f.position, other), real(f.values, p));
  }
  let pivot = real(f.diagonal, node);
  let size = abs(pivot);
  for (let s = 0; s <= home; s++) {
    const row = rowIn(f, s, column);
    if (row == 0) continue;
    const first = f.firstColumn(s);
    const columns = min(f.width(s), column - first);
    forward(f, s, columns);
    for (let j = 0; j < columns; j++) {
      const entry = real(work, first + j) / real(f.pivots, first + j);
      pivot -= entry * real(work, first + j);
      size += abs(entry * real(work, first + j));
      setReal(row, j, entry);
    }
  }
  if (!(<f64>f.sign(node) * pivot > noise * size)) return false;
  setReal(f.pivots, column, pivot);
  const own = column - f.firstColumn(home);
  for (let i = own + 1; i < f.height(home); i++) {
    const row = int(f.rowsOf(home), i);
    setReal(work, row, real(work, row) / pivot);
    setReal(f.panel(home), i * f.width(home) + own, real(work, row));
  }
  return addOuterProduct(f, column, -pivot, noise);
}

export function ldlExclude(header: usize, node: i32, noise: f64): bool {
  const f = changetype<Factor>(header);
  const column = int(f.position, node);
  const home = int(f.supernodeOf, column);
  for (let s = 0; s <= home; s++) {
    const row = rowIn(f, s, column);
    if (row != 0) for (let j = 0; j < f.width(s); j++) setReal(row, j, 0);
  }
  clear(f.work, (<usize>f.size) << 3);
  const own = column - f.firstColumn(home);
  for (let i = own + 1; i < f.height(home); i++) {
    const entry = at(f.panel(home), i * f.width(home) + own);
    setReal(f.work, int(f.rowsOf(home), i), load<f64>(entry));
    store<f64>(entry, 0);
  }
  const pivot = real(f.pivots, column);
  setReal(f.pivots, column, 1);
  return addOuterProduct(f, column, pivot, noise);
}

/** The address of `row` in the panel of supernode s, or 0 if it has no such row. */
function rowIn(f: Factor, s: i32, row: i32): usize {
  const rows = f.rowsOf(s);
  let low = 0;
  let high = f.height(s) - 1;
  if (int(rows, high) < row) return 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (int(rows, middle) < row) low = middle + 1;
    else high = middle;
  }
  return int(rows, low) == row ? at(f.panel(s), low * f.width(s)) : 0;
}

/** Adds weight · work · workᵀ to the part of the factor after `column`, along its path to the root. */
function addOuterProduct(f: Factor, column: i32, weight: f64, noise: f64): bool {
  const work = f.work;
  const gains = f.block;
  let s = int(f.supernodeOf, column);
  let from = column + 1 - f.firstColumn(s);
  while (true) {
    const width = f.width(s);
    const rows = f.rowsOf(s);
    const own = at(work, f.firstColumn(s));
    for (let i = from; i < f.height(s); i++) {
      const row = at(f.panel(s), i * width);
      let value = real(work, int(rows, i));
      for (let j = from, end = min(i, width); j < end; j++) {
        value -= real(own, j) * real(row, j);
        setReal(row, j, real(row, j) + real(gains, j) * value);
      }
      setReal(work, int(rows, i), value);
      if (i >= width) continue;
      const before = real(f.pivots, int(rows, i));
      const after = before + weight * value * value;
      if (!(after / before > noise)) return false;
      setReal(f.pivots, int(rows, i), after);
      setReal(gains, i, (weight * value) / after);
      weight *= before / after;
    }
    if (f.height(s) == width) return true;
    const next = int(rows, width);
    s = int(f.supernodeOf, next);
    from = next - f.firstColumn(s);
  }
}
