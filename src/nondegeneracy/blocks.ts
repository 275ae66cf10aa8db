// Cuts the set down before any search: limits that are never reached go, and the rest falls into blocks.
import { borrow, MAP_ENTRY_BYTES } from '../heap.js';
import { eachInRow, sparseMatrix } from '../linalg/matrix.js';
import type { Settings } from './effort.js';
import type { Decimal } from './exact/decimal.js';
import { eachTerm, hasLimit, type Polyhedron } from './polyhedron.js';
import { EPSILON } from './tolerances.js';

/** A block's own arrays, and the state of a search that is waiting its turn. */
const BYTES_A_BLOCK = 2560;

/** Variables that share rows with each other and with no others, as a set of their own. */
export interface Block extends Polyhedron {
  /** For each constraint, its number in the whole set. */
  readonly origins: Int32Array;
}

/** A constraint that every point within the limits on single variables misses by at least `shortfall`. */
export interface Unmet {
  readonly k: number;
  readonly shortfall: number;
}

/** Visits the limits that each bound, and each row with one entry, puts on its variable. */
export function eachRange(
  set: Polyhedron,
  visit: (j: number, from: number, to: number, k: number, a: number) => void,
): void {
  const { m, n, low, high, A } = set;
  for (let k = 0; k < m + n; k++) {
    if (k < m && A.starts[k + 1] - A.starts[k] !== 1) continue;
    eachTerm(set, k, (j, a) => visit(j, (a > 0 ? low : high)[k] / a, (a > 0 ? high : low)[k] / a, k, a));
  }
}

/**
 * The same set without the limits that no point of the enclosing box reaches, or a constraint
 * that no such point meets. The box's own faces reach their limits, so they stay and the set is unchanged.
 */
export function withoutIdleLimits(set: Polyhedron, { tolerance, deadline }: Settings): Polyhedron | Unmet {
  if (!set.tame) return set;
  const least = new Float64Array(set.n).fill(-Infinity);
  const most = new Float64Array(set.n).fill(Infinity);
  eachRange(set, (j, from, to) => {
    least[j] = Math.max(least[j], from);
    most[j] = Math.min(most[j], to);
  });
  const [low, high] = [set.low.slice(), set.high.slice()];
  for (let k = 0; k < low.length; k++) {
    if (k < set.m) deadline.check();
    const floor = extreme(set, k, least, most, tolerance, -1);
    const ceiling = extreme(set, k, most, least, tolerance, 1);
    if (ceiling < low[k]) return { k, shortfall: low[k] - ceiling };
    if (floor > high[k]) return { k, shortfall: floor - high[k] };
    if (floor > low[k]) low[k] = -Infinity;
    if (ceiling < high[k]) high[k] = Infinity;
  }
  return { ...set, low, high };
}

/** Constraint k's value at a corner of the box, pushed outwards by the tolerance and by any rounding. */
function extreme(
  set: Polyhedron,
  k: number,
  ifPositive: Float64Array,
  ifNegative: Float64Array,
  tolerance: number,
  outwards: number,
): number {
  let [sum, size, roundings] = [0, 0, 4];
  eachTerm(set, k, (j, a) => {
    const term = a * (a > 0 ? ifPositive : ifNegative)[j];
    sum += term;
    size += Math.abs(term);
    roundings++;
  });
  return sum + outwards * (tolerance + roundings * EPSILON) * size;
}

/** The blocks, smallest first. A variable that is in no row belongs to none, and a zero row is one alone. */
export function blocksOf(set: Polyhedron, { deadline }: Settings): Block[] {
  const { m, n, A } = set;
  const parents = Int32Array.from({ length: m + n }, (_, k) => k);
  const rootOf = (k: number): number => {
    while (parents[k] !== k) k = parents[k] = parents[parents[k]];
    return k;
  };
  const inRow = new Uint8Array(m + n);
  for (let i = 0; i < m; i++) {
    if (!hasLimit(set, i)) continue;
    inRow[i] = 1;
    eachInRow(A, i, (j) => {
      inRow[m + j] = 1;
      parents[rootOf(i)] = rootOf(m + j);
    });
  }
  const members = new Map<number, number[]>();
  for (let k = 0; k < m + n; k++) {
    if (!inRow[k] || members.get(rootOf(k))?.push(k)) continue;
    borrow(BYTES_A_BLOCK);
    members.set(rootOf(k), [k]);
  }
  const columns = new Int32Array(n);
  return [...members.values()]
    .sort((a, b) => a.length - b.length)
    .map((origins) => {
      deadline.check();
      return cutOut(set, Int32Array.from(origins), columns);
    });
}

function cutOut(set: Polyhedron, origins: Int32Array, columns: Int32Array): Block {
  const rows = origins.filter((k) => k < set.m);
  const [m, n] = [rows.length, origins.length - rows.length];
  for (let j = 0; j < n; j++) columns[origins[m + j] - set.m] = j;
  const entries = rows.reduce((count, i) => count + set.A.starts[i + 1] - set.A.starts[i], 0);
  const A = sparseMatrix(m, n, entries);
  if (set.A.longer) borrow(MAP_ENTRY_BYTES * entries);
  const longer = set.A.longer && new Map<number, Decimal>();
  let p = 0;
  rows.forEach((origin, i) => {
    eachInRow(set.A, origin, (j, value) => {
      A.indices[p] = columns[j];
      A.values[p++] = value;
      longer?.set(i * n + columns[j], set.A.longer!.get(origin * set.n + j)!);
    });
    A.starts[i + 1] = p;
  });
  const [low, high, scales] = [set.low, set.high, set.scales].map((all) => gather(all, origins));
  return { m, n, A: { ...A, longer }, low, high, scales, tame: set.tame, origins };
}

function gather(all: Float64Array, places: Int32Array): Float64Array {
  const some = new Float64Array(places.length);
  for (let p = 0; p < places.length; p++) some[p] = all[places[p]];
  return some;
}

/** The block's part of a point of the whole set. */
export const restrict = (whole: Polyhedron, { origins, m }: Block, x: Float64Array): Float64Array =>
  gather(
    x,
    origins.subarray(m).map((k) => k - whole.m),
  );
