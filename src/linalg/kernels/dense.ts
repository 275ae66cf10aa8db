// Products with a block of rows that lie `stride` numbers apart.
import { bytes, get, mulAdd, pairBytes, set, totals } from './simd';
import { addScaled, dot } from './vector';

/** y = M x */
export function denseProduct(y: usize, M: usize, stride: i32, rows: i32, n: i32, x: usize): void {
  const step = bytes(stride);
  const end = pairBytes(n);
  for (; rows >= 4; rows -= 4, M += 4 * step, y += 32) {
    const M1 = M + step;
    const M2 = M1 + step;
    const M3 = M2 + step;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let p: usize = 0; p < end; p += 16) {
      const xs = v128.load(x + p);
      s0 = mulAdd(s0, xs, v128.load(M + p));
      s1 = mulAdd(s1, xs, v128.load(M1 + p));
      s2 = mulAdd(s2, xs, v128.load(M2 + p));
      s3 = mulAdd(s3, xs, v128.load(M3 + p));
    }
    let first = totals(s0, s1);
    let second = totals(s2, s3);
    if (n & 1) {
      const last = v128.load64_splat(x + end);
      first = mulAdd(first, last, f64x2(get(M + end), get(M1 + end)));
      second = mulAdd(second, last, f64x2(get(M2 + end), get(M3 + end)));
    }
    v128.store(y, first);
    v128.store(y, second, 16);
  }
  for (; rows > 0; rows--, M += step, y += 8) set(y, dot(M, x, n));
}

/** y += a x0 + b x1 + c x2 + d x3, in one pass over y. */
export function addFour(
  y: usize,
  a: f64,
  x0: usize,
  b: f64,
  x1: usize,
  c: f64,
  x2: usize,
  d: f64,
  x3: usize,
  n: i32,
): void {
  const as = f64x2.splat(a);
  const bs = f64x2.splat(b);
  const cs = f64x2.splat(c);
  const ds = f64x2.splat(d);
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) {
    const first = mulAdd(f64x2.mul(as, v128.load(x0 + p)), bs, v128.load(x1 + p));
    const second = mulAdd(f64x2.mul(cs, v128.load(x2 + p)), ds, v128.load(x3 + p));
    v128.store(y + p, f64x2.add(v128.load(y + p), f64x2.add(first, second)));
  }
  if (n & 1) {
    set(
      y + end,
      get(y + end) + (a * get(x0 + end) + b * get(x1 + end) + (c * get(x2 + end) + d * get(x3 + end))),
    );
  }
}

/** y += factor Mᵀu. Rows whose weight is zero are not read. */
export function denseAddRows(
  y: usize,
  factor: f64,
  M: usize,
  stride: i32,
  rows: i32,
  n: i32,
  u: usize,
): void {
  let waiting = 0;
  let a = 0.0,
    b = 0.0,
    c = 0.0;
  let x0: usize = 0,
    x1: usize = 0,
    x2: usize = 0;
  for (; rows > 0; rows--, M += bytes(stride), u += 8) {
    const weight = factor * get(u);
    if (weight == 0) continue;
    if (++waiting == 4) {
      addFour(y, a, x0, b, x1, c, x2, weight, M, n);
      waiting = 0;
    }
    a = b;
    b = c;
    c = weight;
    x0 = x1;
    x1 = x2;
    x2 = M;
  }
  if (waiting > 2) addScaled(y, a, x0, n);
  if (waiting > 1) addScaled(y, b, x1, n);
  if (waiting > 0) addScaled(y, c, x2, n);
}

/** y = M x and size = |M||x|, for rows with no gaps between them. */
export function denseProductSized(y: usize, size: usize, M: usize, rows: i32, n: i32, x: usize): void {
  const end = pairBytes(n);
  for (; rows > 0; rows -= 2, M += 2 * bytes(n), y += 16, size += 16) {
    const next = rows > 1 ? M + bytes(n) : M;
    let first = f64x2.splat(0);
    let second = first, firstSizes = first, secondSizes = first; // prettier-ignore
    for (let p: usize = 0; p < end; p += 16) {
      const xs = v128.load(x + p);
      const a = f64x2.mul(v128.load(M + p), xs);
      const b = f64x2.mul(v128.load(next + p), xs);
      first = f64x2.add(first, a);
      second = f64x2.add(second, b);
      firstSizes = f64x2.add(firstSizes, f64x2.abs(a));
      secondSizes = f64x2.add(secondSizes, f64x2.abs(b));
    }
    const last =
      n & 1 ? f64x2.mul(f64x2(get(M + end), get(next + end)), v128.load64_splat(x + end)) : f64x2.splat(0);
    const sums = f64x2.add(totals(first, second), last);
    const sizes = f64x2.add(totals(firstSizes, secondSizes), f64x2.abs(last));
    if (rows > 1) {
      v128.store(y, sums);
      v128.store(size, sizes);
    } else {
      v128.store64_lane(y, sums, 0);
      v128.store64_lane(size, sizes, 0);
    }
  }
}

/** y += a x0 + b x1 + c x2, and size grows by the terms' magnitudes. */
function addThreeSized(
  y: usize,
  size: usize,
  a: f64,
  x0: usize,
  b: f64,
  x1: usize,
  c: f64,
  x2: usize,
  n: i32,
): void {
  const as = f64x2.splat(a), bs = f64x2.splat(b), cs = f64x2.splat(c); // prettier-ignore
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) {
    const first = f64x2.mul(as, v128.load(x0 + p));
    const second = f64x2.mul(bs, v128.load(x1 + p));
    const third = f64x2.mul(cs, v128.load(x2 + p));
    v128.store(y + p, f64x2.add(f64x2.add(v128.load(y + p), first), f64x2.add(second, third)));
    const sizes = f64x2.add(f64x2.abs(second), f64x2.abs(third));
    v128.store(size + p, f64x2.add(f64x2.add(v128.load(size + p), f64x2.abs(first)), sizes));
  }
  if (!(n & 1)) return;
  const first = a * get(x0 + end), second = b * get(x1 + end), third = c * get(x2 + end); // prettier-ignore
  set(y + end, get(y + end) + first + (second + third));
  set(size + end, get(size + end) + abs(first) + abs(second) + abs(third));
}

/** y += factor Mᵀu and size += |factor||M|ᵀ|u|, for rows with no gaps between them. */
export function denseAddRowsSized(
  y: usize,
  size: usize,
  factor: f64,
  M: usize,
  rows: i32,
  n: i32,
  u: usize,
): void {
  let a = 0.0, b = 0.0; // prettier-ignore
  let x0 = M, x1 = M; // prettier-ignore
  for (; rows > 0; rows--, M += bytes(n), u += 8) {
    const weight = factor * get(u);
    if (weight == 0) continue;
    const isFull = a != 0;
    if (isFull) addThreeSized(y, size, a, x0, b, x1, weight, M, n);
    a = isFull ? 0 : b;
    b = isFull ? 0 : weight;
    x0 = x1;
    x1 = M;
  }
  if (b != 0) addThreeSized(y, size, a, x0, b, x1, 0, x1, n);
}

export function denseRowNorms(norms: usize, M: usize, rows: i32, n: i32): void {
  for (; rows > 0; rows--, M += bytes(n), norms += 8) set(norms, sqrt(dot(M, M, n)));
}

/**
 * For four rows of X and two of Y: out[i][j] += sign ⟨X_i, Y_j⟩. Eight sums share six loads, which is what
 * lets factorisations run near the processor's peak. The steps are in bytes.
 */
export function addTile(
  out: usize,
  outStep: usize,
  sign: f64,
  X: usize,
  xStep: usize,
  Y: usize,
  yStep: usize,
  n: i32,
): void {
  const X1 = X + xStep;
  const X2 = X1 + xStep;
  const X3 = X2 + xStep;
  const Y1 = Y + yStep;
  const end = pairBytes(n);
  const zero = f64x2.splat(0);
  let a0 = zero,
    a1 = zero,
    b0 = zero,
    b1 = zero,
    c0 = zero,
    c1 = zero,
    d0 = zero,
    d1 = zero;
  for (let p: usize = 0; p < end; p += 16) {
    const y0 = v128.load(Y + p);
    const y1 = v128.load(Y1 + p);
    const a = v128.load(X + p);
    a0 = mulAdd(a0, a, y0);
    a1 = mulAdd(a1, a, y1);
    const b = v128.load(X1 + p);
    b0 = mulAdd(b0, b, y0);
    b1 = mulAdd(b1, b, y1);
    const c = v128.load(X2 + p);
    c0 = mulAdd(c0, c, y0);
    c1 = mulAdd(c1, c, y1);
    const d = v128.load(X3 + p);
    d0 = mulAdd(d0, d, y0);
    d1 = mulAdd(d1, d, y1);
  }
  a0 = totals(a0, a1);
  b0 = totals(b0, b1);
  c0 = totals(c0, c1);
  d0 = totals(d0, d1);
  if (n & 1) {
    const last = f64x2(get(Y + end), get(Y1 + end));
    a0 = mulAdd(a0, last, v128.load64_splat(X + end));
    b0 = mulAdd(b0, last, v128.load64_splat(X1 + end));
    c0 = mulAdd(c0, last, v128.load64_splat(X2 + end));
    d0 = mulAdd(d0, last, v128.load64_splat(X3 + end));
  }
  const signs = f64x2.splat(sign);
  v128.store(out, mulAdd(v128.load(out), signs, a0));
  out += outStep;
  v128.store(out, mulAdd(v128.load(out), signs, b0));
  out += outStep;
  v128.store(out, mulAdd(v128.load(out), signs, c0));
  out += outStep;
  v128.store(out, mulAdd(v128.load(out), signs, d0));
}
