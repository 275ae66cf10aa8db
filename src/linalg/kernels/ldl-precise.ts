// The same factorisation and solve in double-double arithmetic (Dekker, 1971), about 32 digits. Each number is
// the sum of its usual place and a small tail, which lies `tails` bytes further on.
import { productError, sumError } from './compensated';
import { dequeue, enqueue, placeRows, restart, sharedRows, soundPivot } from './ldl-factor';
import { at, Factor, int, real } from './ldl-layout';
import { clear } from './vector';

function put(to: usize, tails: usize, head: f64, tail: f64): void {
  store<f64>(to, head + tail);
  store<f64>(to + tails, inline.always(sumError(head, tail, head + tail)));
}

/** *to += sign ⟨a, b⟩ */
function addProduct(to: usize, tails: usize, sign: f64, a: usize, b: usize, length: i32): void {
  let head = load<f64>(to);
  let tail = load<f64>(to + tails);
  for (const end = at(a, length); a < end; a += 8, b += 8) {
    const left = sign * load<f64>(a);
    const right = load<f64>(b);
    if (left == 0 || right == 0) continue;
    const product = left * right;
    const sum = head + product;
    const crossed = left * load<f64>(b + tails) + sign * load<f64>(a + tails) * right;
    tail +=
      inline.always(productError(left, right, product)) +
      inline.always(sumError(head, product, sum)) +
      crossed;
    head = sum;
  }
  inline.always(put(to, tails, head, tail));
}

function divide(to: usize, tails: usize, by: usize): void {
  const divisor = load<f64>(by);
  const head = load<f64>(to) / divisor;
  const back = head * divisor;
  const left = load<f64>(to) - back - productError(head, divisor, back) + load<f64>(to + tails);
  put(to, tails, head, (left - head * load<f64>(by + tails)) / divisor);
}

/** As ldlFactorise. */
export function ldlFactorisePrecisely(header: usize, tails: usize, from: i32, allowance: f64): i32 {
  const f = changetype<Factor>(header);
  if (from < 0) {
    restart(f);
    clear(f.panels + tails, (<usize>int(f.panelStarts, f.supernodes)) << 3);
  }
  let s = max(from, 0);
  for (; s < f.supernodes; s++) {
    placeRows(f, s);
    while (int(f.waiting, s) >= 0) {
      if (allowance <= 0) return s;
      allowance -= update(f, tails, s, dequeue(f, s));
    }
    factorisePanel(f, tails, s);
    enqueue(f, s, f.width(s));
  }
  return s;
}

function update(f: Factor, tails: usize, s: i32, source: i32): f64 {
  const done = int(f.rowsDone, source);
  const end = done + sharedRows(f, s, source);
  const width = f.width(source);
  const height = f.height(source);
  const rows = f.rowsOf(source);
  const panel = f.panel(source);
  for (let j = done; j < end; j++) {
    for (let k = 0; k < width; k++) {
      put(at(f.block, k), tails, 0, 0);
      addProduct(
        at(f.block, k),
        tails,
        1,
        at(panel, j * width + k),
        at(f.pivots, f.firstColumn(source) + k),
        1,
      );
    }
    const column = at(f.panel(s), int(rows, j) - f.firstColumn(s));
    for (let i = j; i < height; i++) {
      addProduct(at(column, int(f.rowPlace, int(rows, i))), tails, -1, at(panel, i * width), f.block, width);
    }
  }
  enqueue(f, source, end);
  return <f64>(height - done) * <f64>((end - done) * width);
}

function factorisePanel(f: Factor, tails: usize, s: i32): void {
  const width = f.width(s);
  const panel = f.panel(s);
  const pivots = at(f.pivots, f.firstColumn(s));
  for (let i = 0; i < f.height(s); i++) {
    const row = at(panel, i * width);
    for (let j = 0; j < min(i, width); j++) {
      // `block` keeps the row as it is before its division by the pivots.
      addProduct(at(row, j), tails, -1, f.block, at(panel, j * width), j);
      put(at(f.block, j), tails, real(row, j), real(row + tails, j));
      divide(at(row, j), tails, at(pivots, j));
    }
    if (i >= width) continue;
    addProduct(at(row, i), tails, -1, f.block, row, i);
    put(at(pivots, i), tails, soundPivot(f, f.firstColumn(s) + i, real(row, i), 0), real(row + tails, i));
  }
}

/** As ldlSolve. */
export function ldlSolvePrecisely(header: usize, tails: usize, b: usize, x: usize): void {
  const f = changetype<Factor>(header);
  const work = f.work;
  for (let j = 0; j < f.size; j++) {
    const node = int(f.order, j);
    put(at(work, j), tails, f.sign(node) == 0 ? 0 : real(b, node), 0);
  }
  for (let s = 0; s < f.supernodes; s++) {
    const width = f.width(s);
    const own = at(work, f.firstColumn(s));
    for (let i = 1; i < f.height(s); i++) {
      addProduct(at(work, int(f.rowsOf(s), i)), tails, -1, at(f.panel(s), i * width), own, min(i, width));
    }
  }
  for (let j = 0; j < f.size; j++) divide(at(work, j), tails, at(f.pivots, j));
  for (let s = f.supernodes - 1; s >= 0; s--) {
    const width = f.width(s);
    const own = at(work, f.firstColumn(s));
    for (let i = f.height(s) - 1; i > 0; i--) {
      const row = at(f.panel(s), i * width);
      const known = at(work, int(f.rowsOf(s), i));
      for (let j = 0; j < min(i, width); j++) addProduct(at(own, j), tails, -1, at(row, j), known, 1);
    }
  }
  for (let j = 0; j < f.size; j++) store<f64>(at(x, int(f.order, j)), real(work, j));
}
