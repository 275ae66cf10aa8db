// The constraints at one point that the caller names.
import type { AtPoint } from '../../schemas/nondegeneracy.js';
import type { Deadline } from '../deadline.js';
import { MAP_ENTRY_BYTES } from '../heap.js';
import { demandRoom } from '../linalg/arena.js';
import { toConstraintSet, toMultipliers } from '../model/present.js';
import { HIGH, LOW, type Problem, type Sides, INACTIVE } from '../model/problem.js';
import { blocksOf } from './blocks.js';
import { dependenciesOf } from './dependency.js';
import { attempt, type Settings, Spent } from './effort.js';
import { add, BYTES_A_DECIMAL, signOf, toDecimal } from './exact/decimal.js';
import { rowTimes } from './exact/matrix.js';
import { eachTerm, type Polyhedron, standingAt } from './polyhedron.js';
import { isAffordable, smallestSingularValue } from './spectrum.js';
import { ExactDictionary } from './vertices/exact-dictionary.js';

export function describePoint(
  problem: Problem,
  set: Polyhedron,
  x: Float64Array,
  settings: Settings,
): AtPoint {
  const { tolerance, deadline } = settings;
  const { sides, feasible } =
    tolerance > 0 ? looseStanding(set, x, tolerance) : exactStanding(set, x, deadline);
  const tight = [...sides.keys()].filter((k) => sides[k] !== INACTIVE);
  const found = attempt(() => countDependencies(set, sides, settings));
  const known = found instanceof Spent ? undefined : found;
  const [asGiven, unit] = singularValues(set, tight, deadline);
  return {
    feasible,
    activeSet: toConstraintSet(problem, sides),
    rank: known ? tight.length - known.count : null,
    independent: known ? known.count === 0 : null,
    smallestSingularValue: asGiven,
    smallestUnitSingularValue: unit,
    ...(known?.weights && { dependency: toMultipliers(problem, known.weights) }),
  };
}

/** A computed point has noise where it should have zeros, so each variable counts as 1 or its range at least. */
function looseStanding(set: Polyhedron, x: Float64Array, tolerance: number) {
  const { m, low, high } = set;
  const magnitudes = x.map((value, j) =>
    Math.max(Math.abs(value), Math.min(1, high[m + j] - low[m + j] || 1)),
  );
  return standingAt(set, x, tolerance, magnitudes);
}

function exactStanding(set: Polyhedron, x: Float64Array, deadline: Deadline) {
  const { m, A, low, high } = set;
  demandRoom(BYTES_A_DECIMAL * x.length);
  const decimals = Array.from(x, toDecimal);
  const sides = new Int8Array(low.length);
  let feasible = true;
  for (let k = 0; k < sides.length; k++) {
    deadline.check();
    const value = k < m ? rowTimes(A, k, decimals) : decimals[k - m];
    const beyond = (limit: number): number =>
      Number.isFinite(limit) ? signOf(add(value, toDecimal(-limit)).digits) : -limit;
    const [overLow, overHigh] = [beyond(low[k]), beyond(high[k])];
    if (overLow < 0 || overHigh > 0) feasible = false;
    else if (overLow === 0 || overHigh === 0) sides[k] = overLow === 0 ? LOW : HIGH;
  }
  return { sides, feasible };
}

/** How many of the tight constraints depend on the others, and the weights of the first that does. */
function countDependencies(set: Polyhedron, sides: Sides, settings: Settings) {
  const { tolerance, deadline } = settings;
  const dependencies =
    tolerance > 0 ? dependenciesOf(set, sides, tolerance, deadline) : exactDependencies(set, sides, settings);
  let count = 0;
  let weights: Float64Array | undefined;
  for (const dependency of dependencies) if (count++ === 0) weights = dependency();
  return { count, weights: weights?.every(Number.isFinite) ? weights : undefined };
}

/** Block by block of the tight rows alone, since the integer table is dense. */
function* exactDependencies(
  set: Polyhedron,
  sides: Sides,
  settings: Settings,
): Generator<() => Float64Array> {
  const limits = (none: number): Float64Array =>
    Float64Array.from(sides, (side) => (side === INACTIVE ? none : 0));
  for (const block of blocksOf({ ...set, low: limits(-Infinity), high: limits(Infinity) }, settings)) {
    const tight = Int8Array.from(block.origins, (origin) => sides[origin]);
    for (const dependency of new ExactDictionary(block, settings.deadline).dependenciesOf(tight)) {
      yield () => {
        const weights = new Float64Array(sides.length);
        dependency().forEach((weight, k) => (weights[block.origins[k]] = weight));
        return weights;
      };
    }
  }
}

/** The smallest, of the tight rows as given and scaled to length 1. */
function singularValues(
  set: Polyhedron,
  tight: number[],
  deadline: Deadline,
): [number | null, number | null] {
  demandRoom(MAP_ENTRY_BYTES * set.n);
  const columns = new Map<number, number>();
  for (const k of tight) eachTerm(set, k, (j) => columns.has(j) || columns.set(j, columns.size));
  if (tight.length > columns.size) return [0, 0];
  if (tight.length === 0 || !isAffordable(tight.length, columns.size, deadline)) return [null, null];
  const rows = tight.map((k) => {
    const row = new Float64Array(columns.size);
    eachTerm(set, k, (j, a) => (row[columns.get(j)!] = a));
    return row;
  });
  const unitRows = rows.map((row) => {
    const length = row.reduce((sum, a) => Math.hypot(sum, a), 0) || 1;
    return row.map((a) => a / length);
  });
  const asGiven = smallestSingularValue(rows);
  return [Number.isFinite(asGiven) ? asGiven : null, smallestSingularValue(unitRows)];
}
