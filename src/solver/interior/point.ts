import { f64, type F64, i32, type I32, i8, part, tail } from '../../linalg/arena.js';
import { addRows, multiply } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, norm, normInf } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import { HIGH, LOW, type Problem } from '../../model/problem.js';
import { INFEASIBILITY_NOISE, MIN_SIZE } from '../tolerances.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    measureBarriers(header: number, noise: number): void;
    subtractBoundMultipliers(header: number): void;
  }
}

/** The finite limits of the inequalities. Barrier i asks that sides[i] × (constraint owners[i] − limits[i]) ≥ 0. */
export interface Barriers {
  readonly count: number;
  readonly owners: I32;
  readonly sides: F64;
  readonly limits: F64;
}

/** The kernels take barriers in pairs, so there is a 0 after the last. */
export const perBarrier = (count: number): F64 => part(f64(count + 1), 0, count);

function barriersOf({ low, high }: Problem): Barriers {
  let count = 0;
  for (let k = 0; k < low.length; k++)
    if (low[k] !== high[k]) count += Number(low[k] > -Infinity) + Number(high[k] < Infinity);
  const [owners, sides, limits] = [i32(count + 1), perBarrier(count), perBarrier(count)];
  for (let k = 0, i = 0; k < low.length; k++) {
    for (let side = LOW; side >= HIGH && low[k] !== high[k]; side -= 2) {
      const limit = side === LOW ? low[k] : high[k];
      if (!Number.isFinite(limit)) continue;
      owners[i] = k;
      sides[i] = side;
      limits[i++] = limit;
    }
  }
  return { count, owners, sides, limits };
}

/** A point that need not be feasible, with a positive slack and a positive multiplier for every barrier. */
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

  /** For Newton's equations: multiplier ÷ slack for each barrier, and their sum on each constraint, inverted on rows. */
  readonly weights: F64;
  readonly barrierDiagonal: F64;
  /** The address of all these arrays' addresses, for ../kernels/barriers.ts, and the numbers that it returns. */
  readonly header: number;
  readonly results = f64(5);

  /** The largest primal and dual residuals, and the sizes against which they are judged. */
  primal = 0;
  dual = 0;
  primalSize = 0;
  dualSize = 0;
  /** The mean of slack × multiplier. */
  mu = 0;
  /** The largest relative residual of the KKT conditions. */
  error = Infinity;
  private objectiveSize = 0;
  /** The multipliers' sum over the residuals of the constraints, which is part of the duality gap. */
  private unmet = 0;
  private readonly termSizes: F64;

  constructor(readonly problem: Problem) {
    const { m, n, low, high } = problem;
    const { count, owners, sides, limits } = (this.barriers = barriersOf(problem));
    const isEquality = i8(m + n);
    for (let k = 0; k < m + n; k++) if (low[k] === high[k]) isEquality[k] = 1;
    [this.values, this.u, this.barrierDiagonal] = [f64(m + n), f64(m + n), f64(m + n)];
    this.x = tail(this.values, m);
    [this.g, this.termSizes] = [f64(n), f64(n)];
    const each = (): F64 => perBarrier(count);
    [this.slacks, this.duals, this.slackResiduals, this.weights] = [each(), each(), each(), each()];
    const arrays = [
      ...[isEquality, low, this.values, this.u, this.barrierDiagonal, f64(m + n), this.g],
      ...[owners, sides, limits, this.slacks, this.duals, this.slackResiduals, this.weights],
      ...[each(), each(), each(), this.results],
    ];
    const header = i32(3 + arrays.length);
    header.set([m, m + n, count, ...arrays.map((array) => array.byteOffset)]);
    this.header = header.byteOffset;
  }

  /** Brings all that is derived up to date. */
  measure(): void {
    multiply(this.values, this.problem.A, this.x);
    kernels.measureBarriers(this.header, INFEASIBILITY_NOISE);
    this.primal = this.results[0];
    this.unmet = this.results[1];
    this.primalSize = Math.max(normInf(this.x), MIN_SIZE);
    this.measureDual();
    const gap = dot(this.slacks, this.duals);
    this.mu = gap / Math.max(1, this.barriers.count);
    const infeasibility = Math.max(this.primal / this.primalSize, this.dual / this.dualSize);
    const gapSize = Math.max(this.objectiveSize, MIN_SIZE * this.primalSize * this.dualSize);
    const unmet = this.primal <= INFEASIBILITY_NOISE * this.primalSize ? 0 : Math.abs(this.unmet);
    this.error = Math.max(infeasibility <= INFEASIBILITY_NOISE ? 0 : infeasibility, (gap + unmet) / gapSize);
  }

  /** By Farkas's lemma, no feasible point is shorter than this many times x. */
  distanceToFeasibility(): number {
    const { problem, u, x, values } = this;
    const { m, n, A } = problem;
    const support = dot(u, values) - dot(this.slacks, this.duals) + this.unmet;
    if (!(support > 0)) return 0;
    const sum = this.termSizes;
    copyScaled(sum, 1, tail(u, m));
    addRows(sum, 1, A, u);
    return support / (norm(sum) * Math.max(norm(x), Math.sqrt(n)));
  }

  private measureDual(): void {
    const { problem, x, g, termSizes } = this;
    const { c } = problem;
    multiply(g, problem.D, x, termSizes);
    this.objectiveSize = Math.abs(dot(g, x)) + Math.abs(dot(c, x));
    addScaled(g, 1, c);
    addRows(g, -1, problem.A, this.u, termSizes);
    kernels.subtractBoundMultipliers(this.header);
    this.dual = normInf(g);
    this.dualSize = Math.max(normInf(termSizes), normInf(c), MIN_SIZE);
  }
}
