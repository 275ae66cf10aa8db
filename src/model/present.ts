// From the solver's one numbering of constraints to the shapes that callers see.
import type { ConstraintSet, Multipliers } from '../../schemas/shapes.js';
import { INACTIVE, LOW, type Problem, type Sides } from './problem.js';

/** A short list is cut from this. One made empty would be converted at its first fraction, at more cost than its filling. */
const DOUBLES = Array.from({ length: 1024 }, () => 0.5);

/** A plain array of factor × values[from..to), with no negative zeros. */
export function toList(values: ArrayLike<number>, from = 0, to = values.length, factor = 1): number[] {
  const list = to - from <= DOUBLES.length ? DOUBLES.slice(0, to - from) : new Array<number>(to - from);
  // The loops are alike on purpose: one that has met many kinds of array boxes every number that it reads.
  if (values instanceof Float64Array) for (let k = from; k < to; k++) list[k - from] = factor * values[k] + 0;
  else if (Array.isArray(values)) for (let k = from; k < to; k++) list[k - from] = factor * values[k] + 0;
  else for (let k = from; k < to; k++) list[k - from] = factor * values[k] + 0;
  return list;
}

export function toSideList(sides: Sides): number[] {
  const list = new Array<number>(sides.length);
  for (let k = 0; k < sides.length; k++) list[k] = sides[k];
  return list;
}

export function toConstraintSet(
  { n, m, inequalities, low, high }: Problem,
  sides: ArrayLike<number>,
): ConstraintSet {
  const set: ConstraintSet = { rows: [], rowsUpper: [], equalities: [], lower: [], upper: [] };
  for (let k = 0; k < m + n; k++) {
    if (sides[k] === INACTIVE) continue;
    const atLow = sides[k] === LOW || low[k] === high[k];
    if (k >= m) (atLow ? set.lower : set.upper).push(k - m);
    else if (k >= inequalities) set.equalities.push(k - inequalities);
    else (atLow ? set.rows : set.rowsUpper).push(k);
  }
  return set;
}

/** Pass the problem's `sense` as `factor` for Lagrange multipliers; other weights do not depend on it. */
export function toMultipliers(
  { n, m, inequalities }: Problem,
  u: ArrayLike<number>,
  factor = 1,
): Multipliers {
  return {
    rows: toList(u, 0, inequalities, factor),
    equalities: toList(u, inequalities, m, factor),
    bounds: toList(u, m, m + n, factor),
  };
}

/** What a point with its multipliers and a constraint set takes on the heap, as a trace's step or a breakpoint. */
export const recordBytes = ({ n, m }: Problem): number => 1100 + 8 * n + 20 * (m + n);
