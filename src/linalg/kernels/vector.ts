import { bytes, get, mulAdd, pairBytes, set, total } from './simd';

/** Bulk memory instructions leave WebAssembly for the runtime, which only pays on long stretches. */
const BULK_BYTES: usize = 2048;

/** `size` is a multiple of 16. */
export function clear(at: usize, size: usize): void {
  if (size > BULK_BYTES) {
    memory.fill(at, 0, size);
    return;
  }
  const zero = f64x2.splat(0);
  for (const end = at + size; at < end; at += 16) v128.store(at, zero);
}

export function fillZero(x: usize, n: i32): void {
  clear(x, pairBytes(n));
  if (n & 1) set(x + pairBytes(n), 0);
}

/** y = factor x. The two may overlap if y does not start after x. */
export function copyScaled(y: usize, factor: f64, x: usize, n: i32): void {
  const factors = f64x2.splat(factor);
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) v128.store(y + p, f64x2.mul(factors, v128.load(x + p)));
  if (n & 1) set(y + end, factor * get(x + end));
}

/** y[i] = x[index[i]] */
export function gather(y: usize, x: usize, index: usize, n: i32): void {
  for (const end = y + bytes(n); y < end; y += 8, index += 4) set(y, get(x + bytes(load<i32>(index))));
}

export function dot(x: usize, y: usize, n: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let p: usize = 0;
  for (const end = bytes(n & ~3); p < end; p += 32) {
    even = mulAdd(even, v128.load(x + p), v128.load(y + p));
    odd = mulAdd(odd, v128.load(x + p, 16), v128.load(y + p, 16));
  }
  let sum = total(f64x2.add(even, odd));
  for (const end = bytes(n); p < end; p += 8) sum += get(x + p) * get(y + p);
  return sum;
}

/** y += factor x */
export function addScaled(y: usize, factor: f64, x: usize, n: i32): void {
  const factors = f64x2.splat(factor);
  let p: usize = 0;
  for (const end = bytes(n & ~3); p < end; p += 32) {
    v128.store(y + p, mulAdd(v128.load(y + p), factors, v128.load(x + p)));
    v128.store(y + p, mulAdd(v128.load(y + p, 16), factors, v128.load(x + p, 16)), 16);
  }
  for (const end = bytes(n); p < end; p += 8) set(y + p, get(y + p) + factor * get(x + p));
}

/** NaN if any entry is NaN. */
export function normInf(x: usize, n: i32): f64 {
  let most = f64x2.splat(0);
  let sum = most;
  for (const end = x + pairBytes(n); x < end; x += 16) {
    const sizes = f64x2.abs(v128.load(x));
    most = f64x2.pmax(most, sizes);
    sum = f64x2.add(sum, sizes);
  }
  const last = n & 1 ? abs(get(x)) : 0;
  return isNaN(total(sum)) ? NaN : max(last, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
}

export function countNonzeros(x: usize, n: i32): i32 {
  let counts = i64x2.splat(0);
  for (const end = x + pairBytes(n); x < end; x += 16)
    counts = i64x2.sub(counts, f64x2.ne(v128.load(x), f64x2.splat(0)));
  return (
    i32(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) + i32((n & 1) != 0 && get(x) != 0)
  );
}

/** (x, y) = (c x + s y, c y − s x) */
export function rotate(x: usize, y: usize, c: f64, s: f64, n: i32): void {
  const cs = f64x2.splat(c);
  const ss = f64x2.splat(s);
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) {
    const a = v128.load(x + p);
    const b = v128.load(y + p);
    v128.store(x + p, mulAdd(f64x2.mul(cs, a), ss, b));
    v128.store(y + p, f64x2.sub(f64x2.mul(cs, b), f64x2.mul(ss, a)));
  }
  if (n & 1) {
    const a = get(x + end);
    const b = get(y + end);
    set(x + end, c * a + s * b);
    set(y + end, c * b - s * a);
  }
}

/** y[index[i]] = x[i] */
export function scatter(y: usize, x: usize, index: usize, n: i32): void {
  for (const end = x + bytes(n); x < end; x += 8, index += 4) set(y + bytes(load<i32>(index)), get(x));
}

/** Entries no larger than `threshold` in magnitude become `value`. */
export function replaceSmall(x: usize, n: i32, threshold: f64, value: f64): void {
  for (const end = x + bytes(n); x < end; x += 8) if (abs(get(x)) <= threshold) set(x, value);
}
