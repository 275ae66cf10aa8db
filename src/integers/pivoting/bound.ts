// The only proofs that the pivoting method gives. They trust nothing of the walk: for any x̂, and any multipliers u
// of the rows, convexity gives every feasible x
//
//     Q(x) ≥ −½⟨Dx̂, x̂⟩ + ⟨u, limits⟩ + ⟨r, x⟩,     r = Dx̂ + c − Aᵀu,
//
// and the last term has a least value over the bounds. With no objective, a sum above 0 is Farkas's certificate.
import { f64, type F64 } from '../../linalg/arena.js';
import { addRows, largestDiagonal } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, fillZero, normInf, replaceSmall } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import { plainDoubt, ROUNDING } from '../../solver/index.js';
import { CANCELLED, DUST, MAX_TIE, STATIONARY } from '../tolerances.js';
import type { Pairs } from './pairs.js';

/** A bound, from a value that is known to within `doubt`. */
export const forgiven = (value: number, doubt: number): number =>
  value - doubt + Math.min(2 * doubt, MAX_TIE);

export class LagrangianBound {
  value = -Infinity;
  /** How far rounding could have moved it, and the magnitudes of its terms. */
  doubt = 0;
  terms = 0;
  /** Q(x̂) */
  objective = 0;
  /** r, less what may be rounding. */
  readonly reduced: F64;
  private readonly x: F64;
  private readonly u: F64;
  /** The magnitudes of the terms in Dx̂ + c, and in Aᵀu. */
  private readonly own: F64;
  private readonly pull: F64;
  private readonly costs: F64;
  private readonly share: number;
  private readonly bend: number;

  constructor(private readonly problem: Problem) {
    const { n, m, c } = problem;
    [this.reduced, this.x, this.u, this.own, this.pull] = [f64(n), f64(n), f64(m), f64(n), f64(n)];
    this.costs = f64(n);
    for (let j = 0; j < n; j++) this.costs[j] = Math.abs(c[j]);
    this.bend = largestDiagonal(problem.D);
    this.share = ROUNDING + plainDoubt(n + m);
  }

  /** The bound from a point and its multipliers. */
  at(point: Pairs): void {
    const { reduced, x, own } = this;
    const { D, c } = this.problem;
    copyScaled(x, 1, point.x);
    replaceSmall(x, DUST * normInf(x), 0);
    fillZero(reduced);
    copyScaled(own, 1, this.costs);
    addRows(reduced, 1, D, x, own);
    const curved = dot(reduced, x) / 2;
    this.objective = curved + dot(c, x);
    addScaled(reduced, 1, c);
    this.sum(-curved, 1, point.multipliers, this.bend * normInf(x));
  }

  /** Whether sign × the rows' multipliers prove that there is no feasible point. */
  isConflict(sign: number, { multipliers }: Pairs, near: Pairs): boolean {
    copyScaled(this.x, 1, near.x);
    fillZero(this.reduced);
    fillZero(this.own);
    this.sum(0, sign, multipliers, 0);
    return this.value > this.doubt;
  }

  /** Multipliers that are rounding beside the largest, or beside `pullSize`, are left out: any will do. */
  private sum(first: number, sign: number, multipliers: F64, pullSize: number): void {
    const { u, reduced, pull } = this;
    const { m, A, low, high } = this.problem;
    copyScaled(u, sign, multipliers);
    const dust = DUST * Math.max(pullSize, normInf(u));
    let value = first;
    let terms = 0;
    for (let i = 0; i < m; i++) {
      if (u[i] === 0) continue;
      const term = u[i] * (u[i] > 0 ? low[i] : high[i]);
      if (Math.abs(u[i]) <= dust || term === -Infinity) u[i] = 0;
      else {
        value += term;
        terms += Math.abs(term);
      }
    }
    fillZero(pull);
    addRows(reduced, -1, A, u, pull);
    this.addBounds(value, terms);
  }

  private addBounds(value: number, terms: number): void {
    const { reduced, x, own, pull } = this;
    const { n, m, low, high } = this.problem;
    const extent = Math.max(1, normInf(x));
    let unsure = 0;
    for (let j = 0; j < n; j++) {
      const r = reduced[j];
      const size = own[j] + pull[j];
      const limit = r > 0 ? low[m + j] : high[m + j];
      const noise = Number.isFinite(limit) ? this.share * size : STATIONARY * own[j] + CANCELLED * pull[j];
      if (Math.abs(r) <= noise) {
        // As in the final check, x̂ is then taken for stationary in this variable, however far its bounds are.
        const width = Math.min(extent, high[m + j] - low[m + j]);
        value += r * x[j];
        terms += size * (Math.abs(x[j]) + width);
        unsure += Math.abs(r) * width;
        reduced[j] = 0;
      } else {
        value += r * limit;
        terms += size * (Math.abs(x[j]) + Math.abs(limit));
        reduced[j] = Math.sign(r) * Math.max(0, Math.abs(r) - this.share * size);
      }
    }
    this.value = value;
    this.terms = terms;
    this.doubt = unsure + this.share * terms;
  }
}
