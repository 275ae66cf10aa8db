import { f64, type F64, tail } from '../../linalg/arena.js';
import { addRows, multiplySymmetric } from '../../linalg/products.js';
import type { Problem } from '../../model/problem.js';
import type { Log } from './log.js';
import { CANCELLED } from './tolerances.js';

/**
 * Multipliers on their way back. Those of an optimum x balance its gradient. Without an x they are a conflict's
 * weights, which balance nothing: the same steps restore both.
 */
export class Multipliers {
  readonly m: number;
  /** 1 for an optimum, and 0 for a conflict. */
  readonly costWeight: number;
  /** The magnitudes of the terms in the last reduced cost. */
  terms = 0;
  private readonly x: F64;
  private readonly Dx: F64;
  private readonly sizes: F64;

  constructor(
    private readonly problem: Problem,
    readonly u: F64,
    x?: F64,
  ) {
    this.m = problem.m;
    this.costWeight = x ? 1 : 0;
    this.x = x ?? f64(problem.n);
    this.Dx = f64(problem.n);
    this.sizes = f64(problem.n);
    if (x) multiplySymmetric(this.Dx, problem.D, x, this.sizes);
  }

  /** Reads column j as it was logged, and returns what its equation lacks. */
  takeReducedCost(log: Log, j: number): number {
    const { u } = this;
    const cost = this.costWeight * log.take();
    const curved = log.take() * this.x[j];
    let sum = cost + curved + this.Dx[j] - u[this.m + j];
    let terms = Math.abs(cost) + Math.abs(curved) + this.sizes[j] + Math.abs(u[this.m + j]);
    for (let count = log.takeIndex(); count > 0; count--) {
      const term = u[log.takeIndex()] * log.take();
      sum -= term;
      terms += Math.abs(term);
    }
    this.terms = terms;
    return Math.abs(sum) <= CANCELLED * terms ? 0 : sum;
  }

  /**
   * The last step. Works the bounds' multipliers out afresh from the caller's own columns, so that they carry none
   * of the reductions' rounding. One that was 0, or whose sign is only that rounding, is 0.
   */
  settleBounds(): void {
    const { m, n, A, c, low, high } = this.problem;
    const { Dx: lacking, costWeight } = this;
    const bounds = tail(this.u, m);
    addRows(lacking, -1, A, this.u);
    for (let j = 0; j < n; j++) {
      const fresh = lacking[j] + costWeight * c[j];
      const isKept = fresh * bounds[j] > 0 || (bounds[j] !== 0 && low[m + j] === high[m + j]);
      bounds[j] = isKept ? fresh : 0;
    }
  }
}
