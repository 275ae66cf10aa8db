// Newton's equations at an interior point. With the slacks and their multipliers eliminated, they are system
// (2) with every barrier held by a spring: stiff where it is nearly tight, and loose where it is not.
import { f64 } from '../../linalg/arena.js';
import { fillZero } from '../../linalg/vector.js';
import { isEquality } from '../../model/problem.js';
import type { SparseSystem } from '../faces/sparse-system.js';
import { ERROR_LEFT, INFEASIBILITY_LEFT, PROXIMITY } from '../sparse-tolerances.js';
import type { InteriorPoint } from './interior-point.js';

const MOST_KRYLOV_STEPS = 10;

export class Direction {
  /** −Δu on the rows, then Δx. */
  readonly nodes: Float64Array;
  readonly slacks: Float64Array;
  readonly duals: Float64Array;
  /** The step lengths at which the first slack, and the first multiplier, reaches 0. */
  primalReach = 0;
  dualReach = 0;
  /** How many times its tolerance the solve's residual was. */
  excess = 0;

  constructor({ values, barriers }: InteriorPoint) {
    this.nodes = f64(values.length);
    this.slacks = f64(barriers.count);
    this.duals = f64(barriers.count);
  }
}

export class Newton {
  /** The stiffness of each barrier, and the sum of them on each constraint. */
  readonly springs: Float64Array;
  readonly stiffness: Float64Array;
  /** The share of each residual that a full step closes. */
  closing = 1;
  private readonly pulls: Float64Array;
  private readonly rhs: Float64Array;

  constructor(
    private readonly point: InteriorPoint,
    private readonly system: SparseSystem,
  ) {
    this.springs = f64(point.barriers.count);
    this.stiffness = f64(point.values.length);
    this.pulls = f64(point.values.length);
    this.rhs = f64(point.values.length);
  }

  /** Sets the springs by the point, and factorises. */
  linearise(): void {
    const { slacks, duals, primalSize, dualSize } = this.point;
    this.system.balance(primalSize, dualSize);
    const give = PROXIMITY * this.system.ratio;
    for (let i = 0; i < slacks.length; i++) this.springs[i] = 1 / (slacks[i] / duals[i] + give);
    this.factorise();
  }

  factorise(): void {
    const { system, stiffness, springs } = this;
    const { diagonal, curvatures, ratio } = system;
    const { signs } = system.ldl;
    const { problem, barriers } = this.point;
    fillZero(stiffness);
    for (let i = 0; i < springs.length; i++) stiffness[barriers.owners[i]] += springs[i];
    for (let k = 0; k < problem.m; k++) {
      signs[k] = stiffness[k] > 0 || isEquality(problem, k) ? -1 : 0;
      diagonal[k] = stiffness[k] > 0 ? -1 / stiffness[k] : -PROXIMITY * ratio;
    }
    for (let k = problem.m; k < signs.length; k++) {
      signs[k] = isEquality(problem, k) ? 0 : 1;
      diagonal[k] = curvatures[k] + stiffness[k] + PROXIMITY / ratio;
    }
    system.factorise();
  }

  /** The direction that closes every residual and changes each slack × multiplier by its entry of `changes`. */
  solve(changes: Float64Array, direction: Direction, isRefined: boolean): void {
    this.pose(changes);
    this.system.estimate(this.rhs, direction.nodes);
    direction.excess = isRefined ? this.refine(direction.nodes) : 0;
    this.expand(changes, direction);
  }

  private pose(changes: Float64Array): void {
    const { pulls, rhs, springs, stiffness, closing } = this;
    const { problem, values, duals, gaps, g } = this.point;
    const { count, owners, sides } = this.point.barriers;
    const { m, low } = problem;
    fillZero(pulls);
    for (let i = 0; i < count; i++)
      pulls[owners[i]] += sides[i] * springs[i] * (changes[i] / duals[i] - closing * gaps[i]);
    for (let k = 0; k < m; k++) {
      rhs[k] =
        stiffness[k] > 0
          ? pulls[k] / stiffness[k]
          : isEquality(problem, k)
            ? closing * (low[k] - values[k])
            : 0;
    }
    for (let k = m; k < rhs.length; k++) rhs[k] = pulls[k] - closing * g[k - m];
  }

  /** What the solve leaves becomes the next point's infeasibility, so that sets its tolerance. */
  private refine(z: Float64Array): number {
    const { primal, dual, primalSize, dualSize, mu } = this.point;
    const gap = ERROR_LEFT * mu;
    const excess = this.system.judge(this.rhs, z, {
      rows: Math.max(INFEASIBILITY_LEFT * primal, gap / dualSize, Number.EPSILON * primalSize),
      variables: Math.max(INFEASIBILITY_LEFT * dual, gap / primalSize, Number.EPSILON * dualSize),
    });
    return excess > 1 ? this.system.accelerate(this.rhs, z, excess, MOST_KRYLOV_STEPS) : excess;
  }

  private expand(changes: Float64Array, direction: Direction): void {
    const { pulls, springs, stiffness, closing } = this;
    const { problem, slacks, duals, gaps } = this.point;
    const { count, owners, sides } = this.point.barriers;
    const { nodes } = direction;
    let primal = 0;
    let dual = 0;
    for (let i = 0; i < count; i++) {
      const k = owners[i];
      // A row's rate is read from its multiplier: a stiff spring would magnify the rounding in A Δx.
      const rate = k >= problem.m ? nodes[k] : (pulls[k] + nodes[k]) / stiffness[k];
      direction.duals[i] = springs[i] * (changes[i] / duals[i] - closing * gaps[i] - sides[i] * rate);
      direction.slacks[i] = (changes[i] - slacks[i] * direction.duals[i]) / duals[i];
      primal = Math.max(primal, -direction.slacks[i] / slacks[i]);
      dual = Math.max(dual, -direction.duals[i] / duals[i]);
    }
    direction.primalReach = 1 / primal;
    direction.dualReach = 1 / dual;
  }
}
