// The vector passes of an interior-point iteration. ../interior/point.ts explains the arrays. Those with a number
// for each barrier have room for one more, which is given no weight, so that they can be taken in pairs.
import { bytes, get, mulAdd, set, total } from '../../linalg/kernels/simd';
import { fillZero } from '../../linalg/kernels/vector';

/** The addresses of an interior point's arrays, in the order that ../interior/point.ts writes them. */
@unmanaged
class Point {
  m: i32;
  size: i32;
  count: i32;
  /** For each constraint. */
  isEquality: usize;
  low: usize;
  values: usize;
  u: usize;
  barrierDiagonal: usize;
  pulls: usize;
  /** For each variable. */
  g: usize;
  /** For each barrier. */
  owners: usize;
  sides: usize;
  limits: usize;
  slacks: usize;
  duals: usize;
  slackResiduals: usize;
  weights: usize;
  inverseSlacks: usize;
  inverseDuals: usize;
  changes: usize;
  /** Where a kernel leaves the numbers that it returns. */
  results: usize;
}

/** The byte offset of the constraint that owns the barrier at byte offset p. */
function ownerAt(owners: usize, p: usize): usize {
  return bytes(load<i32>(owners + (p >> 1)));
}

function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

function largerLane(pair: v128): f64 {
  return larger(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

/** Sets the slacks' residuals, and u from the duals. Results: the largest residual, and their sum under u. */
export function measureBarriers(header: usize, noise: f64): void {
  const P = changetype<Point>(header);
  const values = P.values, u = P.u, low = P.low, owners = P.owners, sides = P.sides, limits = P.limits; // prettier-ignore
  const slacks = P.slacks, duals = P.duals, residuals = P.slackResiduals, isEquality = P.isEquality; // prettier-ignore
  let largest = 0.0;
  let unmet = 0.0;
  for (let k = 0, m = P.m, size = P.size; k < size; k++) {
    const p = bytes(k);
    if (!load<i8>(isEquality + k)) set(u + p, 0);
    else if (k < m) {
      largest = larger(largest, abs(get(low + p) - get(values + p)));
      unmet += get(u + p) * (get(low + p) - get(values + p));
    }
  }
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 8) {
    const owner = ownerAt(owners, p);
    const residual = get(sides + p) * (get(values + owner) - get(limits + p)) - get(slacks + p);
    set(residuals + p, residual);
    largest = larger(largest, abs(residual) - noise * get(slacks + p));
    unmet -= get(duals + p) * residual;
    set(u + owner, get(u + owner) + get(sides + p) * get(duals + p));
  }
  set(P.results, largest);
  set(P.results + 8, unmet);
}

/** Takes the bounds' multipliers from g. A fixed variable's is whatever is left. */
export function subtractBoundMultipliers(header: usize): void {
  const P = changetype<Point>(header);
  const isEquality = P.isEquality + P.m, u = P.u + bytes(P.m), g = P.g; // prettier-ignore
  for (let j = 0, n = P.size - P.m; j < n; j++) {
    const p = bytes(j);
    if (load<i8>(isEquality + j)) set(u + p, get(g + p));
    set(g + p, get(g + p) - get(u + p));
  }
}

/** weights = 1 / (slack / dual + give) */
export function weighBarriers(header: usize, give: f64): void {
  const P = changetype<Point>(header);
  const slacks = P.slacks, duals = P.duals, weights = P.weights; // prettier-ignore
  const inverseSlacks = P.inverseSlacks, inverseDuals = P.inverseDuals; // prettier-ignore
  const ones = f64x2.splat(1);
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 16) {
    const inverse = f64x2.div(ones, v128.load(duals + p));
    v128.store(inverseDuals + p, inverse);
    v128.store(inverseSlacks + p, f64x2.div(ones, v128.load(slacks + p)));
    v128.store(weights + p, f64x2.div(ones, mulAdd(f64x2.splat(give), v128.load(slacks + p), inverse)));
  }
  const spare = bytes(P.count);
  set(inverseDuals + spare, 0);
  set(inverseSlacks + spare, 0);
  set(weights + spare, 0);
}

/** The KKT matrix's diagonal and signs for those weights. A row's entry of `barrierDiagonal` is left inverted. */
export function setBarrierDiagonal(
  header: usize,
  diagonal: usize,
  signs: usize,
  curvatures: usize,
  onRows: f64,
  onVariables: f64,
): void {
  const P = changetype<Point>(header);
  const sums = P.barrierDiagonal, owners = P.owners, weights = P.weights, isEquality = P.isEquality; // prettier-ignore
  fillZero(sums, P.size);
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 8)
    set(sums + ownerAt(owners, p), get(sums + ownerAt(owners, p)) + get(weights + p));
  for (let k = 0, m = P.m; k < m; k++) {
    const p = bytes(k);
    const hasBarrier = get(sums + p) > 0;
    if (hasBarrier) set(sums + p, 1 / get(sums + p));
    store<i8>(signs + k, hasBarrier || load<i8>(isEquality + k) ? -1 : 0);
    set(diagonal + p, hasBarrier ? -get(sums + p) : -onRows);
  }
  for (let k = P.m, size = P.size; k < size; k++) {
    store<i8>(signs + k, 1 - load<i8>(isEquality + k));
    set(diagonal + bytes(k), get(curvatures + bytes(k)) + get(sums + bytes(k)) + onVariables);
  }
}

/** The right-hand side of Newton's equations for `changes`, with the share `closing` of each residual. */
export function poseNewton(header: usize, rhs: usize, closing: f64): void {
  const P = changetype<Point>(header);
  const pulls = P.pulls, owners = P.owners, sides = P.sides, weights = P.weights, changes = P.changes; // prettier-ignore
  const inverseDuals = P.inverseDuals, residuals = P.slackResiduals, isEquality = P.isEquality; // prettier-ignore
  const inverses = P.barrierDiagonal, low = P.low, values = P.values, g = P.g - bytes(P.m); // prettier-ignore
  fillZero(pulls, P.size);
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 8) {
    const aim = get(changes + p) * get(inverseDuals + p) - closing * get(residuals + p);
    const pull = pulls + ownerAt(owners, p);
    set(pull, get(pull) + get(sides + p) * get(weights + p) * aim);
  }
  for (let k = 0, m = P.m; k < m; k++) {
    const p = bytes(k);
    set(
      rhs + p,
      load<i8>(isEquality + k)
        ? closing * (get(low + p) - get(values + p))
        : get(pulls + p) * get(inverses + p),
    );
  }
  for (let p = bytes(P.m), end = bytes(P.size); p < end; p += 8)
    set(rhs + p, get(pulls + p) - closing * get(g + p));
}

/**
 * The changes in the slacks and the duals that go with a solution `step`. Results: the steepest relative fall in
 * each, and then ⟨Δslacks, duals⟩, ⟨slacks, Δduals⟩ and ⟨Δslacks, Δduals⟩.
 */
export function expandNewton(
  header: usize,
  step: usize,
  slackSteps: usize,
  dualSteps: usize,
  closing: f64,
): void {
  const P = changetype<Point>(header);
  const rates = P.pulls, owners = P.owners, sides = P.sides, weights = P.weights, changes = P.changes; // prettier-ignore
  const slacks = P.slacks, duals = P.duals, inverseSlacks = P.inverseSlacks, inverseDuals = P.inverseDuals; // prettier-ignore
  const residuals = P.slackResiduals, inverses = P.barrierDiagonal; // prettier-ignore
  // A row's rate is read from its multiplier: a large weight would magnify the rounding in A Δx.
  for (let p: usize = 0, end = bytes(P.m); p < end; p += 8)
    set(rates + p, (get(rates + p) + get(step + p)) * get(inverses + p));
  memory.copy(rates + bytes(P.m), step + bytes(P.m), bytes(P.size - P.m));
  let slackFall = f64x2.splat(0);
  let dualFall = slackFall, byDuals = slackFall, bySlacks = slackFall, byBoth = slackFall; // prettier-ignore
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 16) {
    const rate = f64x2(get(rates + ownerAt(owners, p)), get(rates + ownerAt(owners, p + 8)));
    const change = v128.load(changes + p);
    const inverse = v128.load(inverseDuals + p);
    const aim = mulAdd(f64x2.mul(change, inverse), f64x2.splat(-closing), v128.load(residuals + p));
    const dual = f64x2.mul(v128.load(weights + p), f64x2.sub(aim, f64x2.mul(v128.load(sides + p), rate)));
    const forced = f64x2.mul(v128.load(slacks + p), dual);
    const slack = f64x2.mul(f64x2.sub(change, forced), inverse);
    v128.store(dualSteps + p, dual);
    v128.store(slackSteps + p, slack);
    slackFall = f64x2.pmin(slackFall, f64x2.mul(slack, v128.load(inverseSlacks + p)));
    dualFall = f64x2.pmin(dualFall, f64x2.mul(dual, inverse));
    byDuals = mulAdd(byDuals, slack, v128.load(duals + p));
    bySlacks = f64x2.add(bySlacks, forced);
    byBoth = mulAdd(byBoth, slack, dual);
  }
  set(P.results, abs(largerLane(f64x2.neg(slackFall))));
  set(P.results + 8, abs(largerLane(f64x2.neg(dualFall))));
  set(P.results + 16, total(byDuals));
  set(P.results + 24, total(bySlacks));
  set(P.results + 32, total(byBoth));
}

/** changes = centre − slack × dual − trust × Δslack × Δdual */
export function aimAtCentre(
  header: usize,
  centre: f64,
  trust: f64,
  slackSteps: usize,
  dualSteps: usize,
): void {
  const P = changetype<Point>(header);
  const slacks = P.slacks, duals = P.duals, changes = P.changes; // prettier-ignore
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 16) {
    const change = f64x2.sub(f64x2.splat(centre), f64x2.mul(v128.load(slacks + p), v128.load(duals + p)));
    const second = f64x2.mul(v128.load(slackSteps + p), v128.load(dualSteps + p));
    v128.store(changes + p, trust == 0 ? change : mulAdd(change, f64x2.splat(-trust), second));
  }
}

/** Adds to `changes` what brings each product, after steps of the given lengths, between `least` and `most`. */
export function recentre(
  header: usize,
  primal: f64,
  dual: f64,
  least: f64,
  most: f64,
  slackSteps: usize,
  dualSteps: usize,
): void {
  const P = changetype<Point>(header);
  const slacks = P.slacks, duals = P.duals, changes = P.changes; // prettier-ignore
  for (let p: usize = 0, end = bytes(P.count); p < end; p += 16) {
    const slack = mulAdd(v128.load(slacks + p), f64x2.splat(primal), v128.load(slackSteps + p));
    const product = f64x2.mul(
      slack,
      mulAdd(v128.load(duals + p), f64x2.splat(dual), v128.load(dualSteps + p)),
    );
    const within = f64x2.pmin(f64x2.pmax(product, f64x2.splat(least)), f64x2.splat(most));
    v128.store(
      changes + p,
      f64x2.add(v128.load(changes + p), f64x2.pmax(f64x2.sub(within, product), f64x2.splat(-most))),
    );
  }
}
