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

/**
 * Values with room `above` their lower limits and `below` their upper ones move at heading × one column.
 * Returns the first to reach a limit, or −1, and stores its distance and the next one's in `distances`.
 * A rate within its radius of zero and below `noise` counts as zero.
 */
export function firstToArrive(
  mids: usize,
  radii: usize,
  height: i32,
  heading: f64,
  above: usize,
  below: usize,
  noise: f64,
  distances: usize,
): i32 {
  const never = f64x2.splat(Infinity);
  let least = never;
  let next = never;
  let winners = f64x2.splat(-1);
  let rows = f64x2(0, 1);
  for (let at: usize = 0; at < (<usize>height) << 3; at += 16) {
    const rate = f64x2.mul(f64x2.splat(heading), v128.load(mids + at));
    const speed = f64x2.abs(rate);
    const moves = f64x2.gt(speed, f64x2.pmin(f64x2.splat(noise), v128.load(radii + at)));
    const room = v128.bitselect(v128.load(below + at), v128.load(above + at), f64x2.gt(rate, f64x2.splat(0)));
    const distance = v128.bitselect(f64x2.div(room, speed), never, moves);
    winners = v128.bitselect(rows, winners, f64x2.lt(distance, least));
    next = f64x2.pmin(next, f64x2.pmax(distance, least));
    least = f64x2.pmin(least, distance);
    rows = f64x2.add(rows, f64x2.splat(2));
  }
  const even = f64x2.extract_lane(least, 0);
  const odd = f64x2.extract_lane(least, 1);
  store<f64>(distances, min(even, odd));
  store<f64>(
    distances + 8,
    min(max(even, odd), min(f64x2.extract_lane(next, 0), f64x2.extract_lane(next, 1))),
  );
  return <i32>(odd < even ? f64x2.extract_lane(winners, 1) : f64x2.extract_lane(winners, 0));
}

/** Whether the room on one side outlasts the move. NaN anywhere makes it false, unless there is no limit. */
function outlasts(room: v128, error: v128, approach: v128, distance: f64): v128 {
  const needed = f64x2.add(error, f64x2.mul(f64x2.splat(distance), approach));
  const safe = v128.or(f64x2.eq(room, f64x2.splat(Infinity)), f64x2.le(approach, f64x2.splat(0)));
  return v128.or(safe, f64x2.gt(room, needed));
}

/** Whether all those values but `except`, each known to within its error, certainly stay inside their limits. */
export function staysSlack(
  mids: usize,
  radii: usize,
  height: i32,
  heading: f64,
  above: usize,
  below: usize,
  errors: usize,
  distance: f64,
  except: i32,
): bool {
  let all = i64x2.splat(-1);
  let rows = f64x2(0, 1);
  for (let at: usize = 0; at < (<usize>height) << 3; at += 16) {
    const rate = f64x2.mul(f64x2.splat(heading), v128.load(mids + at));
    const radius = v128.load(radii + at);
    const error = v128.load(errors + at);
    const inside = v128.and(
      outlasts(v128.load(below + at), error, f64x2.add(radius, rate), distance),
      outlasts(v128.load(above + at), error, f64x2.sub(radius, rate), distance),
    );
    all = v128.and(all, v128.or(inside, f64x2.eq(rows, f64x2.splat(except))));
    rows = f64x2.add(rows, f64x2.splat(2));
  }
  return i64x2.all_true(all);
}
