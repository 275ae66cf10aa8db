// The attempts for a dense D that is definite, or is made so by a shift. They share one factorisation.
import { i8 } from '../../linalg/arena.js';
import { copyOfSides } from '../../linalg/box.js';
import { limitAt, type WorkingSet } from '../../model/problem.js';
import { finish } from '../active-set/finish.js';
import { claimConflict } from '../claims/claims.js';
import type { SolveResult } from '../claims/result.js';
import type { SolveContext } from '../context.js';
import type { DefiniteFace } from '../faces/definite-face.js';
import type { ProximalFace } from '../faces/proximal.js';
import { DualStart } from '../starts/dual.js';
import { hintedFace } from '../starts/hint.js';
import { pivot } from '../starts/pivoting.js';
import { relax } from '../starts/relaxation.js';
import { PIVOTING_SHIFT } from '../tolerances.js';
import type { Workspace } from '../workspace.js';

export function solveByPivoting(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { at } = workspace;
  const face = workspace.face as DefiniteFace;
  context.start = 'pivoting';
  return finish(context, workspace, pivot(at, face, relax(at, face.D, face.A), context.budget));
}

/**
 * Damped steps lead to a feasible point, but not to the optimum, so the walk has further to go. If
 * pivoting cycles, it goes on with more damping.
 */
export function solveByDampedPivoting(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { at } = workspace;
  const face = workspace.face as ProximalFace;
  context.start = 'pivoting';
  let guess = relax(at, face.D, face.A);
  for (
    let shift = PIVOTING_SHIFT;
    face.damped(shift, () => pivot(at, face, guess, context.budget)) === 'lost';
  ) {
    if ((shift *= 10) > 1) return undefined;
    guess = copyOfSides(face.sides);
  }
  face.reset(face.sides);
  return finish(context, workspace, 'feasible');
}

export function solveByDual(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { scaled, at, face } = workspace;
  const { hint, budget } = context;
  context.start = hint ? 'hint' : 'dual';
  const guess = hint ? hintedFace(hint, workspace) : presentFace(workspace);
  const end = new DualStart(at, face as DefiniteFace, guess).run(budget);
  if (end === 'conflict') return claimConflict(context, scaled, at.u, at.norms, true);
  return finish(context, workspace, end);
}

/** Where an earlier attempt left the face, without the limits that this problem lacks. */
function presentFace({ face, at }: Workspace): WorkingSet {
  const { sides } = face;
  const kept = i8(sides.length);
  for (let k = 0; k < sides.length; k++)
    if (sides[k] !== 0 && Number.isFinite(limitAt(at.problem, k, sides[k]))) kept[k] = sides[k];
  return kept;
}
