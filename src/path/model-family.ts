import { f64, type F64 } from '../linalg/arena.js';
import type { Costs, Term } from '../model/costs.js';
import type { PathSpec } from '../model/spec.js';
import { type Form, lift, liftHint, type Model } from '../terms/index.js';
import { cleanSum, Family } from './family.js';

/** The models along a path. */
export class ModelFamily {
  private readonly problems: Family;

  constructor(
    readonly spec: PathSpec,
    private readonly costs: Costs,
    private readonly costRates: Costs,
  ) {
    this.problems = new Family(spec.problem, { ...spec.problem, ...spec.direction });
  }

  at(t: number): Model {
    const { costs, costRates } = this;
    const moved = (from: F64, rates: F64, least = -Infinity): F64 => {
      const values = f64(from.length);
      for (let i = 0; i < from.length; i++) values[i] = Math.max(least, cleanSum(from[i], t * rates[i]));
      return values;
    };
    const move = (key: 'squares' | 'absolutes'): Term[] =>
      costs[key].map(({ M, y, weights }, k) => {
        const rates = costRates[key][k];
        return { M, y: moved(y, rates.y), weights: moved(weights, rates.weights, 0) };
      });
    return {
      problem: this.problems.at(t),
      squares: move('squares'),
      absolutes: move('absolutes'),
      soft: costs.soft,
    };
  }

  /** A weight that is positive anywhere in the range is so here. */
  get middle(): Model {
    const [from, to] = this.spec.range;
    return this.at(from / 2 + to / 2);
  }

  /** Lifting is linear in all that moves, so the rates are lifted as the data are. */
  lifted(form: Form): PathSpec {
    const { spec, costs, costRates } = this;
    const problem = lift(form, { problem: spec.problem, ...costs });
    const squares = costRates.squares.map((rates, k) => ({ ...rates, weights: costs.squares[k].weights }));
    const direction = lift(form, { problem: this.problems.rates, squares, absolutes: costRates.absolutes });
    for (const side of ['low', 'high'] as const)
      problem[side].forEach((limit, k) => Number.isFinite(limit) || (direction[side][k] = 0));
    const first = this.at(spec.range[0]);
    const hint = spec.hint && liftHint(form, first, lift(form, first), spec.hint);
    return { problem, direction, range: spec.range, hint, options: spec.options, warnings: [] };
  }
}
