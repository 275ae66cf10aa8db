import { f64, i8 } from '../linalg/arena.js';
import { type Hint, limitAt, type Problem } from '../model/problem.js';
import type { Optimum } from './claims/result.js';

/** An optimum, perhaps of another problem of the same size, without the limits that this one lacks. */
export function hintFrom(optimum: Optimum, problem: Problem): Hint | undefined {
  const { n, m } = problem;
  if (optimum.x.length !== n || optimum.u.length !== m + n) return undefined;
  const [x, u, sides] = [f64(n), f64(m + n), i8(m + n)];
  for (let j = 0; j < n; j++) x[j] = optimum.x[j];
  for (let k = 0; k < m + n; k++) {
    const side = optimum.sides[k];
    if (side === 0 || !Number.isFinite(limitAt(problem, k, side))) continue;
    sides[k] = side;
    u[k] = optimum.u[k];
  }
  return { x, u, sides };
}
