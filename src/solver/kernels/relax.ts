// Projected Gauss–Seidel for ½⟨Dx, x⟩ + ⟨c, x⟩ within low ≤ (Ax, x) ≤ high. Row i is kept by the augmented term
// ½ weight (aᵀx − aim)² − u (aᵀx − aim), whose derivative in aᵀx is `pull`.
import { clip } from '../../linalg/kernels/box';
import { denseAddRows } from '../../linalg/kernels/dense';
import { bytes, get, set } from '../../linalg/kernels/simd';
import { addScaled, dot } from '../../linalg/kernels/vector';

/** Sets each row's weight so that it adds the share `penalty` to an average diagonal entry, and inverts those. */
function weigh(weights: usize, inverse: usize, D: usize, A: usize, m: i32, n: i32, penalty: f64): void {
  for (let j = 0; j < n; j++) set(inverse + bytes(j), get(D + bytes(j) * usize(n + 1)));
  for (let i = 0; i < m; i++, A += bytes(n)) {
    let sum = 0.0;
    let entries = 0.0;
    for (let j = 0; j < n; j++) {
      const a = get(A + bytes(j));
      sum += (a * a) / get(D + bytes(j) * usize(n + 1));
      if (a != 0) entries++;
    }
    const weight = sum > 0 ? (penalty * entries) / sum : 1;
    set(weights + bytes(i), weight);
    for (let p: usize = 0; p < bytes(n); p += 8)
      set(inverse + p, get(inverse + p) + weight * get(A + p) * get(A + p));
  }
  for (let p: usize = 0; p < bytes(n); p += 8) set(inverse + p, 1 / get(inverse + p));
}

/** Minimises over each variable in turn. Returns how many reached or left a limit. */
function sweep(
  x: usize,
  g: usize,
  pull: usize,
  D: usize,
  A: usize,
  m: i32,
  n: i32,
  weights: usize,
  inverse: usize,
  low: usize,
  high: usize,
): i32 {
  const step = bytes(n);
  let changes = 0;
  for (let p: usize = 0; p < step; p += 8, D += step, A += 8) {
    let slope = get(g + p);
    for (let i = 0; i < m; i++) slope += get(A + usize(i) * step) * get(pull + bytes(i));
    const before = get(x + p);
    const least = get(low + p);
    const most = get(high + p);
    let after = before - slope * get(inverse + p);
    if (after < least) after = least;
    if (after > most) after = most;
    if (after == before) continue;
    if (before == least || before == most || after == least || after == most) changes++;
    set(x + p, after);
    addScaled(g, after - before, D, n);
    for (let i = 0; i < m; i++) {
      set(
        pull + bytes(i),
        get(pull + bytes(i)) + (after - before) * get(weights + bytes(i)) * get(A + usize(i) * step),
      );
    }
  }
  return changes;
}

/** Moves each row's aim and multiplier after its value, as the method of multipliers does. */
function reaim(aim: usize, u: usize, pull: usize, m: i32, weights: usize, low: usize, high: usize): void {
  for (let p: usize = 0; p < bytes(m); p += 8) {
    const weight = get(weights + p);
    const value = get(aim + p) + (get(pull + p) + get(u + p)) / weight;
    set(aim + p, min(max(value - get(u + p) / weight, get(low + p)), get(high + p)));
    const excess = weight * (value - get(aim + p));
    set(u + p, get(u + p) - excess);
    set(pull + p, excess - get(u + p));
  }
}

/**
 * Sweeps until `quiet` in a row change no limit, or `most` in all. `values` receives the aims, then x, and `work`
 * is 2n + 3m zeros.
 */
export function relax(
  values: usize,
  D: usize,
  c: usize,
  A: usize,
  m: i32,
  n: i32,
  low: usize,
  high: usize,
  penalty: f64,
  quiet: i32,
  most: i32,
  work: usize,
): void {
  const x = values + bytes(m);
  const g = work;
  const inverse = g + bytes(n);
  const weights = inverse + bytes(n);
  const u = weights + bytes(m);
  const pull = u + bytes(m);
  weigh(weights, inverse, D, A, m, n, penalty);
  clip(values, low, high, m + n);
  addScaled(g, 1, c, n);
  denseAddRows(g, 1, D, n, n, n, x);
  for (let i = 0; i < m; i++) {
    const value = dot(A + bytes(i) * usize(n), x, n);
    set(pull + bytes(i), get(weights + bytes(i)) * (value - get(values + bytes(i))));
  }
  for (let calm = 0; most > 0 && calm < quiet; most--) {
    calm = sweep(x, g, pull, D, A, m, n, weights, inverse, low + bytes(m), high + bytes(m)) ? 0 : calm + 1;
    reaim(values, u, pull, m, weights, low, high);
  }
}
