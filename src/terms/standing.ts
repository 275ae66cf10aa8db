// Where a point stands against each penalty, and the objective there, from the caller's data alone.
import { f64, type F64 } from '../linalg/arena.js';
import { multiply } from '../linalg/products.js';
import { PreciseSums } from '../linalg/sums.js';
import { preciseObjective } from '../model/precise.js';
import { type Model, penaltiesOf, type Penalty } from './model.js';

export class Standing {
  /** |M||x| */
  readonly sizes: F64;
  private readonly values: PreciseSums;

  constructor(
    readonly penalty: Penalty,
    x: F64,
  ) {
    const { M } = penalty;
    this.sizes = f64(M.rows);
    multiply(f64(M.rows), M, x, this.sizes);
    this.values = new PreciseSums(M.rows).addProduct(M, x);
    this.values.round();
  }

  /** How far row i is inside its lower limit, or its upper. */
  above(i: number): number {
    return this.values.heads[i] - this.penalty.low[i] + this.values.tails[i];
  }

  below(i: number): number {
    return this.penalty.high[i] - this.values.heads[i] - this.values.tails[i];
  }

  miss(i: number): number {
    return Math.max(0, -this.above(i), -this.below(i));
  }

  cost(i: number): number {
    const { linear, quadratic } = this.penalty;
    const miss = this.miss(i);
    return miss * ((linear?.[i] ?? 0) + ((quadratic?.[i] ?? 0) * miss) / 2);
  }
}

export const standingsAt = (model: Model, x: F64): Standing[] =>
  penaltiesOf(model).map((penalty) => new Standing(penalty, x));

/** The whole objective, as it is minimised. */
export function objectiveOf(model: Model, x: F64, standings = standingsAt(model, x)): number {
  let costs = 0;
  for (const standing of standings) for (let i = 0; i < standing.sizes.length; i++) costs += standing.cost(i);
  return preciseObjective(model.problem, x) + costs;
}
