// Every attempt ends here: the walk from its feasible point, refinement on the last face, and the final check.
import { f64 } from '../../linalg/arena.js';
import { ROUNDING } from '../certify/allowance.js';
import { type Candidate, candidateOf, claimOptimum, claimRay, passes } from '../claims/claims.js';
import { isIllConditioned } from '../certify/conditioning.js';
import { backwardError } from '../claims/ranking.js';
import type { Ray, SolveResult } from '../claims/result.js';
import type { SolveContext } from '../context.js';
import { ENTRY_NOISE, MAX_FINISHING_STEPS, MAX_REFINEMENTS, POLISHED_ABSOLUTE } from '../tolerances.js';
import type { Workspace } from '../workspace.js';
import { Trace } from './trace.js';
import { walk, type WalkRules } from './walk.js';

/**
 * Where a start leaves the workspace: at the optimum of its face with nothing violated and no negative multiplier,
 * and perhaps refined already; a short way from that; at any feasible point on its face; or nowhere of use.
 */
export type Arrival = 'refined' | 'optimal' | 'near' | 'feasible' | 'lost';

export function finish(
  context: SolveContext,
  workspace: Workspace,
  arrival: Arrival,
): SolveResult | undefined {
  if (arrival === 'lost') return undefined;
  const { scaled, at, face } = workspace;
  const rules = rulesFor(context, workspace, arrival);
  let best: Candidate | undefined;
  try {
    if (walk(at, face, context.budget, rules) === 'ray') {
      const ray = proveRay(context, workspace);
      if (ray) return ray;
      // A slope too faint to prove anything may be faint enough to leave in an optimum's residual.
      face.ignoreFlatSlope = true;
      walk(at, face, context.budget, rules);
    }
    best = refine(context, workspace, arrival === 'refined');
  } finally {
    face.ignoreFlatSlope = false;
    if (!(best && passes(context, best))) context.updateIncumbent(scaled.toCaller(at.x));
  }
  return claimOptimum(context, best);
}

/** `auto` compares multipliers per unit of row length. The other methods keep to the paper, in the caller's units. */
function rulesFor(context: SolveContext, { scaled, at }: Workspace, arrival: Arrival): WalkRules {
  const isPaper = context.method !== 'auto';
  if (context.traceRoom !== undefined) context.trace = new Trace(context.problem, scaled, context.traceRoom);
  const units = isPaper ? (scaled.units?.factors ?? f64(at.norms.length).fill(1)) : at.norms;
  const maxSteps = arrival === 'near' ? MAX_FINISHING_STEPS : Infinity;
  const isSolved = arrival === 'optimal' || arrival === 'refined';
  return { holdAllTight: isPaper, units, observer: context.trace, maxSteps, isSolved };
}

function proveRay(context: SolveContext, { scaled, at, face }: Workspace): Ray | undefined {
  for (let round = 0; ; round++) {
    const ray = claimRay(context, scaled, at.x, at.s);
    if (ray || round === MAX_REFINEMENTS || !at.refineRay(face)) return ray;
  }
}

/** Iterative refinement with precise residuals, for as long as it helps. */
function refine(context: SolveContext, { scaled, at, face }: Workspace, isRefined: boolean): Candidate {
  let best = candidateOf(context, scaled, at, face.sides);
  if (isAccurate(best) && (isRefined || absolute(best) <= POLISHED_ABSOLUTE)) return best;
  for (let round = 0; round < MAX_REFINEMENTS; round++) {
    if (
      !at.refineOn(face, round > 0 || isRefined || !passes(context, best) || isIllConditioned(best.measure))
    )
      break;
    const before = best;
    best = better(best, candidateOf(context, scaled, at, face.sides));
    // On a degenerate face, entries that were meant as 0 are the data's rounding, and stay however well it is solved.
    if (backwardError(best) > ROUNDING)
      best = better(best, candidateOf(context, scaled, at, face.sides, ENTRY_NOISE));
    if (best === before || isAccurate(best)) break;
  }
  return best;
}

/** On an ill-conditioned face, residuals that are only rounding still leave x with digits to gain. */
const isAccurate = (candidate: Candidate): boolean =>
  backwardError(candidate) <= ROUNDING && !isIllConditioned(candidate.measure);

function absolute({ measure: { residuals } }: Candidate): number {
  return Math.max(residuals.primal, residuals.dual, residuals.gap);
}

/** By backward error while either has more than rounding, and then by absolute residual. */
function better(old: Candidate, fresh: Candidate): Candidate {
  const [before, after] = [old, fresh].map((candidate) => Math.max(ROUNDING, backwardError(candidate)));
  const [oldError, freshError] = [old.measure.error, fresh.measure.error];
  if (Number.isNaN(oldError)) return fresh;
  if (before === ROUNDING && after === ROUNDING) return absolute(fresh) < absolute(old) ? fresh : old;
  return after < before / 2 || (after <= 2 * before && freshError < oldError) ? fresh : old;
}
