// `options.report`: a record for each variable and row.
import type { Names } from '../../schemas/problem.js';
import type { Report, RowReport } from '../../schemas/sensitivity.js';
import { charge } from '../linalg/arena.js';
import { HIGH, INACTIVE, isEquality, limitAt, LOW } from '../model/problem.js';
import { cleanSum } from '../path/family.js';
import type { OptimalFace } from './optimal-face.js';
import type { StatedPoint } from './optimum.js';
import { costLeeway, type Leeway, limitLeeway } from './ranges.js';

/** A record, its numbers and its range, on the heap. */
const RECORD_BYTES = 320;

function entryOf({ problem, values, u, sides }: StatedPoint, k: number, name: string | undefined) {
  const at = sides[k] === INACTIVE ? null : sides[k] === LOW || isEquality(problem, k) ? 'lower' : 'upper';
  // A tight row is on its limit but for the rounding of its sum.
  const value = (at === null || k >= problem.m ? values[k] : limitAt(problem, k, sides[k])) + 0;
  return { ...(name !== undefined && { name }), value, multiplier: problem.sense * u[k] + 0, at } as const;
}

/** The side of row i that is tight, missed or nearest. */
function nearestSide({ problem, values, sides }: StatedPoint, i: number): number {
  return sides[i] || (values[i] - problem.low[i] <= problem.high[i] - values[i] ? LOW : HIGH);
}

function rowOf(point: StatedPoint, i: number, name: string | undefined): RowReport {
  const entry = entryOf(point, i, name);
  const side = nearestSide(point, i);
  const slack = side * (entry.value - limitAt(point.problem, i, side)) + 0;
  return { ...entry, slack: slack === Infinity ? null : slack };
}

/** Without its ranges. */
export function reportOf(point: StatedPoint, names: Names = {}): Report {
  const { n, m, inequalities } = point.problem;
  charge(RECORD_BYTES * (m + n));
  return {
    variables: Array.from({ length: n }, (_, j) => entryOf(point, m + j, names.variables?.[j])),
    rows: Array.from({ length: inequalities }, (_, i) => rowOf(point, i, names.rows?.[i])),
    equalities: Array.from({ length: m - inequalities }, (_, i) =>
      rowOf(point, inequalities + i, names.equalities?.[i]),
    ),
  };
}

function rangeAbout(value: number, { down, up }: Leeway): (number | null)[] {
  return [down, up].map((change) => (Number.isFinite(value + change) ? cleanSum(value, change) + 0 : null));
}

/** Fills them in one by one, so that a time limit leaves those that were found. */
export function addRanges(
  { variables, rows, equalities }: Report,
  point: StatedPoint,
  on: OptimalFace,
): void {
  const { problem } = point;
  const { c, sense } = problem;
  [...rows, ...equalities].forEach((row, i) => {
    const side = nearestSide(point, i);
    row.limitRange = rangeAbout(limitAt(problem, i, side), limitLeeway(on, i, side));
  });
  variables.forEach((variable, j) => {
    variable.costRange = rangeAbout(sense * c[j], costLeeway(on, j).times(sense));
  });
}
