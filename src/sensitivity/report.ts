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

/** Fills in those that are missing, one by one, so that a time limit leaves the others. False if any still is. */
export function addRanges(
  { variables, rows, equalities }: Report,
  point: StatedPoint,
  on: OptimalFace,
): boolean {
  const { problem } = point;
  const { c, sense } = problem;
  const constraints = [...rows, ...equalities];
  constraints.forEach((row, i) => {
    const side = nearestSide(point, i);
    const leeway = !row.limitRange && limitLeeway(on, i, side);
    if (leeway) row.limitRange = rangeAbout(limitAt(problem, i, side), leeway);
  });
  variables.forEach((variable, j) => {
    const leeway = !variable.costRange && costLeeway(on, j);
    if (leeway) variable.costRange = rangeAbout(sense * c[j], leeway.times(sense));
  });
  return constraints.every(({ limitRange }) => limitRange) && variables.every(({ costRange }) => costRange);
}
