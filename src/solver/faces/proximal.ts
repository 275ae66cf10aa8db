import type { Deadline } from '../../deadline.js';
import { f64, type F64, scoped } from '../../linalg/arena.js';
import { copyOfSides } from '../../linalg/box.js';
import type { DenseMatrix } from '../../linalg/matrix.js';
import { addScaled, normInf } from '../../linalg/vector.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import { NOISE_LEFT, PROXIMAL_SHIFT } from '../tolerances.js';
import { DefiniteFace } from './definite-face.js';
import { LostDefiniteness } from './range-space.js';

const MAX_PROXIMAL_STEPS = 8;
/** A shift that leaves a rounded D indefinite is raised by this factor. */
const RAISE = 30;

/**
 * The definite face for a semidefinite or rounded D with a positive diagonal. It factorises D + shift × diag(D),
 * and proximal steps take the shift out of each solution. They gain the factor shift ÷ curvature each, so they
 * settle at once where D is well curved along the face. Along a flat direction a step is so long that, like a ray,
 * it ends at the first constraint.
 */
export class ProximalFace extends DefiniteFace {
  /** With this set, `solve` takes one proximal step only, which is short where the curvature is small. */
  private isDamped = false;

  constructor(problem: Problem, D: DenseMatrix, A: DenseMatrix, deadline: Deadline) {
    super(problem, D, A, deadline);
    this.shift = PROXIMAL_SHIFT;
  }

  /** Runs `work` with damped steps. The face must be reset afterwards. */
  damped<Result>(shift: number, work: () => Result): Result {
    this.setShift(shift, true);
    try {
      return work();
    } finally {
      this.setShift(PROXIMAL_SHIFT, false);
    }
  }

  override reset(sides: WorkingSet): void {
    this.raisingShift(copyOfSides(sides), (kept) => super.reset(kept));
  }

  override resetUnfixed(sides: WorkingSet): void {
    this.raisingShift(copyOfSides(sides), (kept) => super.resetUnfixed(kept));
  }

  override solve(g: F64, r: F64, s: F64, v: F64, noise = 0): 'point' {
    super.solve(g, r, s, v);
    if (this.isDamped) return 'point';
    return scoped(() => {
      const { values, rows: n } = this.D;
      const [left, step, change, none] = [f64(n), f64(n), f64(v.length), f64(v.length)];
      for (let last = s, before = Infinity, count = 0; count < MAX_PROXIMAL_STEPS; last = step, count++) {
        for (let j = 0; j < n; j++) left[j] = -this.shift * values[j * (n + 1)] * last[j];
        const size = normInf(left);
        if (!(size > NOISE_LEFT * noise && size < before / 2)) break;
        before = size;
        super.solve(left, none, step, change);
        addScaled(s, 1, step);
        addScaled(v, 1, change);
      }
      return 'point';
    });
  }

  private setShift(shift: number, isDamped: boolean): void {
    [this.shift, this.isDamped, this.isSound] = [shift, isDamped, false];
  }

  private raisingShift(sides: WorkingSet, reset: (sides: WorkingSet) => void): void {
    for (; ; this.setShift(RAISE * this.shift, this.isDamped)) {
      try {
        return reset(sides);
      } catch (error) {
        if (!(error instanceof LostDefiniteness && this.shift < 1)) throw error;
      }
    }
  }
}
