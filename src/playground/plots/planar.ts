// A request of two variables, as half-planes and a cost.
import { entriesOf, type Fields, flatten, hasCosts, numbers, numbersAt, quadratic } from '../fields.js';
import type { Member, Side } from '../names.js';
import type { Point } from './frame.js';

/** normal · x ≥ offset. */
export interface HalfPlane {
  normal: Point;
  offset: number;
}

export interface Planar {
  /** Each finite limit. Where two limits are equal, both are members on the lower side. */
  limits: (HalfPlane & Member)[];
  /** The objective, less its constant, and negated when maximising. */
  cost: (x: Point) => number;
  /** Whether the cost curves upwards in every direction. */
  definite: boolean;
  start?: Point;
}

const NO_LIMIT = 1e20;
const NEARLY_SINGULAR = 1e-9;

function readRows(matrix: unknown): Point[] {
  const count = numbersAt(matrix, 'shape').at(0) ?? flatten(matrix).length / 2;
  const rows = Array.from({ length: count }, () => [0, 0]);
  for (const [i, j, value] of entriesOf(matrix, 2)) rows[i][j] += value;
  return rows;
}

function readLimits(rows: Point[], given: [low: unknown, high: unknown], [lowSide, highSide]: [Side, Side]) {
  const lists = given.map(flatten);
  return rows.flatMap((normal, index) => {
    const [low, high] = lists.map((list) => Number(list[list.length === 1 ? 0 : index] ?? NaN));
    return [
      { normal, offset: low, side: lowSide, index },
      {
        normal: normal.map((value) => -value),
        offset: -high,
        side: low === high ? lowSide : highSide,
        index,
      },
    ].filter(({ offset }) => Math.abs(offset) < NO_LIMIT);
  });
}

export const dot = (u: Point, v: Point) => u[0] * v[0] + u[1] * v[1];

/** Undefined unless the request is JSON with two variables, and D and c are its whole objective. */
export function readPlanar(fields: Fields): Planar | undefined {
  const [c, start] = [numbers(fields.c), numbersAt(fields.start, 'x')];
  const n = c.length || (numbersAt(fields.D, 'shape').at(0) ?? Math.sqrt(flatten(fields.D).length));
  if (n !== 2 || hasCosts(fields)) return undefined;
  const D = entriesOf(fields.D, n);
  const [top = [0, 0], bottom = [0, 0]] = readRows(fields.D);
  const sense = flatten(fields.sense)[0] === 'maximize' ? -1 : 1;
  return {
    limits: [
      ...readLimits(readRows(fields.A), [fields.b, fields.bUpper], ['rows', 'rowsUpper']),
      ...readLimits(readRows(fields.Aeq), [fields.beq, fields.beq], ['equalities', 'equalities']),
      ...readLimits(
        [
          [1, 0],
          [0, 1],
        ],
        [fields.lower, fields.upper],
        ['lower', 'upper'],
      ),
    ],
    cost: (x) => sense * quadratic(D, c, x),
    definite: sense * top[0] > 0 && top[0] * bottom[1] > (1 + NEARLY_SINGULAR) * top[1] * bottom[0],
    start: start.length === 2 ? start : undefined,
  };
}
