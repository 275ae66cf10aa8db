import { addFour } from './dense';
import { at, decrease, Factor, int, real, rowProduct, setReal } from './ldl-layout';
import { mulAdd, totals } from './simd';
import { addScaled } from './vector';

/** Solves L D Lᵀ x = b, in the matrix's own numbering. A node that is left out gets 0. */
export function ldlSolve(header: usize, b: usize, x: usize): void {
  const f = changetype<Factor>(header);
  const work = f.work;
  const order = f.order;
  const signs = f.signs;
  const pivots = f.pivots;
  const size = f.size;
  for (let j = 0; j < size; j++) {
    const node = int(order, j);
    setReal(work, j, select<f64>(real(b, node), 0, load<i8>(signs + node) != 0));
  }
  forwardAll(f);
  for (let p: usize = 0; p < (<usize>size) << 3; p += 16)
    v128.store(work + p, f64x2.div(v128.load(work + p), v128.load(pivots + p)));
  backwardAll(f);
  for (let j = 0; j < size; j++) setReal(x, int(order, j), real(work, j));
}

/** Most supernodes of a sparse factor are single columns, so those are done in the loop itself. */
function forwardAll(f: Factor): void {
  const work = f.work;
  const columnStarts = f.columnStarts;
  const rowStarts = f.rowStarts;
  const panelStarts = f.panelStarts;
  const rows = f.rows;
  const panels = f.panels;
  for (let s = 0, count = f.supernodes; s < count; s++) {
    const first = int(columnStarts, s);
    const width = int(columnStarts, s + 1) - first;
    if (width > 1) {
      forward(f, s, width);
      continue;
    }
    const value = real(work, first);
    let entry = at(panels, int(panelStarts, s) + 1);
    for (let i = int(rowStarts, s) + 1, end = int(rowStarts, s + 1); i < end; i++, entry += 8)
      decrease(at(work, int(rows, i)), value * load<f64>(entry));
  }
}

function backwardAll(f: Factor): void {
  const work = f.work;
  const columnStarts = f.columnStarts;
  const rowStarts = f.rowStarts;
  const panelStarts = f.panelStarts;
  const rows = f.rows;
  const panels = f.panels;
  for (let s = f.supernodes - 1; s >= 0; s--) {
    const first = int(columnStarts, s);
    if (int(columnStarts, s + 1) - first > 1) {
      backward(f, s);
      continue;
    }
    let value = real(work, first);
    const start = int(rowStarts, s);
    let entry = at(panels, int(panelStarts, s + 1));
    // The nearest row was the last to be solved for, so it is taken last.
    for (let i = int(rowStarts, s + 1) - 1; i > start; i--)
      value -= load<f64>((entry -= 8)) * real(work, int(rows, i));
    setReal(work, first, value);
  }
}

/** Forward substitution in `work` with the first `columns` columns of supernode s. */
export function forward(f: Factor, s: i32, columns: i32): void {
  const work = f.work;
  const own = at(work, f.firstColumn(s));
  const width = f.width(s);
  const height = f.height(s);
  const rows = f.rowsOf(s);
  const panel = f.panel(s);
  let i = 1;
  for (; i < columns; i++) decrease(at(own, i), inline.always(rowProduct(at(panel, i * width), own, i)));
  for (; i + 4 <= height; i += 4)
    inline.always(forwardFour(work, rows + 4 * i, at(panel, i * width), (<usize>width) << 3, own, columns));
  for (; i < height; i++)
    decrease(at(work, int(rows, i)), inline.always(rowProduct(at(panel, i * width), own, columns)));
}

/** Takes from `work`, at four `rows`, the products of those rows of a panel with `own`. */
function forwardFour(work: usize, rows: usize, row: usize, step: usize, own: usize, count: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = s0, s2 = s0, s3 = s0; // prettier-ignore
  for (const end = at(own, count & ~1); own < end; own += 16, row += 16) {
    const values = v128.load(own);
    s0 = mulAdd(s0, values, v128.load(row));
    s1 = mulAdd(s1, values, v128.load(row + step));
    s2 = mulAdd(s2, values, v128.load(row + 2 * step));
    s3 = mulAdd(s3, values, v128.load(row + 3 * step));
  }
  let first = totals(s0, s1);
  let second = totals(s2, s3);
  if (count & 1) {
    const last = v128.load64_splat(own);
    first = mulAdd(first, last, f64x2(load<f64>(row), load<f64>(row + step)));
    second = mulAdd(second, last, f64x2(load<f64>(row + 2 * step), load<f64>(row + 3 * step)));
  }
  decrease(at(work, int(rows, 0)), f64x2.extract_lane(first, 0));
  decrease(at(work, int(rows, 1)), f64x2.extract_lane(first, 1));
  decrease(at(work, int(rows, 2)), f64x2.extract_lane(second, 0));
  decrease(at(work, int(rows, 3)), f64x2.extract_lane(second, 1));
}

function backward(f: Factor, s: i32): void {
  const work = f.work;
  const own = at(work, f.firstColumn(s));
  const width = f.width(s);
  const rows = f.rowsOf(s);
  const panel = f.panel(s);
  const step = (<usize>width) << 3;
  let i = f.height(s);
  for (; i - 4 >= width; i -= 4) {
    const row = at(panel, (i - 4) * width);
    const a = -real(work, int(rows, i - 4));
    const b = -real(work, int(rows, i - 3));
    const c = -real(work, int(rows, i - 2));
    const d = -real(work, int(rows, i - 1));
    inline.always(addFour(own, a, row, b, row + step, c, row + 2 * step, d, row + 3 * step, width));
  }
  for (i--; i > 0; i--)
    inline.always(addScaled(own, -real(work, int(rows, i)), at(panel, i * width), min(i, width)));
}
