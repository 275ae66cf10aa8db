import { f64, type F64, i32, type I32, i8, type I8, tail } from '../../linalg/arena.js';
import { addRows, multiply } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, normInf, norm } from '../../linalg/vector.js';
import { HIGH, isEquality, LOW, type Problem } from '../../model/problem.js';
import { INFEASIBILITY_NOISE, MIN_SIZE } from '../tolerances.js';

/** The finite limits of the inequalities. Limit i asks that sides[i] × (constraint owners[i] − at[i]) ≥ 0. */
export interface Barriers {
  readonly count: number;
  readonly owners: I32;
  readonly sides: I8;
  readonly at: F64;
}

function barriersOf(problem: Problem): Barriers {
  const { low, high } = problem;
  const eachLimit = (visit: (k: number, side: number, limit: number) => void): void => {
    for (let k = 0; k < low.length; k++) {
      if (isEquality(problem, k)) continue;
      if (low[k] > -Infinity) visit(k, LOW, low[k]);
      if (high[k] < Infinity) visit(k, HIGH, high[k]);
    }
  };
  let count = 0;
  eachLimit(() => count++);
  const [owners, sides, at] = [i32(count), i8(count), f64(count)];
  let i = 0;
  eachLimit((k, side, limit) => {
    owners[i] = k;
    sides[i] = side;
    at[i++] = limit;
  });
  return { count, owners, sides, at };
}

/** A point that need not be a plan, with a positive slack and a positive multiplier for every barrier. */
export class InteriorPoint {
  readonly barriers: Barriers;
  /** The value of each constraint: Ax, then x itself. */
  readonly values: F64;
  readonly x: F64;
  /** The multipliers of equality rows are variables of their own; `measure` derives the rest. */
  readonly u: F64;
  readonly slacks: F64;
  readonly duals: F64;

  /** Each barrier's true slack, less the one in `slacks`. */
  readonly slackResiduals: F64;
  /** Dx + c − Aᵀu */
  readonly g: F64;
  /** The largest primal and dual residuals, and the sizes against which they are judged. */
  primal = 0;
  dual = 0;
  primalSize = 0;
  dualSize = 0;
  /** The mean of slack × multiplier. */
  mu = 0;
  /** The largest relative residual of the Kuhn–Tucker conditions. */
  error = Infinity;
  private objectiveSize = 0;
  /** The multipliers' sum over the residuals of the constraints, which is part of the duality gap. */
  private unmet = 0;
  private readonly termSizes: F64;

  constructor(readonly problem: Problem) {
    const { m, n } = problem;
    const { count } = (this.barriers = barriersOf(problem));
    this.values = f64(m + n);
    this.x = tail(this.values, m);
    this.u = f64(m + n);
    this.slacks = f64(count);
    this.duals = f64(count);
    this.slackResiduals = f64(count);
    this.g = f64(n);
    this.termSizes = f64(n);
  }

  /** Brings all that is derived up to date. */
  measure(): void {
    this.measurePrimal();
    this.measureDual();
    const gap = dot(this.slacks, this.duals);
    this.mu = gap / Math.max(1, this.barriers.count);
    const infeasibility = Math.max(this.primal / this.primalSize, this.dual / this.dualSize);
    const gapSize = Math.max(this.objectiveSize, MIN_SIZE * this.primalSize * this.dualSize);
    const unmet = this.primal <= INFEASIBILITY_NOISE * this.primalSize ? 0 : Math.abs(this.unmet);
    this.error = Math.max(infeasibility <= INFEASIBILITY_NOISE ? 0 : infeasibility, (gap + unmet) / gapSize);
  }

  /** By Farkas's lemma, no plan is shorter than this many times x. */
  distanceToFeasibility(): number {
    const { problem, u, x, values } = this;
    const { m, n, A } = problem;
    const sum = this.termSizes;
    copyScaled(sum, 1, tail(u, m));
    addRows(sum, 1, A, u);
    const support = dot(u, values) - dot(this.slacks, this.duals) + this.unmet;
    return support / (norm(sum) * Math.max(norm(x), Math.sqrt(n)));
  }

  private measurePrimal(): void {
    const { problem, values, slacks, slackResiduals } = this;
    const { count, owners, sides, at } = this.barriers;
    multiply(values, problem.A, this.x);
    let primal = 0;
    for (let i = 0; i < count; i++) {
      slackResiduals[i] = sides[i] * (values[owners[i]] - at[i]) - slacks[i];
      primal = Math.max(primal, Math.abs(slackResiduals[i]) - INFEASIBILITY_NOISE * slacks[i]);
    }
    this.unmet = -dot(this.duals, slackResiduals);
    for (let k = 0; k < problem.m; k++) {
      if (!isEquality(problem, k)) continue;
      primal = Math.max(primal, Math.abs(problem.low[k] - values[k]));
      this.unmet += this.u[k] * (problem.low[k] - values[k]);
    }
    this.primal = primal;
    this.primalSize = Math.max(normInf(this.x), MIN_SIZE);
  }

  private measureDual(): void {
    const { problem, x, u, g, duals, termSizes } = this;
    const { m, n, c } = problem;
    const { count, owners, sides } = this.barriers;
    for (let k = 0; k < m + n; k++) if (!isEquality(problem, k)) u[k] = 0;
    for (let i = 0; i < count; i++) u[owners[i]] += sides[i] * duals[i];
    multiply(g, problem.D, x, termSizes);
    this.objectiveSize = Math.abs(dot(g, x)) + Math.abs(dot(c, x));
    addScaled(g, 1, c);
    addRows(g, -1, problem.A, u, termSizes);
    for (let j = 0; j < n; j++) {
      if (isEquality(problem, m + j)) u[m + j] = g[j];
      g[j] -= u[m + j];
    }
    this.dual = normInf(g);
    this.dualSize = Math.max(normInf(termSizes), normInf(c), MIN_SIZE);
  }
}
