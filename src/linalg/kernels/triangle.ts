// A lower triangle L stored by rows, with the reciprocals of its diagonal in `inverse`.
import { addFour, addTile, denseProduct } from './dense';
import { bytes, get, set } from './simd';
import { addScaled, copyScaled, dot, fillZero, gather } from './vector';

const SUMS = memory.data(32, 16);

/** x = L⁻¹x */
export function forwardSolve(L: usize, stride: i32, inverse: usize, n: i32, x: usize): void {
  const step = bytes(stride);
  let i = 0;
  for (; i + 4 <= n; i += 4, L += 4 * step) {
    denseProduct(SUMS, L, stride, 4, i, x);
    const p = bytes(i);
    const L1 = L + step + p;
    const L2 = L1 + step;
    const L3 = L2 + step;
    const a = (get(x + p) - get(SUMS)) * get(inverse + p);
    const b = (get(x + p + 8) - get(SUMS + 8) - get(L1) * a) * get(inverse + p + 8);
    const c = (get(x + p + 16) - get(SUMS + 16) - get(L2) * a - get(L2 + 8) * b) * get(inverse + p + 16);
    const d = get(x + p + 24) - get(SUMS + 24) - get(L3) * a - get(L3 + 8) * b - get(L3 + 16) * c;
    v128.store(x + p, f64x2(a, b));
    v128.store(x + p, f64x2(c, d * get(inverse + p + 24)), 16);
  }
  for (; i < n; i++, L += step)
    set(x + bytes(i), (get(x + bytes(i)) - dot(L, x, i)) * get(inverse + bytes(i)));
}

/** x = L⁻ᵀx */
export function backwardSolve(L: usize, stride: i32, inverse: usize, n: i32, x: usize): void {
  const step = bytes(stride);
  for (; n >= 4; n -= 4) {
    const p = bytes(n - 4);
    const L0 = L + usize(n - 4) * step;
    const L1 = L0 + step;
    const L2 = L1 + step;
    const L3 = L2 + step;
    const d = get(x + p + 24) * get(inverse + p + 24);
    const c = (get(x + p + 16) - get(L3 + p + 16) * d) * get(inverse + p + 16);
    const b = (get(x + p + 8) - get(L3 + p + 8) * d - get(L2 + p + 8) * c) * get(inverse + p + 8);
    const a = (get(x + p) - get(L3 + p) * d - get(L2 + p) * c - get(L1 + p) * b) * get(inverse + p);
    v128.store(x + p, f64x2(a, b));
    v128.store(x + p, f64x2(c, d), 16);
    addFour(x, -a, L0, -b, L1, -c, L2, -d, L3, n - 4);
  }
  while (--n >= 0) {
    const value = get(x + bytes(n)) * get(inverse + bytes(n));
    set(x + bytes(n), value);
    addScaled(x, -value, L + usize(n) * step, n);
  }
}

/** forwardSolve for each of `rows` rows of X, four at a time so that L is read a quarter as often. */
export function forwardSolveRows(
  L: usize,
  stride: i32,
  inverse: usize,
  n: i32,
  X: usize,
  xStride: i32,
  rows: i32,
): void {
  const step = bytes(stride);
  const xStep = bytes(xStride);
  for (; rows >= 4; rows -= 4, X += 4 * xStep) {
    let row = L;
    for (let j = 0; j + 2 <= n; j += 2, row += 2 * step) {
      const p = bytes(j);
      addTile(X + p, xStep, -1, X, xStep, row, step, j);
      const first = get(inverse + p);
      const second = get(inverse + p + 8);
      const link = get(row + step + p);
      for (let x = X + p, left = 4; left > 0; left--, x += xStep) {
        const a = get(x) * first;
        v128.store(x, f64x2(a, (get(x + 8) - link * a) * second));
      }
    }
    if (!(n & 1)) continue;
    const p = bytes(n - 1);
    denseProduct(SUMS, X, xStride, 4, n - 1, row);
    for (let k = 0; k < 4; k++) {
      const x = X + usize(k) * xStep + p;
      set(x, (get(x) - get(SUMS + bytes(k))) * get(inverse + p));
    }
  }
  for (; rows > 0; rows--, X += xStep) forwardSolve(L, stride, inverse, n, X);
}

/**
 * Continues a Cholesky factorisation over rows from..to, which hold the matrix's lower triangle. It stops at
 * the first pivot that is not above `tolerance` times its diagonal entry, and returns that row (or `to`),
 * which then holds L⁻¹ of its entries and, on the diagonal, the pivot.
 */
export function extendCholesky(
  L: usize,
  stride: i32,
  inverse: usize,
  from: i32,
  to: i32,
  tolerance: f64,
): i32 {
  const step = bytes(stride);
  for (let first = from; first < to; first += 4) {
    const rows = min(4, to - first);
    forwardSolveRows(L, stride, inverse, first, L + usize(first) * step, stride, rows);
    for (let i = first; i < first + rows; i++) {
      const row = L + usize(i) * step;
      for (let j = first; j < i; j++) {
        set(
          row + bytes(j),
          (get(row + bytes(j)) - dot(row, L + usize(j) * step, j)) * get(inverse + bytes(j)),
        );
      }
      const diagonal = get(row + bytes(i));
      const pivot = diagonal - dot(row, row, i);
      set(row + bytes(i), pivot);
      if (!(pivot > tolerance * abs(diagonal))) return i;
      setDiagonal(row, inverse, i, sqrt(pivot));
    }
  }
  return to;
}

/** Fills rows from..to of L with the lower triangle of W Wᵀ. */
export function fillGram(L: usize, stride: i32, from: i32, to: i32, W: usize, wStride: i32, n: i32): void {
  const step = bytes(stride);
  const wStep = bytes(wStride);
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const width = (i + 4) & ~1;
    for (let k = i; k < i + 4; k++) fillZero(L + usize(k) * step, width);
    for (let j = 0; j < width; j += 2)
      addTile(
        L + usize(i) * step + bytes(j),
        step,
        1,
        W + usize(i) * wStep,
        wStep,
        W + usize(j) * wStep,
        wStep,
        n,
      );
    const last = W + usize(i + 3) * wStep;
    if (i & 1) set(L + usize(i + 3) * step + bytes(i + 3), dot(last, last, n));
  }
  for (; i < to; i++) denseProduct(L + usize(i) * step, W, wStride, i + 1, n, W + usize(i) * wStep);
}

function setDiagonal(row: usize, inverse: usize, i: i32, value: f64): void {
  set(row + bytes(i), value);
  set(inverse + bytes(i), 1 / value);
}

/** Rotates columns j and j + 1 of rows j..n to clear the entry (j, j + 1), and notes the cosine and sine. */
export function clearBulge(L: usize, stride: i32, inverse: usize, n: i32, j: i32, rotations: usize): void {
  const step = bytes(stride);
  let at = L + usize(j) * step + bytes(j);
  const length = sqrt(get(at) * get(at) + get(at + 8) * get(at + 8));
  const c = get(at) / length;
  const s = get(at + 8) / length;
  setDiagonal(L + usize(j) * step, inverse, j, length);
  v128.store(rotations + 2 * bytes(j), f64x2(c, s));
  const cs = f64x2.splat(c);
  const ss = f64x2(s, -s);
  for (let i = j + 1; i < n; i++) {
    at += step;
    const pair = v128.load(at);
    v128.store(at, f64x2.add(f64x2.mul(cs, pair), f64x2.mul(ss, v128.shuffle<f64>(pair, pair, 1, 0))));
  }
}

/** Deletes row i of n and rotates the columns from i on, so that L is triangular again. */
export function deleteRow(L: usize, stride: i32, inverse: usize, n: i32, i: i32, rotations: usize): void {
  const step = bytes(stride);
  for (let j = i; j < n - 1; j++) copyScaled(L + usize(j) * step, 1, L + usize(j + 1) * step, j + 2);
  for (let j = i; j < n - 1; j++) clearBulge(L, stride, inverse, n - 1, j, rotations);
}

/** Turns L Lᵀ into L Lᵀ + w wᵀ, and overwrites w. */
export function addOuterProduct(L: usize, stride: i32, inverse: usize, n: i32, w: usize): void {
  const step = bytes(stride);
  for (let j = 0; j < n; j++) {
    let at = L + usize(j) * step + bytes(j);
    const head = get(w + bytes(j));
    const length = sqrt(get(at) * get(at) + head * head);
    const c = get(at) / length;
    const s = head / length;
    setDiagonal(L + usize(j) * step, inverse, j, length);
    for (let i = j + 1; i < n; i++) {
      at += step;
      const a = get(at);
      const b = get(w + bytes(i));
      set(at, c * a + s * b);
      set(w + bytes(i), c * b - s * a);
    }
  }
}

/** Fills L with the lower triangle of M's rows and columns at the first n of `index`, or of M itself if that is 0. */
export function takeTriangle(L: usize, stride: i32, M: usize, width: i32, index: usize, n: i32): void {
  for (let i = 0; i < n; i++, L += bytes(stride)) {
    if (index) gather(L, M + bytes(load<i32>(index + 4 * i)) * usize(width), index, i + 1);
    else copyScaled(L, 1, M + bytes(i) * usize(width), i + 1);
  }
}
