// The warm start: the face of the caller's `start`, or of the last optimum, corrected in a few rounds.
import { f64, type F64 } from '../../linalg/arena.js';
import { copyOfSides } from '../../linalg/box.js';
import { multiplySymmetric } from '../../linalg/products.js';
import { copyScaled, dot } from '../../linalg/vector.js';
import { type Hint, limitAt, type Problem } from '../../model/problem.js';
import { finish } from '../active-set/finish.js';
import { measureOptimum } from '../certify/optimum.js';
import { claimOptimum } from '../claims/claims.js';
import { isExact } from '../claims/ranking.js';
import type { Optimum, SolveResult } from '../claims/result.js';
import type { SolveContext } from '../context.js';
import { SparseFace } from '../faces/sparse.js';
import { Crossover } from '../starts/crossover.js';
import { hintedFace, hintedPair } from '../starts/hint.js';
import { pivot } from '../starts/pivoting.js';
import { LARGE_GAP } from '../tolerances.js';
import type { Workspace } from '../workspace.js';

const HINT_ROUNDS = 10;

export function solveFromHintedFace(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { hint, budget } = context;
  const { at, face, system, scaled } = workspace;
  if (!hint) return undefined;
  context.start = 'hint';
  const sides = hintedFace(hint, workspace);
  const { x, u } = hintedPair(hint, scaled);
  if (face instanceof SparseFace) face.system.balanceFor(x, u);
  const isNear = hasNoGap(context.problem, hint);
  const known = isNear && optimumIn(hint, context);
  if (known) {
    face.reset(sides);
    return known;
  }
  if (system.face !== 'definite')
    return finish(
      context,
      workspace,
      new Crossover(at, face, { x, u, sides }).run(HINT_ROUNDS, budget) ? 'refined' : 'lost',
    );
  // From the origin the face's optimum is found at less cost, and from a pair that is all but optimal, more accurately.
  if (isNear) {
    copyScaled(at.x, 1, x);
    copyScaled(at.u, 1, u);
  }
  return finish(context, workspace, pivot(at, face, sides, budget));
}

/** The hint itself, if it is optimal already. At a degenerate optimum, even a step of rounding can change the face. */
function optimumIn({ x, u, sides: listed }: Hint, context: SolveContext): Optimum | undefined {
  const { problem, tolerance, budget } = context;
  if (!x || !u || !listed || !isWithinBounds(problem, x)) return undefined;
  const sides = copyOfSides(listed);
  const found = claimOptimum(context, {
    x,
    u,
    sides,
    measure: measureOptimum(problem, x, u, sides, tolerance),
  });
  if (!found || !isExact(found)) return undefined;
  budget.spend();
  return found;
}

/** A necessary condition that costs far less than the final check. */
function hasNoGap(problem: Problem, { x, u, sides }: Hint): boolean {
  if (!x || !u || !sides) return false;
  const Dx = f64(x.length);
  multiplySymmetric(Dx, problem.D, x);
  const [curved, linear] = [dot(x, Dx), dot(problem.c, x)];
  let support = 0;
  for (let k = 0; k < u.length; k++) if (u[k] !== 0) support += u[k] * limitAt(problem, k, sides[k]);
  return Math.abs(curved + linear - support) <= LARGE_GAP * Math.max(1, Math.abs(curved), Math.abs(linear));
}

const isWithinBounds = ({ m, low, high }: Problem, x: F64): boolean =>
  x.every((value, j) => value >= low[m + j] && value <= high[m + j]);
