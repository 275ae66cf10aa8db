// An optimum as the caller stated it, and the same as a point of the plain problem that the solver saw.
import { f64, type F64, i8, type I8 } from '../linalg/arena.js';
import { multiply } from '../linalg/products.js';
import { fromList } from '../linalg/vector.js';
import { isEquality, limitAt, LOW, type Problem } from '../model/problem.js';
import type { Optimum } from '../solver/index.js';
import {
  eachRow,
  eachSlack,
  type Form,
  lift,
  type Model,
  penaltiesOf,
  shortfall,
  type StatedOptimum,
} from '../terms/index.js';

/** In the solver's numbering and sense, and the caller's units. */
export interface Point {
  readonly problem: Problem;
  /** Of each constraint: Ax, then x itself. */
  readonly values: F64;
  readonly u: F64;
  /** Every constraint that is tight. */
  readonly sides: I8;
}

export interface StatedPoint extends Point {
  readonly model: Model;
  readonly x: F64;
  /** For each penalty, how far each row is under its limits (over, if negative), and its multiplier. */
  readonly misses: readonly F64[];
  readonly multipliers: readonly F64[];
}

export function statedPoint(model: Model, optimum: Optimum & Partial<StatedOptimum>): StatedPoint {
  const { problem, absolutes, squares } = model;
  const { n, m, A, low, high, sense } = problem;
  const { kinks = [], violations = [], multipliers: known } = optimum.terms ?? {};
  const [x, u, values, sides] = [fromList(optimum.x), fromList(optimum.u), f64(m + n), i8(m + n)];
  multiply(values, A, x);
  values.set(x, m);
  sides.set(optimum.sides);
  const ofRows = f64(m);
  violations.forEach((miss, i) => (ofRows[i] = low[i] - values[i] > values[i] - high[i] ? miss : -miss));
  const terms = [...absolutes, ...squares];
  const listed = (known?.absolutes ?? []).concat(known?.squares ?? []);
  const [misses, multipliers] = [[ofRows], [u]];
  for (let k = 0, first = 0, kink = 0; k < terms.length; first += terms[k++].M.rows) {
    const [miss, own] = [shortfall(terms[k], x), f64(terms[k].M.rows)];
    for (let i = 0; i < own.length; i++) own[i] = sense * listed[first + i];
    for (; kinks[kink] < first + own.length; kink++) miss[kinks[kink] - first] = 0;
    misses.push(miss);
    multipliers.push(own);
  }
  return { model, problem, x, values, u, sides, misses, multipliers };
}

/** Only what can end a range is filled in: the values of equalities and of free variables are left at 0. */
export function liftedPoint(form: Form, stated: StatedPoint): Point {
  const { model, misses, multipliers } = stated;
  const problem = lift(form, model);
  const [{ n, m }, size] = [model.problem, problem.m + problem.n];
  const [values, u, sides] = [f64(size), f64(size), i8(size)];
  for (let k = 0; k < m + n; k++) {
    const to = k < m ? k : problem.m + k - m;
    const side = (k < m && Math.sign(misses[0][k])) || stated.sides[k];
    [values[to], u[to]] = [stated.values[k], stated.u[k]];
    // A soft row that costs nothing has no limits there.
    if (Number.isFinite(limitAt(problem, to, side))) sides[to] = side;
  }
  for (let row = 0; row < problem.m; row++) if (isEquality(problem, row)) sides[row] = LOW;
  eachRow(form.layout, (k, i, row) => (u[row] = multipliers[k][i]));
  const penalties = penaltiesOf(model);
  eachSlack(form.layout, n, ({ k, i, row, column, sign, isFree }) => {
    if (isFree) return;
    const bound = problem.m + column;
    if (sign * misses[k][i] > 0) values[bound] = sign * misses[k][i];
    else [sides[bound], u[bound]] = [LOW, penalties[k].linear![i] - sign * u[row]];
  });
  return { problem, values, u, sides };
}
