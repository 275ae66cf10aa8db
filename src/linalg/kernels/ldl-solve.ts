import { at, decrease, Factor, int, real, rowProduct, setReal } from './ldl-layout';

/** Solves L D Lᵀ x = b, in the matrix's own numbering. A node that is left out gets 0. */
export function ldlSolve(header: usize, b: usize, x: usize): void {
  const f = changetype<Factor>(header);
  const work = f.work;
  const order = f.order;
  for (let j = 0; j < f.size; j++) {
    const node = int(order, j);
    setReal(work, j, f.sign(node) == 0 ? 0 : real(b, node));
  }
  for (let s = 0; s < f.supernodes; s++) inline.always(forward(f, s, f.width(s)));
  for (let j = 0; j < f.size; j++) setReal(work, j, real(work, j) / real(f.pivots, j));
  for (let s = f.supernodes - 1; s >= 0; s--) backward(f, s);
  for (let j = 0; j < f.size; j++) setReal(x, int(order, j), real(work, j));
}

/** Forward substitution in `work` with the first `columns` columns of supernode s. */
export function forward(f: Factor, s: i32, columns: i32): void {
  const work = f.work;
  const own = at(work, f.firstColumn(s));
  const width = f.width(s);
  const height = f.height(s);
  const rows = f.rowsOf(s);
  const panel = f.panel(s);
  if (columns == 1) {
    const value = load<f64>(own);
    if (value == 0) return;
    for (let i = 1; i < height; i++) decrease(at(work, int(rows, i)), value * real(panel, i * width));
    return;
  }
  for (let i = 1; i < height; i++) {
    decrease(at(work, int(rows, i)), inline.always(rowProduct(at(panel, i * width), own, min(i, columns))));
  }
}

function backward(f: Factor, s: i32): void {
  const work = f.work;
  const own = at(work, f.firstColumn(s));
  const width = f.width(s);
  const height = f.height(s);
  const rows = f.rowsOf(s);
  const panel = f.panel(s);
  if (width == 1) {
    let sum = 0.0;
    for (let i = 1; i < height; i++) sum += real(panel, i) * real(work, int(rows, i));
    decrease(own, sum);
    return;
  }
  for (let i = height - 1; i > 0; i--) {
    const value = real(work, int(rows, i));
    const both = f64x2.splat(value);
    const count = min(i, width);
    let row = at(panel, i * width);
    let to = own;
    for (const end = at(own, count & ~1); to < end; to += 16, row += 16) {
      v128.store(to, f64x2.sub(v128.load(to), f64x2.mul(v128.load(row), both)));
    }
    if (count & 1) decrease(to, value * load<f64>(row));
  }
}
