import { bytes, get, set } from './simd';
import { addScaled } from './vector';

/**
 * One projected Gauss–Seidel sweep on (D + Aᵀ diag(weights) A) x = right-hand side, within low ≤ x ≤ high.
 * The residual is held in two parts, g + Aᵀh, and both are kept up to date. `inverse` holds the reciprocals
 * of the diagonal. Returns how many entries of x reached or left a limit.
 */
export function relax(
  D: usize,
  n: i32,
  A: usize,
  m: i32,
  weights: usize,
  inverse: usize,
  low: usize,
  high: usize,
  x: usize,
  g: usize,
  h: usize,
): i32 {
  const step = bytes(n);
  let changes = 0;
  for (let p: usize = 0; p < step; p += 8, D += step, A += 8) {
    let residual = get(g + p);
    for (let i = 0; i < m; i++) residual += get(A + usize(i) * step) * get(h + bytes(i));
    const before = get(x + p);
    const least = get(low + p);
    const most = get(high + p);
    let after = before - residual * get(inverse + p);
    if (after < least) after = least;
    if (after > most) after = most;
    if (after == before) continue;
    if (before == least || before == most || after == least || after == most) changes++;
    set(x + p, after);
    addScaled(g, after - before, D, n);
    for (let i = 0; i < m; i++) {
      set(
        h + bytes(i),
        get(h + bytes(i)) + (after - before) * get(weights + bytes(i)) * get(A + usize(i) * step),
      );
    }
  }
  return changes;
}
