// Newton's equations at an interior point. With the slacks and their multipliers eliminated, they are system
// (2) with every barrier held by a spring: stiff where it is nearly tight, and loose where it is not.
import { f64, type F64 } from '../../linalg/arena.js';
import { fillZero } from '../../linalg/vector.js';
import { isEquality } from '../../model/problem.js';
import type { SparseSystem } from '../faces/sparse-system.js';
import { ERROR_LEFT, INFEASIBILITY_LEFT, PROXIMITY } from '../tolerances.js';
import type { InteriorPoint } from './point.js';

const MAX_KRYLOV_STEPS = 10;

export class Direction {
  /** −Δu on the rows, then Δx. */
  readonly step: F64;
  readonly slacks: F64;
  readonly duals: F64;
  /** The step lengths at which the first slack, and the first multiplier, reaches 0. */
  primalReach = 0;
  dualReach = 0;
  /** How many times its tolerance the solve's residual was. */
  excess = 0;

  constructor({ values, barriers }: InteriorPoint) {
    this.step = f64(values.length);
    this.slacks = f64(barriers.count);
    this.duals = f64(barriers.count);
  }
}

export class Newton {
  /** The barrierDiagonal of each barrier, and the sum of them on each constraint. */
  readonly barrierWeights: F64;
  readonly barrierDiagonal: F64;
  /** The share of each residual that a full step closes. */
  closing = 1;
  private readonly pulls: F64;
  private readonly rhs: F64;

  constructor(
    private readonly point: InteriorPoint,
    private readonly system: SparseSystem,
  ) {
    this.barrierWeights = f64(point.barriers.count);
    this.barrierDiagonal = f64(point.values.length);
    this.pulls = f64(point.values.length);
    this.rhs = f64(point.values.length);
  }

  /** Sets the barrierWeights by the point, and factorises. */
  linearise(): void {
    const { slacks, duals, primalSize, dualSize } = this.point;
    this.system.balance(primalSize, dualSize);
    const give = PROXIMITY * this.system.ratio;
    for (let i = 0; i < slacks.length; i++) this.barrierWeights[i] = 1 / (slacks[i] / duals[i] + give);
    this.factorise();
  }

  factorise(): void {
    const { system, barrierDiagonal, barrierWeights } = this;
    const { diagonal, curvatures, ratio } = system;
    const { signs } = system.ldl;
    const { problem, barriers } = this.point;
    fillZero(barrierDiagonal);
    for (let i = 0; i < barrierWeights.length; i++) barrierDiagonal[barriers.owners[i]] += barrierWeights[i];
    for (let k = 0; k < problem.m; k++) {
      signs[k] = barrierDiagonal[k] > 0 || isEquality(problem, k) ? -1 : 0;
      diagonal[k] = barrierDiagonal[k] > 0 ? -1 / barrierDiagonal[k] : -PROXIMITY * ratio;
    }
    for (let k = problem.m; k < signs.length; k++) {
      signs[k] = isEquality(problem, k) ? 0 : 1;
      diagonal[k] = curvatures[k] + barrierDiagonal[k] + PROXIMITY / ratio;
    }
    system.factorise();
  }

  /** The direction that closes every residual and changes each slack × multiplier by its entry of `changes`. */
  solve(changes: F64, direction: Direction, isRefined: boolean): void {
    this.pose(changes);
    this.system.solveRegularised(this.rhs, direction.step);
    direction.excess = isRefined ? this.refine(direction.step) : 0;
    this.expand(changes, direction);
  }

  private pose(changes: F64): void {
    const { pulls, rhs, barrierWeights, barrierDiagonal, closing } = this;
    const { problem, values, duals, slackResiduals, g } = this.point;
    const { count, owners, sides } = this.point.barriers;
    const { m, low } = problem;
    fillZero(pulls);
    for (let i = 0; i < count; i++)
      pulls[owners[i]] +=
        sides[i] * barrierWeights[i] * (changes[i] / duals[i] - closing * slackResiduals[i]);
    for (let k = 0; k < m; k++) {
      rhs[k] =
        barrierDiagonal[k] > 0
          ? pulls[k] / barrierDiagonal[k]
          : isEquality(problem, k)
            ? closing * (low[k] - values[k])
            : 0;
    }
    for (let k = m; k < rhs.length; k++) rhs[k] = pulls[k] - closing * g[k - m];
  }

  /** What the solve leaves becomes the next point's infeasibility, so that sets its tolerance. */
  private refine(z: F64): number {
    const { primal, dual, primalSize, dualSize, mu } = this.point;
    const gap = ERROR_LEFT * mu;
    const excess = this.system.residualRatio(this.rhs, z, {
      rows: Math.max(INFEASIBILITY_LEFT * primal, gap / dualSize, Number.EPSILON * primalSize),
      variables: Math.max(INFEASIBILITY_LEFT * dual, gap / primalSize, Number.EPSILON * dualSize),
    });
    return excess > 1 ? this.system.refineByGmres(this.rhs, z, excess, MAX_KRYLOV_STEPS) : excess;
  }

  private expand(changes: F64, direction: Direction): void {
    const { pulls, barrierWeights, barrierDiagonal, closing } = this;
    const { problem, slacks, duals, slackResiduals } = this.point;
    const { count, owners, sides } = this.point.barriers;
    const { step } = direction;
    let primal = 0;
    let dual = 0;
    for (let i = 0; i < count; i++) {
      const k = owners[i];
      // A row's rate is read from its multiplier: a stiff spring would magnify the rounding in A Δx.
      const rate = k >= problem.m ? step[k] : (pulls[k] + step[k]) / barrierDiagonal[k];
      direction.duals[i] =
        barrierWeights[i] * (changes[i] / duals[i] - closing * slackResiduals[i] - sides[i] * rate);
      direction.slacks[i] = (changes[i] - slacks[i] * direction.duals[i]) / duals[i];
      primal = Math.max(primal, -direction.slacks[i] / slacks[i]);
      dual = Math.max(dual, -direction.duals[i] / duals[i]);
    }
    direction.primalReach = 1 / primal;
    direction.dualReach = 1 / dual;
  }
}
