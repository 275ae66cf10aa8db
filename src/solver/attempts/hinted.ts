// The warm start: the face of the caller's `start`, or of the last optimum, corrected in a few rounds.
import { finish } from '../active-set/finish.js';
import type { SolveResult } from '../claims/result.js';
import type { SolveContext } from '../context.js';
import { SparseFace } from '../faces/sparse.js';
import { Crossover } from '../starts/crossover.js';
import { hintedFace, hintedPair } from '../starts/hint.js';
import { pivot } from '../starts/pivoting.js';
import { MAX_FINISHING_STEPS } from '../tolerances.js';
import type { Workspace } from '../workspace.js';

const HINT_ROUNDS = 10;

export function solveFromHintedFace(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { hint, budget } = context;
  const { at, face, system, scaled } = workspace;
  if (!hint) return undefined;
  context.start = 'hint';
  const sides = hintedFace(hint, workspace);
  if (system.face === 'definite')
    return pivot(at, face, sides, budget) ? finish(context, workspace) : undefined;
  const { x, u } = hintedPair(hint, scaled);
  if (face instanceof SparseFace) face.system.balanceFor(x, u);
  const isOptimal = new Crossover(at, face, { x, u, sides }).run(HINT_ROUNDS, budget);
  return isOptimal ? finish(context, workspace, MAX_FINISHING_STEPS) : undefined;
}
