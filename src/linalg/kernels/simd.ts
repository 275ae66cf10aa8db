// Helpers small enough for the optimiser to inline. Lengths and strides count numbers; pointers and offsets count bytes.

export function get(at: usize): f64 {
  return load<f64>(at);
}

export function set(at: usize, value: f64): void {
  store<f64>(at, value);
}

export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

/** The bytes of `count` numbers that whole pairs cover. */
export function pairBytes(count: i32): usize {
  return ((count & ~1) as usize) << 3;
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The totals of two pairs, as a pair. */
export function totals(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

export function mulAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
