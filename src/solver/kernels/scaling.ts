// Passes over a matrix for its scaling. It is dense if `starts` is 0, and else in compressed rows.
import { bytes, get, pairBytes, set } from '../../linalg/kernels/simd';

/** The largest magnitude in each row of diag(rows) M diag(columns). Those of the columns are raised to theirs. */
export function findPeaks(
  starts: usize,
  indices: usize,
  values: usize,
  m: i32,
  n: i32,
  rows: usize,
  columns: usize,
  rowPeaks: usize,
  columnPeaks: usize,
): void {
  for (let i = 0; i < m; i++) {
    const factor = v128.load64_splat(rows + bytes(i));
    let peaks = f64x2.splat(0);
    let p = starts ? load<i32>(starts + 4 * i) : i * n + (n & ~1);
    for (let q: usize = 0, end = pairBytes(starts ? 0 : n); q < end; q += 16) {
      const entries = f64x2.abs(v128.load(values + bytes(i) * n + q));
      const sizes = f64x2.mul(f64x2.mul(entries, factor), v128.load(columns + q));
      peaks = f64x2.pmax(peaks, sizes);
      v128.store(columnPeaks + q, f64x2.pmax(v128.load(columnPeaks + q), sizes));
    }
    for (const end = starts ? load<i32>(starts + 4 * i, 4) : (i + 1) * n; p < end; p++) {
      const q = bytes(starts ? load<i32>(indices + 4 * p) : n - 1);
      const size = f64x2.mul(
        f64x2.mul(f64x2.abs(v128.load64_zero(values + bytes(p))), factor),
        v128.load64_zero(columns + q),
      );
      peaks = f64x2.pmax(peaks, size);
      v128.store64_lane(columnPeaks + q, f64x2.pmax(v128.load64_zero(columnPeaks + q), size), 0);
    }
    v128.store64_lane(rowPeaks + bytes(i), f64x2.pmax(peaks, v128.shuffle<f64>(peaks, peaks, 1, 0)), 0);
  }
}

/** scaled = factor diag(rows) M diag(columns) */
export function scaleEntries(
  starts: usize,
  indices: usize,
  values: usize,
  m: i32,
  n: i32,
  rows: usize,
  columns: usize,
  scaled: usize,
  factor: f64,
): void {
  for (let i = 0; i < m; i++) {
    const row = get(rows + bytes(i));
    const from = starts ? load<i32>(starts + 4 * i) : i * n;
    for (let p = from, end = starts ? load<i32>(starts + 4 * i, 4) : from + n; p < end; p++) {
      const column = get(columns + bytes(starts ? load<i32>(indices + 4 * p) : p - from));
      // Multiplied in this order, even an entry that underflows does so on both sides of a symmetric M.
      set(scaled + bytes(p), get(values + bytes(p)) * (row * column) * factor);
    }
  }
}

/** Divides each factor by its peak, or by the root of it. Returns how far from 1 the peaks were, as a ratio. */
export function divideByPeaks(factors: usize, peaks: usize, n: i32, byRoot: bool): f64 {
  let least = 1.0;
  let most = 1.0;
  for (let p: usize = 0; p < bytes(n); p += 8) {
    const peak = get(peaks + p);
    if (peak == 0) continue;
    set(factors + p, get(factors + p) / (byRoot ? sqrt(peak) : peak));
    if (peak < least) least = peak;
    if (peak > most) most = peak;
  }
  return max(most, 1 / least);
}

/** Rounds each positive number to the nearest power of two. */
export function roundToPowersOfTwo(x: usize, n: i32): void {
  for (let p: usize = 0; p < bytes(n); p += 8)
    set(x + p, reinterpret<f64>(reinterpret<u64>(get(x + p) * Math.SQRT2) & 0x7ff0000000000000));
}

/**
 * The base-2 logarithm of each magnitude, to within 0.09, read from its bits; and 1 in `counts`. Both are 0 for an
 * entry that is infinite, or no larger than `least`.
 */
export function takeLogarithms(logs: usize, counts: usize, x: usize, n: i32, least: f64): void {
  for (let p: usize = 0; p < bytes(n); p += 8) {
    const size = abs(get(x + p));
    const counted = size > least && size < Infinity;
    set(logs + p, select<f64>(f64(reinterpret<i64>(size)) * F64.EPSILON - 1023, 0, counted));
    set(counts + p, f64(counted));
  }
}
