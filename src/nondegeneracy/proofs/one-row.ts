// A box cut by one row is degenerate exactly when the row's limit passes through a corner of the box.
import { demandRoom } from '../../linalg/arena.js';
import { eachInRow } from '../../linalg/matrix.js';
import { eachRange } from '../blocks.js';
import type { Settings } from '../effort.js';
import type { Polyhedron } from '../polyhedron.js';
import { EPSILON } from '../tolerances.js';
import type { Proof } from '../vertices/search.js';
import { nearestSum } from './subset-sum.js';

export interface Cut {
  /** Corners that the row's limits pass through, or nearly. */
  readonly suspects: Float64Array[];
  /** Set if they certainly pass through none. */
  readonly proof?: Proof;
  /** Reliable only if that is proved. */
  readonly feasible: boolean;
}

/** A variable's move, and its width in the lists that are made of those. */
const BYTES_A_MOVE = 160;

interface Box {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

/** Undefined unless the set is a box, given by bounds or by rows of one entry, with at most one other row. */
export function examineCut(set: Polyhedron, settings: Settings): Cut | undefined {
  const { starts } = set.A;
  const rows = Array.from({ length: set.m }, (_, i) => i).filter((i) => starts[i + 1] - starts[i] !== 1);
  const box = set.tame && rows.length <= 1 && simpleBox(set, settings.tolerance);
  if (!box) return undefined;
  const isFree = box.least.some((least, j) => least === -Infinity && box.most[j] === Infinity);
  if (rows.length === 1 && !isFree) return cutBy(set, rows[0], box, settings);
  return { suspects: [], proof: rows.length === 0 ? 'box' : 'independent', feasible: true };
}

/** The box, if no two constraints on one variable can be tight together. */
function simpleBox(set: Polyhedron, tolerance: number): Box | undefined {
  const least = new Float64Array(set.n).fill(-Infinity);
  const most = new Float64Array(set.n).fill(Infinity);
  let simple = true;
  const apart = (from: number, to: number): boolean =>
    to - from === Infinity || to - from > (tolerance + 4 * EPSILON) * (Math.abs(from) + Math.abs(to));
  eachRange(set, (j, from, to) => {
    const doubled = (from > -Infinity && least[j] > -Infinity) || (to < Infinity && most[j] < Infinity);
    if (doubled || !apart(from, most[j]) || !apart(least[j], to)) simple = false;
    least[j] = Math.max(least[j], from);
    most[j] = Math.min(most[j], to);
  });
  return simple ? { least, most } : undefined;
}

/** The row's value at each corner is its value at `base` plus some of the `widths`. */
function cornersOf(set: Polyhedron, row: number, { least, most }: Box) {
  demandRoom(BYTES_A_MOVE * set.n);
  const base = new Float64Array(set.n);
  const moves: { j: number; to: number; width: number }[] = [];
  let [value, size, falls, rises] = [0, 0, false, false];
  eachInRow(set.A, row, (j, a) => {
    const [from, to] = a > 0 ? [least[j], most[j]] : [most[j], least[j]];
    base[j] = Number.isFinite(from) ? from : to;
    value += a * base[j];
    size += Math.abs(a * base[j]);
    if (!Number.isFinite(from)) falls = true;
    else if (!Number.isFinite(to)) rises = true;
    else if (from !== to) moves.push({ j, to, width: a * (to - from) });
  });
  return { base, moves, value, size, falls, rises };
}

function cutBy(set: Polyhedron, row: number, box: Box, { tolerance, deadline }: Settings): Cut {
  const { base, moves, value, size, falls, rises } = cornersOf(set, row, box);
  const widths = moves.map(({ width }) => width);
  const [low, high] = [set.low[row], set.high[row]];
  const suspects: Float64Array[] = [];
  let proved = true;
  for (const limit of new Set([low, high].filter(Number.isFinite))) {
    // No term of a corner near the limit, and no partial sum on the way to it, is larger than this.
    const magnitude = 2 * (size + Math.abs(limit - value));
    const grain = 4 * EPSILON * magnitude;
    const noise = 2 * (set.n + 4) * grain;
    const reach = 2 * noise + (tolerance * magnitude) / 2 + Number.MIN_VALUE;
    const { clearance, chosen } = nearestSum({ widths, target: limit - value, grain, reach }, deadline);
    proved &&= clearance > noise;
    if (!chosen) continue;
    const corner = base.slice();
    for (const item of chosen) corner[moves[item].j] = moves[item].to;
    suspects.push(corner);
  }
  const total = widths.reduce((sum, width) => sum + width, 0);
  return {
    suspects,
    proof: proved ? 'corners' : undefined,
    feasible: (rises || low - value <= total) && (falls || high >= value),
  };
}
