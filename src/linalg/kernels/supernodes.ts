// From an elimination tree to supernodes. ../sparse/analysis.ts explains the arrays.
import { Tree } from './elimination-tree';
import { Ints, NONE, take, useScratch } from './ints';

/** A supernode with fewer entries than this is quicker as single columns. */
const MIN_PANEL = 100;

/** The share of stored zeros that is worth a wider supernode: narrow ones cost more in overhead than in sums. */
function zerosAllowed(width: i32): f64 {
  return width <= 4 ? 0.5 : width <= 16 ? 0.25 : 0.06;
}

/** Fills `columnStarts`, and returns the number of supernodes. */
export function groupColumns(tree: Tree, columnStarts: Ints, maxWidth: i32, maxShort: i32): i32 {
  const counts = tree.counts;
  let supernodes = 0;
  let nonzeros = 0.0;
  for (let j = 0, size = tree.size; j < size; j++) {
    const first = columnStarts[supernodes];
    const width = j + 2 - first;
    nonzeros += counts[j];
    if (width <= maxWidth && nextCovers(tree, j)) {
      const stored = width * (counts[j + 1] + f64(width - 1) / 2);
      if (stored - nonzeros - counts[j + 1] <= zerosAllowed(width) * stored) continue;
    }
    const isSmall = counts[first] <= maxShort && (j + 1 - first) * counts[first] < MIN_PANEL;
    for (let end = isSmall ? first + 1 : j + 1; end <= j + 1; end++) columnStarts[++supernodes] = end;
    nonzeros = 0;
  }
  return supernodes;
}

/** Whether column j + 1 has all the rows of column j: as its parent, or as a sibling with all the parent's. */
function nextCovers(tree: Tree, j: i32): bool {
  const above = tree.parent[j];
  return (
    above == j + 1 ||
    (above != NONE && tree.parent[j + 1] == above && tree.counts[j + 1] > tree.counts[above])
  );
}

/** Fills the four arrays. `totals` gets the rows, entries and targets, which may overflow those, and the work. */
export function measureSupernodes(
  tree: Tree,
  supernodes: i32,
  columnStarts: Ints,
  maxShort: i32,
  supernodeOf: Ints,
  rowStarts: Ints,
  panelStarts: Ints,
  targetStarts: Ints,
  totals: usize,
): void {
  let rows: i64 = 0, entries: i64 = 0, targets: i64 = 0, work = 0.0; // prettier-ignore
  for (let s = 0; s < supernodes; s++) {
    const end = columnStarts[s + 1];
    const width = end - columnStarts[s];
    const height = width - 1 + tree.counts[end - 1];
    for (let j = columnStarts[s]; j < end; j++) supernodeOf[j] = s;
    rows += height;
    entries += i64(width) * height;
    if (width == 1 && height <= maxShort) targets += (height * (height - 1)) / 2;
    rowStarts[s + 1] = i32(rows);
    panelStarts[s + 1] = i32(entries);
    targetStarts[s + 1] = i32(targets);
    const mean = height - f64(width) / 2;
    work += (width * mean * mean) / 2;
  }
  v128.store(totals, f64x2(f64(rows), f64(entries)));
  v128.store(totals, f64x2(f64(targets), work), 16);
}

/** Row i belongs to each supernode on the paths from its entries up to its own, so rows arrive in order. */
export function listRows(
  tree: Tree,
  supernodes: i32,
  columnStarts: Ints,
  supernodeOf: Ints,
  rowStarts: Ints,
  rows: Ints,
  room: usize,
): void {
  const starts = tree.starts, indices = tree.indices, position = tree.position, parent = tree.parent; // prettier-ignore
  useScratch(room);
  const end = take(supernodes);
  const lastRow = take(supernodes, NONE);
  for (let s = 0; s < supernodes; s++) end[s] = rowStarts[s];
  for (let i = 0, size = tree.size; i < size; i++) {
    inline.always(append(i, supernodeOf[i], rows, end, lastRow));
    for (let p = starts[tree.order[i]], stop = starts[tree.order[i] + 1]; p < stop; p++) {
      const j = position[indices[p]];
      if (j >= i) continue;
      for (let s = supernodeOf[j]; lastRow[s] != i; s = supernodeOf[parent[columnStarts[s + 1] - 1]])
        inline.always(append(i, s, rows, end, lastRow));
    }
  }
}

function append(row: i32, s: i32, rows: Ints, end: Ints, lastRow: Ints): void {
  rows[end[s]] = row;
  end[s] += 1;
  lastRow[s] = row;
}
