// Every attempt ends here: the walk from its feasible point, refinement on the last face, and the final check.
import { f64, scoped } from '../../linalg/arena.js';
import type { Face } from '../faces/face.js';
import { type Candidate, candidateOf, claimOptimum, claimRay, passes } from '../claims/claims.js';
import type { SolveResult } from '../claims/result.js';
import type { Workspace } from '../workspace.js';
import type { Iterate } from './iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import type { SolveContext } from '../context.js';
import { POLISHED_ABSOLUTE, POLISHED_RELATIVE } from '../tolerances.js';
import { Trace } from './trace.js';
import { walk, type WalkRules } from './walk.js';

/** Refinement can show that the face was not the optimal one after all; the walk then goes on. */
const MAX_WALKS = 3;
const MAX_REFINEMENTS = 4;

/** The workspace's x must be feasible, and on its face. */
export function finish(
  context: SolveContext,
  { scaled, at, face }: Workspace,
  maxSteps = Infinity,
): SolveResult | undefined {
  const rules = rulesFor(context, scaled, at, maxSteps);
  let best: Candidate | undefined;
  try {
    for (let walks = 0; walks < MAX_WALKS && !(best && passes(context, best)); walks++) {
      const end = walk(at, face, context.budget, rules);
      if (end === 'ray') {
        const result = claimRay(context, scaled, at.x, at.s);
        if (result) return result;
        // A slope too faint to prove anything may be faint enough to leave in an optimum's residual.
        if (face.ignoreFlatSlope === false) {
          face.ignoreFlatSlope = true;
          continue;
        }
      }
      best = better(best, refine(context, scaled, at, face));
      if (end !== 'optimal') break;
    }
  } finally {
    if (face.ignoreFlatSlope) face.ignoreFlatSlope = false;
    if (!(best && passes(context, best))) context.updateIncumbent(scaled.toCaller(at.x));
  }
  return best && claimOptimum(context, best);
}

/** `auto` compares multipliers per unit of row length. The other methods keep to the paper, in the caller's units. */
function rulesFor(context: SolveContext, scaled: Scaled, at: Iterate, maxSteps: number): WalkRules {
  const isPaper = context.method !== 'auto';
  if (context.traceRoom !== undefined) context.trace = new Trace(context.problem, scaled, context.traceRoom);
  const units = isPaper ? (scaled.units?.factors ?? f64(at.norms.length).fill(1)) : at.norms;
  const provesUnbounded = (): boolean => scoped(() => claimRay(context, scaled, at.x, at.s) !== undefined);
  return { holdAllTight: isPaper, units, observer: context.trace, provesUnbounded, maxSteps };
}

/** Solves system (2) again from its own solution, for as long as that helps. */
function refine(context: SolveContext, scaled: Scaled, at: Iterate, face: Face): Candidate {
  let best = candidateOf(context, scaled, at, face.sides);
  for (let round = 0; round < MAX_REFINEMENTS && !isPolished(best); round++) {
    if (at.solveOn(face, best.measure.error > POLISHED_RELATIVE) === 'ray') break;
    at.moveBoth(1);
    best = better(best, candidateOf(context, scaled, at, face.sides));
  }
  return best;
}

function absolute({ measure: { residuals } }: Candidate): number {
  return Math.max(residuals.primal, residuals.dual, residuals.gap);
}

function isPolished(candidate: Candidate): boolean {
  return candidate.measure.error <= POLISHED_RELATIVE && absolute(candidate) <= POLISHED_ABSOLUTE;
}

/** By relative residual, until both are down to rounding; then by absolute. */
function better(old: Candidate | undefined, fresh: Candidate): Candidate {
  if (!old || Number.isNaN(old.measure.error)) return fresh;
  const areRounded = Math.max(old.measure.error, fresh.measure.error) <= POLISHED_RELATIVE;
  return (areRounded ? absolute(fresh) < absolute(old) : fresh.measure.error < old.measure.error)
    ? fresh
    : old;
}
