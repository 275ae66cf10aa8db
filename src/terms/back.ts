// The way back, from the plain problem's variables and constraints to the caller's.
import { f64, type F64, i8, type I8 } from '../linalg/arena.js';
import { clip, putOnLimits } from '../linalg/box.js';
import { eachInRow } from '../linalg/matrix.js';
import { INACTIVE, type Problem, type WorkingSet } from '../model/problem.js';
import { type Form, weighted } from './form.js';
import { eachRow, eachSlack } from './layout.js';
import { firstSquares, type Model, penaltiesOf, shortfall } from './model.js';

/** A point of the plain problem, with its multipliers and the constraints that are tight. */
export interface LiftedPoint {
  readonly x: readonly number[];
  readonly u: readonly number[];
  readonly sides: readonly number[];
}

/** The same in the caller's terms. */
export interface StatedPoint {
  readonly x: F64;
  readonly u: F64;
  readonly sides: WorkingSet;
  /** For each penalty, the multiplier of each row. The first is `u` itself. */
  readonly multipliers: readonly F64[];
  /** For each penalty, the side at which each row is held with no miss. The first is `sides` itself. */
  readonly held: readonly I8[];
}

/** The caller's variables come first, in a point and in a direction. */
export function variablesBack({ n }: Problem, x: ArrayLike<number>): F64 {
  const own = f64(n);
  for (let j = 0; j < n; j++) own[j] = x[j];
  return own;
}

/** Writes the entries for the caller's rows and bounds, of anything that has one for each constraint. */
export function constraintsBack<Out extends F64 | I8>(
  out: Out,
  { A }: Form,
  { n, m }: Problem,
  all: readonly number[],
): Out {
  for (let i = 0; i < m; i++) out[i] = all[i];
  for (let j = 0; j < n; j++) out[m + j] = all[A.rows + j];
  return out;
}

/** `model` is the one that was lifted. Squares that have no rows there get their multipliers from x. */
export function pointBack(form: Form, model: Model, point: LiftedPoint): StatedPoint {
  const { problem, squares } = model;
  const { n, m } = problem;
  const x = variablesBack(problem, point.x);
  const u = constraintsBack(f64(m + n), form, problem, point.u);
  const sides = constraintsBack(i8(m + n), form, problem, point.sides);
  const [penalties, first] = [penaltiesOf(model), firstSquares(model)];
  const multipliers = penalties.map(({ M }, k) => {
    if (k < first || form.treatments[k - first] === 'lifted') return k === 0 ? u : f64(M.rows);
    return weighted(squares[k - first], shortfall(squares[k - first], x));
  });
  const held = penalties.map(({ M }, k) => (k === 0 ? sides : i8(M.rows)));
  eachRow(form.layout, (k, i, row) => {
    const { linear, quadratic } = penalties[k];
    // Rounding must not take a multiplier past the slope of a cost that is only linear.
    const isHard = k === 0 && !model.soft?.isSoft[i];
    const most = !linear || isHard || quadratic?.[i] ? Infinity : linear[i];
    multipliers[k][i] = Math.max(-most, Math.min(most, point.u[row]));
    held[k][i] = point.sides[row];
  });
  eachSlack(form.layout, n, ({ k, i, column }) => {
    if (point.x[column] !== 0 && point.sides[form.A.rows + column] === INACTIVE) held[k][i] = INACTIVE;
  });
  return { x, u, sides, multipliers, held };
}

/** Puts each variable exactly on the kink of an absolute value of it alone, or on its bound, where it is held there. */
export function snap({ problem, absolutes }: Model, { x, sides, held }: StatedPoint): void {
  absolutes.forEach(({ M, y }, k) => {
    let [count, column, entry] = [0, 0, 0];
    const note = (j: number, value: number): void => {
      count++;
      column = j;
      entry = value;
    };
    for (let i = 0; i < M.rows; i++) {
      if (held[k + 1][i] === INACTIVE) continue;
      count = 0;
      eachInRow(M, i, note);
      if (count === 1) x[column] = y[i] / entry;
    }
  });
  putOnLimits(clip(x, problem), problem, sides);
}
