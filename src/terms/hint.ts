// A hint in the caller's terms, as one for the plain problem.
import { f64, i8 } from '../linalg/arena.js';
import { multiply } from '../linalg/products.js';
import type { CostHint } from '../model/costs.js';
import { type Hint, INACTIVE, limitAt, LOW, type Problem } from '../model/problem.js';
import type { LiftedPoint } from './back.js';
import type { Form } from './form.js';
import { eachRow, eachSlack } from './layout.js';
import { firstSquares, type Model, penaltiesOf } from './model.js';
import { HINTED_TIE } from './tolerances.js';

/** For each row of the plain problem, how far the caller's part of it is under its limits (over, if negative). */
function missesAt(lifted: Problem, x: Float64Array | undefined): Float64Array {
  const { n, m, A, low, high } = lifted;
  const [point, misses, sizes] = [f64(n), f64(m), f64(m)];
  if (!x) return misses;
  point.set(x);
  multiply(misses, A, point, sizes);
  for (let i = 0; i < m; i++) {
    const miss = Math.max(0, low[i] - misses[i]) - Math.max(0, misses[i] - high[i]);
    misses[i] = Math.abs(miss) > HINTED_TIE * sizes[i] ? miss : 0;
  }
  return misses;
}

/** The multipliers that the hint has for the plain problem's rows, and NaN for the others. */
function givenMultipliers(form: Form, model: Model, hint: CostHint): Float64Array {
  const given = f64(form.A.rows).fill(NaN);
  const starts = [0, 0];
  for (const { M } of model.absolutes) starts.push(starts[starts.length - 1] + M.rows);
  eachRow(form.layout, (k, i, row) => {
    const known = k === 0 ? hint.u : k < firstSquares(model) ? hint.absolutes : undefined;
    if (known) given[row] = known[starts[k] + i];
  });
  return given;
}

/**
 * The slacks take up what x misses. Multipliers, where there are any, say better which slacks are in use, since the
 * targets may have moved since x was found. Whitened variables are too few to be worth a hint.
 */
export function liftHint(
  form: Form,
  model: Model,
  lifted: Problem,
  hint: CostHint | undefined,
): Hint | undefined {
  if (!hint || form.basis) return undefined;
  const { n, m } = model.problem;
  if (lifted.n === n && !model.soft) return hint;
  const [x, u, sides] = [f64(lifted.n), f64(lifted.m + lifted.n), i8(lifted.m + lifted.n)];
  if (hint.x) x.set(hint.x);
  for (let k = 0; hint.sides && k < m + n; k++) {
    const to = k < m ? k : lifted.m + k - m;
    if (!Number.isFinite(limitAt(lifted, to, hint.sides[k]))) continue;
    sides[to] = hint.sides[k];
    u[to] = hint.u?.[k] ?? 0;
  }
  sides.fill(LOW, m, lifted.m);
  const [misses, given] = [missesAt(lifted, hint.x), givenMultipliers(form, model, hint)];
  const penalties = penaltiesOf(model);
  eachSlack(form.layout, n, ({ k, i, row, column, sign, isFree }) => {
    const [linear, quadratic] = [penalties[k].linear?.[i] ?? 0, penalties[k].quadratic?.[i] ?? 0];
    const miss = misses[row];
    u[row] = Number.isNaN(given[row]) ? Math.sign(miss) * linear + quadratic * miss : given[row];
    const margin = linear - sign * u[row];
    if (!isFree && margin > HINTED_TIE * linear) {
      sides[lifted.m + column] = LOW;
      u[lifted.m + column] = margin;
    } else x[column] = isFree ? miss : Math.max(0, sign * miss);
    if (sides[row] === INACTIVE && u[row] !== 0) sides[row] = Math.sign(u[row]);
  });
  return { x: hint.x && x, u: hint.u && u, sides: hint.sides && sides };
}

/** The last point of a form, once the origin has moved there. Slacks do not move with it. */
export function hintAtOrigin(form: Form, n: number, last: LiftedPoint): Hint {
  const [x, u, sides] = [f64(last.x.length), f64(last.u.length), i8(last.u.length)];
  for (let j = n; j < n + form.layout.columns; j++) x[j] = last.x[j];
  u.set(last.u);
  sides.set(last.sides);
  return { x, u, sides };
}
