// Newton's equations at an interior point. With the slacks and their multipliers eliminated, they are system
// (2) with a diagonal term for each barrier, multiplier ÷ slack: large where it is nearly tight, and small elsewhere.
import { f64, type F64, tail } from '../../linalg/arena.js';
import { kernels } from '../../linalg/wasm.js';
import type { SparseSystem } from '../faces/sparse-system.js';
import { ERROR_LEFT, INFEASIBILITY_LEFT, PROXIMITY } from '../tolerances.js';
import type { InteriorPoint } from './point.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    weighBarriers(header: number, give: number): void;
    setBarrierDiagonal(
      header: number,
      diagonal: number,
      signs: number,
      curvatures: number,
      onRows: number,
      onVariables: number,
    ): void;
    poseNewton(header: number, rhs: number, closing: number): void;
    expandNewton(header: number, step: number, slackSteps: number, dualSteps: number, closing: number): void;
  }
}

const MAX_KRYLOV_STEPS = 10;
/** Refinement that would move the multipliers by more times their size is solving for rounding along a dependency. */
const MAX_REFINED_GROWTH = 3;

export class Direction {
  /** −Δu on the rows, then Δx. */
  readonly step: F64;
  readonly dx: F64;
  readonly slacks: F64;
  readonly duals: F64;
  /** The step lengths at which the first slack, and the first multiplier, reaches 0. */
  primalReach = 0;
  dualReach = 0;
  /** ⟨Δslacks, duals⟩, ⟨slacks, Δduals⟩ and ⟨Δslacks, Δduals⟩. */
  readonly products = [NaN, NaN, NaN];
  /** How many times its tolerance the solve's residual was, before and after refinement. */
  firstExcess = 0;
  excess = 0;

  constructor({ values, barriers, problem }: InteriorPoint) {
    this.step = f64(values.length);
    this.dx = tail(this.step, problem.m);
    this.slacks = f64(barriers.count);
    this.duals = f64(barriers.count);
  }
}

export class Newton {
  /** The share of each residual that a full step closes. */
  closing = 1;
  private readonly rhs: F64;

  constructor(
    private readonly point: InteriorPoint,
    private readonly system: SparseSystem,
  ) {
    this.rhs = f64(point.values.length);
  }

  /** Sets the barriers' weights by the point, and factorises. */
  linearise(): void {
    const { header, primalSize, dualSize } = this.point;
    this.system.balance(primalSize, dualSize);
    kernels.weighBarriers(header, PROXIMITY * this.system.ratio);
    this.factorise();
  }

  factorise(): void {
    const { diagonal, curvatures, ratio, ldl } = this.system;
    kernels.setBarrierDiagonal(
      this.point.header,
      diagonal.byteOffset,
      ldl.signs.byteOffset,
      curvatures.byteOffset,
      PROXIMITY * ratio,
      PROXIMITY / ratio,
    );
    this.system.factorise();
  }

  /** The direction that closes the residuals, and changes each slack × multiplier as the point's `changes` ask. */
  solve(direction: Direction, isRefined: boolean): void {
    const { header, results } = this.point;
    const { step, slacks, duals, products } = direction;
    kernels.poseNewton(header, this.rhs.byteOffset, this.closing);
    this.system.solveRegularised(this.rhs, step);
    if (isRefined) this.refine(direction);
    kernels.expandNewton(header, step.byteOffset, slacks.byteOffset, duals.byteOffset, this.closing);
    direction.primalReach = 1 / results[0];
    direction.dualReach = 1 / results[1];
    for (let i = 0; i < products.length; i++) products[i] = results[2 + i];
  }

  /** What the solve leaves becomes the next point's infeasibility, so that sets its tolerance. */
  private refine(direction: Direction): void {
    const { primal, dual, primalSize, dualSize, mu } = this.point;
    const gap = ERROR_LEFT * mu;
    const excess = this.system.residualRatio(this.rhs, direction.step, {
      rows: Math.max(INFEASIBILITY_LEFT * primal, gap / dualSize, Number.EPSILON * primalSize),
      variables: Math.max(INFEASIBILITY_LEFT * dual, gap / primalSize, Number.EPSILON * dualSize),
    });
    direction.firstExcess = excess;
    direction.excess =
      excess > 1
        ? this.system.refineByGmres(
            this.rhs,
            direction.step,
            excess,
            MAX_KRYLOV_STEPS,
            Infinity,
            MAX_REFINED_GROWTH * dualSize,
          )
        : excess;
  }
}
