// The route for a dense positive definite D: a dual or a pivoting start, on one factorisation.
import type { Deadline } from '../../deadline.js';
import { i8 } from '../../linalg/arena.js';
import { type DenseMatrix, toDense } from '../../linalg/matrix.js';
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

/** Up to this many variables, the walk mends a guessed face sooner than a round of pivoting would confirm it. */
const SHORT_PIVOTING = 64;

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
    const previous = this.isWarm ? usable(this.face.sides, at) : undefined;
    const hinted = task.hint ? hintedFace(task.hint, scaled, at) : previous;
    this.isWarm = false;
    try {
      task.start = hinted ? 'hint' : 'dual';
      const finding = isMostlyBounds(at.problem)
        ? this.solveByPivoting(task, scaled, at, hinted)
        : this.solveByDual(task, scaled, at, hinted);
      this.isWarm = finding?.status === 'optimal';
      return finding;
    } catch (error) {
      if (error instanceof LostDefiniteness) return undefined;
      throw error;
    }
  }

  private solveByPivoting(task: Task, scaled: Scaled, at: Iterate, hinted?: Sides): Finding | undefined {
    const { face } = this;
    if (hinted && pivot(at, face, hinted, task.budget)) return finish(task, scaled, at, face);
    task.start = 'pivoting';
    const guess = relax(at, this.D, this.A);
    // The sweeps end all but on their face, and the walk closes that gap. A trace must show plans only.
    if (at.x.length <= SHORT_PIVOTING && task.traceRoom === undefined) {
      face.reset(guess);
      const finding = finish(task, scaled, at, face);
      if (finding?.status === 'optimal') return finding;
    }
    if (pivot(at, face, guess, task.budget)) return finish(task, scaled, at, face);
    task.start = 'dual';
    return this.solveByDual(task, scaled, at, guess);
  }

  private solveByDual(task: Task, scaled: Scaled, at: Iterate, guess?: Sides): Finding | undefined {
    const end = new DualStart(at, this.face, guess).run(task.budget);
    if (end === 'conflict') return claimConflict(task, scaled, at.u, at.norms, true);
    return end === 'plan' ? finish(task, scaled, at, this.face) : undefined;
  }
}

/** A copy of another problem's face, without the limits that this one lacks. */
function usable(sides: Sides, { problem }: Iterate): Sides {
  const kept = i8(sides.length);
  for (let k = 0; k < sides.length; k++)
    if (Number.isFinite(limitAt(problem, k, sides[k]))) kept[k] = sides[k];
  return kept;
}
