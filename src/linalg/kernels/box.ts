// Scans of a vector against a box, low ≤ x ≤ high. `sides` holds a byte for each entry: 1 where it is held at
// its low limit, −1 at its high one, and 0 where it is free. A list holds 32-bit indices.
import { bytes, get, set } from './simd';

function append(list: usize, count: i32, entry: i32): i32 {
  store<i32>(list + 4 * count, entry);
  return count + 1;
}

/** Lists the free entries of x + t dx that are over margin × norms outside: k if below, ~k if above. */
export function listOutside(
  list: usize,
  low: usize,
  high: usize,
  n: i32,
  sides: usize,
  x: usize,
  t: f64,
  dx: usize,
  margin: f64,
  norms: usize,
): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) {
    if (load<i8>(sides + k)) continue;
    const p = bytes(k);
    const value = t == 0 ? get(x + p) : get(x + p) + t * get(dx + p);
    const allowed = margin * get(norms + p);
    if (value < get(low + p) - allowed) count = append(list, count, k);
    else if (value > get(high + p) + allowed) count = append(list, count, ~k);
  }
  return count;
}

/** Lists the held entries, other than those with low = high, where side × u × norms is under −margin. */
export function listOpposed(
  list: usize,
  low: usize,
  high: usize,
  n: i32,
  sides: usize,
  u: usize,
  margin: f64,
  norms: usize,
): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) {
    const p = bytes(k);
    if (f64(load<i8>(sides + k)) * get(u + p) * get(norms + p) < -margin && get(low + p) != get(high + p)) {
      count = append(list, count, k);
    }
  }
  return count;
}

export function listDiffering(list: usize, a: usize, b: usize, n: i32): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) if (load<i8>(a + k) != load<i8>(b + k)) count = append(list, count, k);
  return count;
}

/** Holds each free entry that is within margin × norms of a limit, or beyond it. */
export function holdNear(
  sides: usize,
  low: usize,
  high: usize,
  n: i32,
  x: usize,
  margin: f64,
  norms: usize,
): void {
  for (let k = 0; k < n; k++) {
    if (load<i8>(sides + k)) continue;
    const p = bytes(k);
    const reach = margin * get(norms + p);
    if (get(x + p) - get(low + p) <= reach) store<i8>(sides + k, 1);
    else if (get(high + p) - get(x + p) <= reach)
      store<i8>(sides + k, get(low + p) == get(high + p) ? 1 : -1);
  }
}

/** Copies `sides`, holding every entry with low = high at its low limit. */
export function holdClosed(out: usize, low: usize, high: usize, n: i32, sides: usize): void {
  for (let k = 0; k < n; k++)
    store<i8>(out + k, get(low + bytes(k)) == get(high + bytes(k)) ? 1 : load<i8>(sides + k));
}

/** gaps = limit − x at the held entries, and 0 elsewhere. */
export function residualsToLimits(
  gaps: usize,
  low: usize,
  high: usize,
  n: i32,
  sides: usize,
  x: usize,
): void {
  for (let k = 0; k < n; k++) {
    const side = load<i8>(sides + k);
    set(gaps + bytes(k), side ? get((side > 0 ? low : high) + bytes(k)) - get(x + bytes(k)) : 0);
  }
}

export function putOnLimits(x: usize, low: usize, high: usize, n: i32, sides: usize): void {
  for (let k = 0; k < n; k++) {
    const side = load<i8>(sides + k);
    if (side) set(x + bytes(k), get((side > 0 ? low : high) + bytes(k)));
  }
}

export function clip(x: usize, low: usize, high: usize, n: i32): void {
  for (let p: usize = 0; p < bytes(n); p += 8) {
    if (get(x + p) < get(low + p)) set(x + p, get(low + p));
    else if (get(x + p) > get(high + p)) set(x + p, get(high + p));
  }
}

export function clearFree(u: usize, n: i32, sides: usize): void {
  for (let k = 0; k < n; k++) if (!load<i8>(sides + k)) set(u + bytes(k), 0);
}

export function countHeld(sides: usize, n: i32): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) if (load<i8>(sides + k)) count++;
  return count;
}

/** The largest finite limit in magnitude. The first m are divided by their norms, unless those are 0. */
export function farthestLimit(low: usize, high: usize, n: i32, norms: usize, m: i32): f64 {
  let farthest = 0.0;
  for (let k = 0; k < n; k++) {
    const norm = k < m ? get(norms + bytes(k)) : 1;
    const a = abs(get(low + bytes(k)));
    const b = abs(get(high + bytes(k)));
    const limit = max(isFinite(a) ? a : 0, isFinite(b) ? b : 0);
    if (norm > 0 && limit > farthest * norm) farthest = limit / norm;
  }
  return farthest;
}

/** Arena arrays are padded to 16 bytes. */
export function copyBytes(to: usize, from: usize, n: i32): void {
  for (let p = 0; p < n; p += 16) v128.store(to + p, v128.load(from + p));
}
