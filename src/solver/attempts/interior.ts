// The attempts for large or singular problems: an interior-point method, then the walk on sparse faces.
import { i8, scoped } from '../../linalg/arena.js';
import { dot } from '../../linalg/vector.js';
import { nearestPointProblem, type Problem } from '../../model/problem.js';
import { finish } from '../active-set/finish.js';
import { Iterate } from '../active-set/iterate.js';
import { walk } from '../active-set/walk.js';
import { candidateOf, claimOptimum, claimRay } from '../claims/claims.js';
import { isDoubtful } from '../claims/ranking.js';
import { isClaim, type SolveResult } from '../claims/result.js';
import type { Budget, SolveContext } from '../context.js';
import { SparseFace } from '../faces/sparse.js';
import { InteriorStart } from '../interior/start.js';
import type { Scaled } from '../scaling/scaling.js';
import { poseRecession } from '../starts/auxiliary.js';
import { posePhaseOne } from '../starts/phase-one.js';
import { MAX_FINISHING_STEPS, MAX_REFINEMENTS } from '../tolerances.js';
import type { Workspace } from '../workspace.js';
import { concludePhaseOne, solveFromHintedPoint } from './primal.js';

export function solveFromInterior(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  (workspace.face as SparseFace).system.ldl.isPrecise = false;
  // The interior start may ask for a certificate before it ends, and the search for one is made at most once.
  let sought: { certificate: SolveResult | undefined } | undefined;
  const certificate = (): SolveResult | undefined =>
    (sought ??= { certificate: scoped(() => seekCertificate(context, workspace.scaled)) }).certificate;
  const found = scoped(() => seekOptimum(context, workspace, () => certificate() !== undefined));
  // A point whose duality gap has closed is a correction away from an answer.
  const isNear = found?.status === 'inaccurate' && !isDoubtful(found);
  return isClaim(found) || isNear ? found : (certificate() ?? found);
}

/** The same with a double-double factor from the first step, if that can be afforded. */
export function solveFromPreciseInterior(
  context: SolveContext,
  workspace: Workspace,
): SolveResult | undefined {
  const { ldl } = (workspace.face as SparseFace).system;
  return ldl.isPrecise || ldl.useExtendedPrecision() ? seekOptimum(context, workspace) : undefined;
}

/** The paper's walk from the feasible point nearest the origin, unless the hint is feasible itself. */
export function solveFromNearestPoint(context: SolveContext, workspace: Workspace): SolveResult | undefined {
  const { hint, budget } = context;
  const { scaled, at, face } = workspace;
  if (hint?.x && context.isFeasible(hint.x)) return solveFromHintedPoint(context, workspace);
  context.start = 'interior';
  const isFeasible = scoped(() => {
    const nearest = auxiliary(nearestPointProblem(scaled.problem), budget);
    if (new InteriorStart(nearest.at, nearest.face).run(budget, () => true) === 'lost') return false;
    at.place(nearest.at.x);
    return true;
  });
  if (!isFeasible) return seekCertificate(context, scaled);
  const sides = i8(at.values.length);
  at.markTight(sides);
  face.reset(sides);
  return finish(context, workspace, 'feasible');
}

function seekOptimum(
  context: SolveContext,
  workspace: Workspace,
  tryCertificate?: () => boolean,
): SolveResult | undefined {
  const { scaled, at, face } = workspace;
  const start = new InteriorStart(at, face as SparseFace);
  context.start = 'interior';
  let arrival;
  try {
    arrival = start.run(context.budget, tryCertificate);
  } catch (error) {
    context.updateIncumbent(scaled.toCaller(start.crossover.guess.x));
    throw error;
  }
  if (arrival === 'lost') return undefined;
  const isWorthWalking = arrival !== 'near' || !(start.crossover.faults > MAX_FINISHING_STEPS / 4);
  const found = isWorthWalking ? finish(context, workspace, arrival) : undefined;
  if (found && found.status !== 'inaccurate') return found;

  // The last interior pair may pass the check where the walk, on a face too ill-conditioned, did not.
  start.crossover.returnToGuess();
  const last = claimOptimum(context, candidateOf(context, scaled, at, face.sides));
  return found && last?.status !== 'optimal' ? found : last;
}

/** Phase one ends in a conflict or at a feasible point; from there, there may be a ray. */
function seekCertificate(context: SolveContext, scaled: Scaled): SolveResult | undefined {
  const feasible = new Iterate(scaled.problem);
  const conflict = scoped(() => {
    const phaseOne = posePhaseOne(feasible);
    if (!phaseOne) return undefined;
    const { at, face } = solveAuxiliary(phaseOne.problem, context.budget);
    return concludePhaseOne(context, scaled, at, face, feasible);
  });
  if (conflict) return conflict;
  context.updateIncumbent(scaled.toCaller(feasible.x));
  const { at, face } = solveAuxiliary(poseRecession(scaled.problem), context.budget);
  for (let round = 0; ; round++) {
    const ray = claimRay(context, scaled, feasible.x, at.x);
    if (ray || round === MAX_REFINEMENTS || !(dot(scaled.problem.c, at.x) < 0) || !at.refineOn(face))
      return ray;
  }
}

const auxiliary = (problem: Problem, { deadline }: Budget): { at: Iterate; face: SparseFace } => ({
  face: new SparseFace(problem, deadline),
  at: new Iterate(problem),
});

/** The optimum of a linear program that is known to have one, or as near to it as the walk gets. */
function solveAuxiliary(problem: Problem, budget: Budget): { at: Iterate; face: SparseFace } {
  const { at, face } = auxiliary(problem, budget);
  if (new InteriorStart(at, face).run(budget) === 'near')
    walk(at, face, budget, { holdAllTight: false, units: at.norms, maxSteps: MAX_FINISHING_STEPS });
  return { at, face };
}
