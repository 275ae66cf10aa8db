// Tables of intervals: `mids` and `radii` hold column after column, each of even `height`.

/** Twice the relative error of one rounding. */
const EPSILON: f64 = f64.EPSILON;
/** Makes up for the roundings in a radius's own computation. */
const INFLATE: f64 = 1 + 16 * f64.EPSILON;
/** No inexact factor has a smaller radius, so a product of two radii outweighs any underflow. */
const FLOOR: f64 = 1e-150;

/** target = kept × target + factor × source, where `kept` is 0 or 1 and the factor is an interval too. */
function addColumn(
  target: usize,
  source: usize,
  toRadii: usize,
  bytes: usize,
  kept: f64,
  factor: f64,
  radius: f64,
): void {
  const keep = f64x2.splat(kept);
  const times = f64x2.splat(factor);
  const perMid = f64x2.splat(radius + EPSILON * abs(factor));
  const perRadius = f64x2.splat(radius + abs(factor));
  for (let at: usize = 0; at < bytes; at += 16) {
    const mid = v128.load(source + at);
    const sum = f64x2.add(f64x2.mul(keep, v128.load(target + at)), f64x2.mul(times, mid));
    const inherited = f64x2.add(
      f64x2.mul(perMid, f64x2.abs(mid)),
      f64x2.mul(perRadius, v128.load(source + toRadii + at)),
    );
    const own = f64x2.add(
      f64x2.mul(keep, v128.load(target + toRadii + at)),
      f64x2.mul(f64x2.splat(EPSILON), f64x2.abs(sum)),
    );
    v128.store(target + at, sum);
    v128.store(target + toRadii + at, f64x2.mul(f64x2.splat(INFLATE), f64x2.add(own, inherited)));
  }
}

/** A Jordan exchange on entry (r, c), whose result encloses the exchange of every table enclosed before. */
export function exchangeIntervals(mids: usize, radii: usize, height: i32, width: i32, r: i32, c: i32): void {
  const toRadii = radii - mids;
  const bytes = (<usize>height) << 3;
  const row = (<usize>r) << 3;
  const source = mids + <usize>c * bytes;
  for (let at = source + toRadii; at < source + toRadii + bytes; at += 8) {
    if (load<f64>(at) != 0) store<f64>(at, max(load<f64>(at), FLOOR));
  }
  const pivot = load<f64>(source + row);
  const pivotRadius = load<f64>(source + toRadii + row);
  const least = max(abs(pivot) - pivotRadius, 0);
  // Column c comes last, since the others read it.
  for (let step = 1; step <= width; step++) {
    const last = step == width;
    const target = mids + <usize>((c + step) % width) * bytes;
    const top = last ? 1.0 : -load<f64>(target + row);
    const topRadius = last ? 0.0 : load<f64>(target + toRadii + row);
    if (top == 0 && topRadius == 0) continue;
    const factor = top / pivot;
    const spread = max(topRadius + abs(factor) * pivotRadius, FLOOR) / least;
    const radius = max(INFLATE * (spread + EPSILON * abs(factor)), FLOOR);
    addColumn(target, source, toRadii, bytes, last ? 0 : 1, factor, radius);
    store<f64>(target + row, factor);
    store<f64>(target + toRadii + row, radius);
  }
}

/** sums = mids × z, masses = |mids| × |z| and spreads = radii × |z|. */
export function multiplyIntervals(
  mids: usize,
  radii: usize,
  height: i32,
  width: i32,
  z: usize,
  sums: usize,
  masses: usize,
  spreads: usize,
): void {
  const bytes = (<usize>height) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(sums + at, f64x2.splat(0));
    v128.store(masses + at, f64x2.splat(0));
    v128.store(spreads + at, f64x2.splat(0));
  }
  for (let c = 0; c < width; c++, z += 8, mids += bytes, radii += bytes) {
    if (load<f64>(z) == 0) continue;
    const factor = v128.load64_splat(z);
    for (let at: usize = 0; at < bytes; at += 16) {
      const term = f64x2.mul(factor, v128.load(mids + at));
      const spread = f64x2.mul(f64x2.abs(factor), v128.load(radii + at));
      v128.store(sums + at, f64x2.add(v128.load(sums + at), term));
      v128.store(masses + at, f64x2.add(v128.load(masses + at), f64x2.abs(term)));
      v128.store(spreads + at, f64x2.add(v128.load(spreads + at), spread));
    }
  }
}
