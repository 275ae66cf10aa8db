// The route for a dense positive definite D: a dual or a pivoting start, on one factorisation.
import type { Deadline } from '../../deadline.js';
import { i8 } from '../../linalg/arena.js';
import { type DenseMatrix, toDense } from '../../linalg/matrix.js';
import { fillZero } from '../../linalg/vector.js';
import { limitAt, type Problem, type Sides } from '../../model/problem.js';
import { DefiniteFace } from '../faces/definite.js';
import { LostDefiniteness } from '../faces/range-space.js';
import { claimConflict, type Finding } from '../findings.js';
import { finish } from '../finish.js';
import { Iterate } from '../iterate.js';
import { evenDiagonal, type Scaled } from '../scaling.js';
import { DualStart } from '../starts/dual.js';
import { hintedFace } from '../starts/hint.js';
import { pivot } from '../starts/pivoting.js';
import { isMostlyBounds, relax } from '../starts/relaxation.js';
import type { Task } from '../task.js';

/** What depends on D and A alone. The problems of a batch share it, and each starts on the last one's face. */
export class DefiniteRoute {
  /** Whether `face` is where an earlier problem ended. */
  private isWarm = false;

  private constructor(
    private readonly scaled: Scaled,
    private readonly D: DenseMatrix,
    private readonly A: DenseMatrix,
    private readonly face: DefiniteFace,
  ) {}

  /** Factorises D, which also proves it convex. Returns nothing unless it is safely definite. */
  static prepare(problem: Problem, deadline: Deadline): DefiniteRoute | undefined {
    const scaled = evenDiagonal(problem);
    const D = toDense(scaled.problem.D);
    const A = toDense(scaled.problem.A);
    const face = new DefiniteFace(scaled.problem, D, A, deadline);
    return face.factorise() ? new DefiniteRoute(scaled, D, A, face) : undefined;
  }

  solve(task: Task): Finding | undefined {
    const scaled = this.scaled.reusedFor(task.problem);
    const at = new Iterate(scaled.problem);
    this.face.serve(scaled.problem, task.budget.deadline);
    const guess = task.hint
      ? hintedFace(task.hint, scaled, at)
      : this.isWarm
        ? usable(this.face.sides, at)
        : undefined;
    this.isWarm = false;
    try {
      const end = this.findPlan(task, at, guess);
      if (end === 'stuck') return undefined;
      if (end === 'conflict') return claimConflict(task, scaled, at.u, at.norms, true);
      const finding = finish(task, scaled, at, this.face);
      this.isWarm = finding?.status === 'optimal';
      return finding;
    } catch (error) {
      if (error instanceof LostDefiniteness) return undefined;
      throw error;
    }
  }

  private findPlan(task: Task, at: Iterate, guess: Sides | undefined): 'plan' | 'conflict' | 'stuck' {
    const { face } = this;
    if (isMostlyBounds(at.problem)) {
      task.start = 'hint';
      if (guess && pivot(at, face, guess, task.budget)) return 'plan';
      task.start = 'pivoting';
      fillZero(at.u);
      guess = relax(at, this.D, this.A);
      if (pivot(at, face, guess, task.budget)) return 'plan';
      task.start = 'dual';
    } else task.start = guess ? 'hint' : 'dual';
    return new DualStart(at, face, guess).run(task.budget);
  }
}

/** A copy of another problem's face, without the limits that this one lacks. */
function usable(sides: Sides, { problem }: Iterate): Sides {
  const kept = i8(sides.length);
  for (let k = 0; k < sides.length; k++)
    if (Number.isFinite(limitAt(problem, k, sides[k]))) kept[k] = sides[k];
  return kept;
}
