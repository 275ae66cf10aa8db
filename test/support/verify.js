// Checks the claim in a /solve answer against the request's own numbers. It shares no code with src/.
import { applyRow, dot, emptySet, maxAbs, objectiveAt, readModel, SIDES } from './model.js';

/** Residuals, relative to the size of the terms that make them up. */
const TOLERANCE = 1e-9;
/** A listed constraint may be this slack, and D this far from flat along a ray. */
const LOOSE = 1e-7;
/** A relative difference this small is rounding. */
const ROUNDING = 1e-14;

function ensure(holds, describe) {
  if (!holds) throw new Error(`wrong answer: ${describe()}`);
}

function ensureNumbers(values, length, name) {
  const holds = values?.length === length && values.every(Number.isFinite);
  ensure(holds, () => `${name} should be ${length} finite numbers`);
}

const nameOf = ({ kind, index }) => `${kind}[${index}]`;

/** Checks a constraint set's form, and returns a function that says on which sides it lists a constraint. */
function readSet(model, set, name) {
  const unclaimed = {};
  for (const key of Object.keys(emptySet())) {
    const ascends = set?.[key]?.every((index, k, list) => k === 0 || index > list[k - 1]);
    ensure(ascends, () => `${name}.${key} should be an ascending list`);
    unclaimed[key] = new Set(set[key]);
  }
  const sides = new Map();
  for (const constraint of model.constraints) {
    const [lowKey, highKey] = SIDES[constraint.kind];
    const fixed = constraint.low === constraint.high;
    const atLow = unclaimed[lowKey].delete(constraint.index);
    sides.set(constraint, { atLow, atHigh: fixed ? atLow : unclaimed[highKey].delete(constraint.index) });
  }
  for (const [key, rest] of Object.entries(unclaimed)) {
    ensure(rest.size === 0, () => `${name}.${key} should not list ${[...rest]}`);
  }
  return (constraint) => sides.get(constraint);
}

/** Returns the largest violation. */
function ensureFeasible(model, x, tolerance, name = 'x') {
  ensureNumbers(x, model.n, name);
  let worst = 0;
  for (const constraint of model.constraints) {
    const { value, size } = applyRow(constraint, x);
    const excess = Math.max(0, constraint.low - value, value - constraint.high);
    ensure(
      excess <= tolerance * Math.max(1, size),
      () => `${name} breaks ${nameOf(constraint)} by ${excess}`,
    );
    worst = Math.max(worst, excess);
  }
  return worst;
}

function ensureActiveSet(model, x, sidesOf) {
  for (const constraint of model.constraints) {
    const { value, size } = applyRow(constraint, x);
    const { atLow, atHigh } = sidesOf(constraint);
    const [above, below] = [Math.abs(value - constraint.low), Math.abs(constraint.high - value)];
    const slack = Math.max(atLow ? above : 0, atHigh ? below : 0);
    ensure(slack <= LOOSE * Math.max(1, size), () => `${nameOf(constraint)} is listed but ${slack} slack`);
    const tight = Math.min(above, below) <= ROUNDING * size;
    ensure(!tight || atLow || atHigh, () => `${nameOf(constraint)} is tight but not listed`);
  }
}

/** Sums the rows, and their limits, under the multipliers. Each nonzero must press on a listed side. */
function weigh(model, multipliers, sidesOf, sense) {
  for (const kind of Object.keys(SIDES)) {
    const count = model.constraints.filter((constraint) => constraint.kind === kind).length;
    ensureNumbers(multipliers?.[kind], count, `multipliers.${kind}`);
  }
  const rows = model.c.map(() => ({ value: 0, size: 0 }));
  const limits = { value: 0, size: 0 };
  const add = (sum, term) => {
    sum.value += term;
    sum.size += Math.abs(term);
  };
  for (const constraint of model.constraints) {
    const u = sense * multipliers[constraint.kind][constraint.index];
    if (u === 0) continue;
    const { atLow, atHigh } = sidesOf(constraint);
    ensure(
      u > 0 ? atLow : atHigh,
      () => `${nameOf(constraint)} has weight ${u} on a side that is not listed`,
    );
    constraint.cols.forEach((j, k) => add(rows[j], u * constraint.values[k]));
    add(limits, u * (u > 0 ? constraint.low : constraint.high));
  }
  ensure(Number.isFinite(limits.value), () => 'a multiplier presses on an absent limit');
  return { rows, limits };
}

const largest = (sums, key) => maxAbs(sums.map((sum) => sum[key]));

function verifyOptimal(model, { x, objective, multipliers, activeSet }, tolerance) {
  const { D, c, sense } = model;
  const primal = ensureFeasible(model, x, tolerance);
  const sidesOf = readSet(model, activeSet, 'activeSet');
  ensureActiveSet(model, x, sidesOf);

  const { rows, limits } = weigh(model, multipliers, sidesOf, sense);
  const Dx = D.map((row) => applyRow(row, x));
  const gradient = Dx.map(({ value }, j) => sense * (value + c[j]));
  const dual = maxAbs(gradient.map((value, j) => value - rows[j].value));
  const dualSize = Math.max(1, largest(Dx, 'size'), maxAbs(c), largest(rows, 'size'));
  ensure(dual <= tolerance * dualSize, () => `the dual residual is ${dual}`);

  const gap = Math.abs(dot(gradient, x) - limits.value);
  const terms = x.reduce((sum, value, j) => sum + Math.abs(value) * (Dx[j].size + Math.abs(c[j])), 0);
  const allowed = tolerance * Math.max(1, terms, limits.size);
  ensure(gap <= allowed, () => `the duality gap is ${gap}`);
  const value = objectiveAt(model, x);
  ensure(Math.abs(objective - value) <= allowed, () => `the objective is ${objective}, but ${value} at x`);
  return { primal, dual, gap };
}

function verifyInfeasible(model, { certificate }, tolerance) {
  const sidesOf = readSet(model, certificate?.conflict, 'conflict');
  const { rows, limits } = weigh(model, certificate.multipliers, sidesOf, 1);
  const dual = largest(rows, 'value');
  ensure(dual <= tolerance * largest(rows, 'size'), () => `the weighted rows leave ${dual}`);
  ensure(limits.value > ROUNDING * limits.size, () => `the weighted limits sum to ${limits.value}`);
  return { dual };
}

/** The certificate's direction d at unit length, and Dd. */
function readDirection(model, certificate) {
  ensureNumbers(certificate?.direction, model.n, 'direction');
  const length = maxAbs(certificate.direction);
  ensure(length > 0, () => 'the direction is zero');
  const d = certificate.direction.map((value) => value / length);
  return { d, Dd: model.D.map((row) => applyRow(row, d)) };
}

function verifyUnbounded(model, { x, certificate }, tolerance) {
  const primal = ensureFeasible(model, x, tolerance);
  const { d, Dd } = readDirection(model, certificate);
  const cone = model.constraints.map((constraint) => ({
    ...constraint,
    low: constraint.low === -Infinity ? -Infinity : 0,
    high: constraint.high === Infinity ? Infinity : 0,
  }));
  ensureFeasible({ ...model, constraints: cone }, d, tolerance, 'the direction');
  const flat = largest(Dd, 'value') <= LOOSE * Math.max(1, largest(Dd, 'size'));
  ensure(flat, () => 'D is not flat along the direction');
  ensure(model.sense * dot(model.c, d) < 0, () => 'the objective gains nothing along the direction');
  return { primal };
}

function verifyNonconvex(model, { certificate }) {
  const { d, Dd } = readDirection(model, certificate);
  const curvature = Dd.reduce((sum, { value }, j) => sum + value * d[j], 0);
  ensure(model.sense * curvature < 0, () => `the curvature along the direction is ${curvature}`);
  return {};
}

const CLAIMS = {
  optimal: verifyOptimal,
  infeasible: verifyInfeasible,
  unbounded: verifyUnbounded,
  nonconvex: verifyNonconvex,
};

/** As `verify`, for many answers to one request, which is read once. */
export function verifierOf(request) {
  const model = readModel(request);
  return (answer, { status = answer.status, tolerance = TOLERANCE } = {}) => {
    ensure(answer.status === status, () => `the status is ${answer.status}, not ${status}`);
    ensure(status in CLAIMS, () => `the status ${status} claims nothing`);
    return { primal: 0, dual: 0, gap: 0, ...CLAIMS[status](model, answer, tolerance) };
  };
}

/**
 * Throws unless the answer makes a claim (optimal, infeasible, unbounded or nonconvex) and proves it.
 * `expected` may hold a `status` and a `tolerance`. Returns the absolute residuals `{primal, dual, gap}`.
 */
export const verify = (request, answer, expected) => verifierOf(request)(answer, expected);

/** Throws unless x meets every constraint. Returns the largest violation. */
export const verifyFeasible = (request, x, tolerance = TOLERANCE) =>
  ensureFeasible(readModel(request), x, tolerance);
