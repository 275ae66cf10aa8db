// Works out, once for a pattern, where each entry of the matrix and each update by a short column goes in L.
// Where there is little fill, looking those places up would be most of a factorisation's work.
import { dequeue, enqueue, placeRows, sharedRows } from './ldl-factor';
import { Factor, int, setInt } from './ldl-layout';

export function ldlPlan(header: usize): void {
  const f = changetype<Factor>(header);
  memory.fill(f.waiting, 0xff, (<usize>f.supernodes) << 2);
  // `work` is free, and holds the next target of each supernode to be filled in.
  memory.copy(f.work, f.targetStarts, (<usize>f.supernodes) << 2);
  for (let s = 0; s < f.supernodes; s++) {
    placeRows(f, s);
    placeEntries(f, s);
    while (int(f.waiting, s) >= 0) placeUpdates(f, s, dequeue(f, s));
    if (f.isShort(s)) enqueue(f, s, 1);
  }
  mirrorEntries(f);
}

function placeEntries(f: Factor, s: i32): void {
  const first = f.firstColumn(s);
  const panel = int(f.panelStarts, s) - first;
  for (let j = first, last = f.firstColumn(s + 1); j < last; j++) {
    const node = int(f.order, j);
    setInt(f.diagonalPlaces, node, panel + int(f.rowPlace, j) + j);
    for (let p = int(f.starts, node), end = int(f.starts, node + 1); p < end; p++) {
      const row = int(f.position, int(f.indices, p));
      setInt(f.entryPlaces, p, row < j ? -1 : panel + int(f.rowPlace, row) + j);
    }
  }
}

/** Gives each entry above L's diagonal the place of its mirror image. Rows are sorted, so those come in order. */
function mirrorEntries(f: Factor): void {
  const next = f.work;
  memory.copy(next, f.starts, (<usize>f.size) << 2);
  for (let p = 0, end = int(f.starts, f.size); p < end; p++) {
    const other = int(f.indices, p);
    const mirror = int(next, other);
    setInt(next, other, mirror + 1);
    setInt(f.entryPlaces, p, max(int(f.entryPlaces, p), int(f.entryPlaces, mirror)));
  }
}

function placeUpdates(f: Factor, s: i32, source: i32): void {
  const rows = f.rowsOf(source);
  const height = f.height(source);
  const done = int(f.rowsDone, source);
  const end = done + sharedRows(f, s, source);
  const panel = int(f.panelStarts, s) - f.firstColumn(s);
  let target = int(f.work, source);
  for (let j = done; j < end; j++) {
    for (let i = j; i < height; i++)
      setInt(f.targets, target++, (panel + int(f.rowPlace, int(rows, i)) + int(rows, j)) << 3);
  }
  setInt(f.work, source, target);
  enqueue(f, source, end);
}
