// Supernodal LDLᵀ. A short column updates the rest of L as soon as it is done, at places that were planned for it;
// any other supernode is looked up by those that need it (left-looking). While it runs, `work` holds the size of the terms summed into each pivot.
import { at, decrease, Factor, int, real, rowProduct, setInt, setReal } from './ldl-layout';
import { mulAdd, totals } from './simd';
import { clear } from './vector';

const TILE = memory.data(64, 16);

/** Factorises from supernode `from` (−1 to begin) until `allowance` multiplications are spent. Returns where to resume. */
export function ldlFactorise(header: usize, from: i32, allowance: f64, noise: f64): i32 {
  const f = changetype<Factor>(header);
  if (from < 0) restart(f);
  let s = max(from, 0);
  for (; s < f.supernodes; s++) {
    if (int(f.waiting, s) >= 0) placeRows(f, s);
    while (int(f.waiting, s) >= 0) {
      if (allowance <= 0) return s;
      allowance -= update(f, s, dequeue(f, s));
    }
    if (f.isShort(s)) inline.always(eliminateColumn(f, s, noise));
    else {
      factorisePanel(f, s, noise);
      enqueue(f, s, f.width(s));
    }
  }
  return s;
}

/** Loads the matrix into the panels, without the nodes that are left out. */
export function restart(f: Factor): void {
  const panels = f.panels;
  const places = f.entryPlaces;
  const values = f.values;
  clear(panels, (<usize>int(f.panelStarts, f.supernodes)) << 3);
  memory.fill(f.waiting, 0xff, (<usize>f.supernodes) << 2);
  f.firstRepair = -1;
  for (let p = 0, end = int(f.starts, f.size); p < end; p++) setReal(panels, int(places, p), real(values, p));
  for (let node = 0; node < f.size; node++) {
    const diagonal = real(f.diagonal, node);
    setReal(panels, int(f.diagonalPlaces, node), diagonal);
    setReal(f.work, int(f.position, node), abs(diagonal));
    if (f.sign(node) != 0) continue;
    for (let p = int(f.starts, node), end = int(f.starts, node + 1); p < end; p++)
      setReal(panels, int(places, p), 0);
  }
}

/** Notes where each of supernode s's rows begins in its panel. */
export function placeRows(f: Factor, s: i32): void {
  const width = f.width(s);
  const rows = f.rowsOf(s);
  const rowPlace = f.rowPlace;
  for (let i = 0, height = f.height(s); i < height; i++) setInt(rowPlace, int(rows, i), i * width);
}

function eliminateColumn(f: Factor, s: i32, noise: f64): void {
  const column = f.firstColumn(s);
  const panels = f.panels;
  const work = f.work;
  const top = f.panel(s);
  const end = f.panel(s + 1);
  const pivot = inline.always(soundPivot(f, column, load<f64>(top), noise * real(work, column)));
  setReal(f.pivots, column, pivot);
  const inverse = 1 / pivot;
  let row = f.rowsOf(s) + 4;
  let target = f.targets + ((<usize>int(f.targetStarts, s)) << 2);
  for (let entry = top + 8; entry < end; entry += 8, row += 4) {
    const scaled = load<f64>(entry) * inverse;
    decrease(at(work, load<i32>(row)), -abs(scaled * load<f64>(entry)));
    for (let below = entry; below < end; below += 8, target += 4)
      decrease(panels + load<u32>(target), scaled * load<f64>(below));
    store<f64>(entry, scaled);
  }
}

/** Makes `source` wait for the supernode that owns its next row. */
export function enqueue(f: Factor, source: i32, done: i32): void {
  if (done == f.height(source)) return;
  const target = int(f.supernodeOf, int(f.rowsOf(source), done));
  setInt(f.rowsDone, source, done);
  setInt(f.nextWaiting, source, int(f.waiting, target));
  setInt(f.waiting, target, source);
}

export function dequeue(f: Factor, s: i32): i32 {
  const source = int(f.waiting, s);
  setInt(f.waiting, s, int(f.nextWaiting, source));
  return source;
}

/** How many of `source`'s next rows are columns of supernode s. */
export function sharedRows(f: Factor, s: i32, source: i32): i32 {
  const done = int(f.rowsDone, source);
  const rows = f.rowsOf(source);
  let i = done + 1;
  while (i < f.height(source) && int(rows, i) < f.firstColumn(s + 1)) i++;
  return i - done;
}

/** Subtracts the finished supernode `source`'s share from supernode s, and returns the work done. */
function update(f: Factor, s: i32, source: i32): f64 {
  const done = int(f.rowsDone, source);
  const width = f.width(source);
  const height = f.height(source) - done;
  const rows = f.rowsOf(source) + ((<usize>done) << 2);
  const left = at(f.panel(source), done * width);
  const pivots = at(f.pivots, f.firstColumn(source));
  // Offset so that a column of L indexes it directly.
  const target = f.panel(s) - ((<usize>f.firstColumn(s)) << 3);
  const shared = sharedRows(f, s, source);
  if (width == 1) subtractColumn(f, target, left, rows, height, shared, load<f64>(pivots));
  else {
    scaleRows(f, left, rows, shared, width, pivots);
    subtractBlock(f, target, left, rows, height, shared, width);
  }
  enqueue(f, source, done + shared);
  return <f64>height * <f64>(shared * width);
}

function subtractColumn(
  f: Factor,
  target: usize,
  left: usize,
  rows: usize,
  height: i32,
  shared: i32,
  pivot: f64,
): void {
  const rowPlace = f.rowPlace;
  for (let j = 0; j < shared; j++) {
    const scaled = real(left, j) * pivot;
    if (scaled == 0) continue;
    const column = at(target, int(rows, j));
    decrease(at(f.work, int(rows, j)), -abs(scaled * real(left, j)));
    for (let i = j; i < height; i++)
      decrease(at(column, int(rowPlace, int(rows, i))), real(left, i) * scaled);
  }
}

/** Copies rows times the pivots into `block`, padded with a zero to an even length. */
function scaleRows(f: Factor, left: usize, rows: usize, count: i32, width: i32, pivots: usize): void {
  const stride = (width + 1) & ~1;
  for (let j = 0; j < count; j++) {
    const from = at(left, j * width);
    const to = at(f.block, j * stride);
    let size = 0.0;
    for (let k = 0; k < width; k++) {
      const scaled = real(from, k) * real(pivots, k);
      setReal(to, k, scaled);
      size += abs(scaled * real(from, k));
    }
    if (width & 1) setReal(to, width, 0);
    decrease(at(f.work, int(rows, j)), -size);
  }
}

function subtractBlock(
  f: Factor,
  target: usize,
  left: usize,
  rows: usize,
  height: i32,
  shared: i32,
  width: i32,
): void {
  const stride = (width + 1) & ~1;
  const block = f.block;
  const rowPlace = f.rowPlace;
  let i = 0;
  for (; i + 4 <= height; i += 4) {
    const row0 = at(target, int(rowPlace, int(rows, i)));
    const row1 = at(target, int(rowPlace, int(rows, i + 1)));
    const row2 = at(target, int(rowPlace, int(rows, i + 2)));
    const row3 = at(target, int(rowPlace, int(rows, i + 3)));
    for (let j = 0, end = min(shared, i + 4); j < end; j += 2) {
      inline.always(multiplyTile(at(left, i * width), width, at(block, j * stride), stride, stride));
      for (let lane = 0; lane < 2 && j + lane < end; lane++) {
        const column = int(rows, j + lane);
        decrease(at(row0, column), real(TILE, lane));
        decrease(at(row1, column), real(TILE + 16, lane));
        decrease(at(row2, column), real(TILE + 32, lane));
        decrease(at(row3, column), real(TILE + 48, lane));
      }
    }
  }
  for (; i < height; i++) {
    const row = at(target, int(rowPlace, int(rows, i)));
    for (let j = 0, end = min(shared, i + 1); j < end; j++) {
      decrease(
        at(row, int(rows, j)),
        inline.always(rowProduct(at(left, i * width), at(block, j * stride), width)),
      );
    }
  }
}

/** The products of four rows of a with two rows of b, over an even length, into TILE. */
function multiplyTile(a: usize, aStride: i32, b: usize, bStride: i32, length: i32): void {
  const aStep = (<usize>aStride) << 3;
  const bStep = (<usize>bStride) << 3;
  let s00 = f64x2.splat(0);
  let s01 = s00, s10 = s00, s11 = s00, s20 = s00, s21 = s00, s30 = s00, s31 = s00; // prettier-ignore
  for (const end = at(a, length); a < end; a += 16, b += 16) {
    const b0 = v128.load(b);
    const b1 = v128.load(b + bStep);
    let row = v128.load(a);
    s00 = mulAdd(s00, row, b0);
    s01 = mulAdd(s01, row, b1);
    row = v128.load(a + aStep);
    s10 = mulAdd(s10, row, b0);
    s11 = mulAdd(s11, row, b1);
    row = v128.load(a + 2 * aStep);
    s20 = mulAdd(s20, row, b0);
    s21 = mulAdd(s21, row, b1);
    row = v128.load(a + 3 * aStep);
    s30 = mulAdd(s30, row, b0);
    s31 = mulAdd(s31, row, b1);
  }
  v128.store(TILE, totals(s00, s01));
  v128.store(TILE, totals(s10, s11), 16);
  v128.store(TILE, totals(s20, s21), 32);
  v128.store(TILE, totals(s30, s31), 48);
}

function factorisePanel(f: Factor, s: i32, noise: f64): void {
  const first = f.firstColumn(s);
  const width = f.width(s);
  const height = f.height(s);
  const panel = f.panel(s);
  const pivots = at(f.pivots, first);
  for (let i = 0; i < width; i++) {
    const row = at(panel, i * width);
    substituteRow(row, panel, width, i);
    let pivot = real(row, i);
    let size = real(f.work, first + i);
    for (let j = 0; j < i; j++) {
      const entry = real(row, j) / real(pivots, j);
      pivot -= entry * real(row, j);
      size += abs(entry * real(row, j));
      setReal(row, j, entry);
    }
    setReal(pivots, i, soundPivot(f, first + i, pivot, noise * size));
  }
  let i = width;
  if (width > 2) for (; i + 4 <= height; i += 4) substituteFourRows(at(panel, i * width), panel, width);
  if (width > 1) for (; i < height; i++) substituteRow(at(panel, i * width), panel, width, width);
  for (let j = 0; j < width; j++) setReal(f.block, j, 1 / real(pivots, j));
  for (let row = at(panel, width * width), end = at(panel, height * width); row < end; row = at(row, width)) {
    for (let j = 0; j < width; j++) setReal(row, j, real(row, j) * real(f.block, j));
  }
}

/** A pivot of the wrong sign, or one lost in rounding, is replaced by one safely above that rounding. */
export function soundPivot(f: Factor, column: i32, pivot: f64, rounding: f64): f64 {
  const sign = <f64>f.sign(int(f.order, column));
  if (sign == 0) return 1;
  if (sign * pivot > rounding) return pivot;
  if (f.firstRepair < 0) f.firstRepair = column;
  const repaired = 16 * max(abs(pivot), rounding);
  return repaired > 0 ? sign * repaired : sign;
}

function substituteRow(row: usize, panel: usize, width: i32, count: i32): void {
  for (let j = 1; j < count; j++)
    decrease(at(row, j), inline.always(rowProduct(row, at(panel, j * width), j)));
}

function substituteFourRows(rows: usize, panel: usize, width: i32): void {
  for (let j = 0; j < width; j += 2) {
    inline.always(multiplyTile(rows, width, at(panel, j * width), width, j));
    for (let i = 0; i < 4; i++) {
      const entry = at(rows, i * width + j);
      decrease(entry, real(TILE, 2 * i));
      if (j + 1 == width) continue;
      decrease(entry + 8, real(TILE, 2 * i + 1) + load<f64>(entry) * real(panel, (j + 1) * width + j));
    }
  }
}
