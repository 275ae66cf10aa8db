// Sums of products that are as accurate as if made in twice the precision (Ogita, Rump and Oishi, 2005). Each
// sum is a head and a tail, which gathers what rounding took from the head.
import { bytes, get, pairBytes, set } from './simd';

/** 2²⁷ + 1, which splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 134217729.0;

/** What rounding took from `product` = a b. */
export function productError(a: f64, b: f64, product: f64): f64 {
  const aHead = SPLITTER * a - (SPLITTER * a - a);
  const bHead = SPLITTER * b - (SPLITTER * b - b);
  const aRest = a - aHead;
  const bRest = b - bHead;
  return aHead * bHead - product + aHead * bRest + aRest * bHead + aRest * bRest;
}

/** What rounding took from `sum` = a + b. */
export function sumError(a: f64, b: f64, sum: f64): f64 {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

function headsOf(a: v128): v128 {
  const scaled = f64x2.mul(f64x2.splat(SPLITTER), a);
  return f64x2.sub(scaled, f64x2.sub(scaled, a));
}

/** Both errors, for two terms at once: `product` = a b and `sum` = head + product. */
export function termErrors(a: v128, b: v128, product: v128, head: v128, sum: v128): v128 {
  const aHead = inline.always(headsOf(a));
  const bHead = inline.always(headsOf(b));
  const aRest = f64x2.sub(a, aHead);
  const bRest = f64x2.sub(b, bHead);
  let error = f64x2.sub(f64x2.mul(aHead, bHead), product);
  error = f64x2.add(f64x2.add(error, f64x2.mul(aHead, bRest)), f64x2.mul(aRest, bHead));
  error = f64x2.add(error, f64x2.mul(aRest, bRest));
  const fromProduct = f64x2.sub(sum, head);
  const lost = f64x2.add(f64x2.sub(head, f64x2.sub(sum, fromProduct)), f64x2.sub(product, fromProduct));
  return f64x2.add(error, lost);
}

function addTerm(head: usize, tail: usize, a: f64, b: f64): void {
  const product = a * b;
  const sum = get(head) + product;
  set(
    tail,
    get(tail) +
      (inline.always(productError(a, b, product)) + inline.always(sumError(get(head), product, sum))),
  );
  set(head, sum);
}

/** sums += factor x */
export function addScaledCompensated(heads: usize, tails: usize, factor: f64, x: usize, n: i32): void {
  const factors = f64x2.splat(factor);
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) {
    const entries = v128.load(x + p);
    const head = v128.load(heads + p);
    const product = f64x2.mul(factors, entries);
    const sum = f64x2.add(head, product);
    const errors = inline.always(termErrors(factors, entries, product, head, sum));
    v128.store(tails + p, f64x2.add(v128.load(tails + p), errors));
    v128.store(heads + p, sum);
  }
  if (n & 1) addTerm(heads + end, tails + end, factor, get(x + end));
}

/** One sum += ⟨x, y⟩ */
export function addDotCompensated(head: usize, tail: usize, x: usize, y: usize, n: i32): void {
  let heads = f64x2.splat(0);
  let tails = heads;
  const end = pairBytes(n);
  for (let p: usize = 0; p < end; p += 16) {
    const a = v128.load(x + p);
    const b = v128.load(y + p);
    const product = f64x2.mul(a, b);
    const sums = f64x2.add(heads, product);
    tails = f64x2.add(tails, inline.always(termErrors(a, b, product, heads, sums)));
    heads = sums;
  }
  addTerm(head, tail, 1, f64x2.extract_lane(heads, 0));
  addTerm(head, tail, 1, f64x2.extract_lane(heads, 1));
  set(tail, get(tail) + f64x2.extract_lane(tails, 0) + f64x2.extract_lane(tails, 1));
  if (n & 1) addTerm(head, tail, get(x + end), get(y + end));
}

/** sums += M x or, if `transposed`, factor Mᵀx. M is dense if `starts` is 0, and else in compressed rows. */
export function addProductCompensated(
  heads: usize,
  tails: usize,
  transposed: bool,
  factor: f64,
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
  cols: i32,
  x: usize,
): void {
  for (let i = 0; i < rows; i++) {
    const row = bytes(i);
    const weight = transposed ? factor * get(x + row) : 1;
    if (weight == 0) continue;
    if (!starts) {
      if (transposed) addScaledCompensated(heads, tails, weight, values + row * cols, cols);
      else addDotCompensated(heads + row, tails + row, values + row * cols, x, cols);
      continue;
    }
    for (let p = load<i32>(starts + 4 * i), end = load<i32>(starts + 4 * i, 4); p < end; p++) {
      const column = bytes(load<i32>(indices + 4 * p));
      const to = transposed ? column : row;
      inline.always(
        addTerm(heads + to, tails + to, get(values + bytes(p)), transposed ? weight : get(x + column)),
      );
    }
  }
}

/** Makes each head the double nearest its sum. Splitting overflows past 1e300, where the head alone must do. */
export function roundCompensated(heads: usize, tails: usize, n: i32): void {
  for (let p: usize = 0; p < bytes(n); p += 8) {
    const head = get(heads + p);
    const tail = isFinite(get(tails + p)) ? get(tails + p) : 0;
    set(heads + p, head + tail);
    set(tails + p, isFinite(head) ? sumError(head, tail, head + tail) : 0);
  }
}
