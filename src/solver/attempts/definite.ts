// The route for a dense positive definite D: a dual or a pivoting start, on one factorisation.
import type { Deadline } from '../../deadline.js';
import { i8 } from '../../linalg/arena.js';
import { type DenseMatrix, toDense } from '../../linalg/matrix.js';
import { limitAt, type Problem, type WorkingSet } from '../../model/problem.js';
import { DefiniteFace } from '../faces/definite-face.js';
import { LostDefiniteness } from '../faces/range-space.js';
import { claimConflict, type SolveResult } from '../claims/claims.js';
import { finish } from '../active-set/finish.js';
import { Iterate } from '../active-set/iterate.js';
import { jacobiScaling, type Scaled } from '../scaling/scaling.js';
import { DualStart } from '../starts/dual.js';
import { hintedFace } from '../starts/hint.js';
import { pivot } from '../starts/pivoting.js';
import { isMostlyBounds, relax } from '../starts/relaxation.js';
import type { SolveContext } from '../context.js';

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
    const scaled = jacobiScaling(problem);
    const D = toDense(scaled.problem.D);
    const A = toDense(scaled.problem.A);
    const face = new DefiniteFace(scaled.problem, D, A, deadline);
    return face.factorise() ? new DefiniteRoute(scaled, D, A, face) : undefined;
  }

  solve(context: SolveContext): SolveResult | undefined {
    const scaled = this.scaled.reusedFor(context.problem);
    const at = new Iterate(scaled.problem);
    this.face.serve(scaled.problem, context.budget.deadline);
    const previous = this.isWarm ? usable(this.face.sides, at) : undefined;
    const hinted = context.hint ? hintedFace(context.hint, scaled, at) : previous;
    this.isWarm = false;
    try {
      context.start = hinted ? 'hint' : 'dual';
      const result = isMostlyBounds(at.problem)
        ? this.solveByPivoting(context, scaled, at, hinted)
        : this.solveByDual(context, scaled, at, hinted);
      this.isWarm = result?.status === 'optimal';
      return result;
    } catch (error) {
      if (error instanceof LostDefiniteness) return undefined;
      throw error;
    }
  }

  private solveByPivoting(
    context: SolveContext,
    scaled: Scaled,
    at: Iterate,
    hinted?: WorkingSet,
  ): SolveResult | undefined {
    const { face } = this;
    if (hinted && pivot(at, face, hinted, context.budget)) return finish(context, scaled, at, face);
    context.start = 'pivoting';
    const guess = relax(at, this.D, this.A);
    // The sweeps end all but on their face, and the walk closes that gap. A trace must show plans only.
    if (at.x.length <= SHORT_PIVOTING && context.traceRoom === undefined) {
      face.reset(guess);
      const result = finish(context, scaled, at, face);
      if (result?.status === 'optimal') return result;
    }
    if (pivot(at, face, guess, context.budget)) return finish(context, scaled, at, face);
    context.start = 'dual';
    return this.solveByDual(context, scaled, at, guess);
  }

  private solveByDual(
    context: SolveContext,
    scaled: Scaled,
    at: Iterate,
    guess?: WorkingSet,
  ): SolveResult | undefined {
    const end = new DualStart(at, this.face, guess).run(context.budget);
    if (end === 'conflict') return claimConflict(context, scaled, at.u, at.norms, true);
    return end === 'plan' ? finish(context, scaled, at, this.face) : undefined;
  }
}

/** A copy of another problem's face, without the limits that this one lacks. */
function usable(sides: WorkingSet, { problem }: Iterate): WorkingSet {
  const kept = i8(sides.length);
  for (let k = 0; k < sides.length; k++)
    if (Number.isFinite(limitAt(problem, k, sides[k]))) kept[k] = sides[k];
  return kept;
}
