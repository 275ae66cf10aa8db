// The walk judges what is rounding by the largest numbers in the problem, so beside them it can end on the wrong
// face. Corrections go on from there, until every residual is down to the rounding of its own terms.
import { LimitReached, untilLimit } from '../../deadline.js';
import { f64, type F64, i8, scoped } from '../../linalg/arena.js';
import { clip } from '../../linalg/box.js';
import { fromList } from '../../linalg/vector.js';
import { INACTIVE, isEquality, limitAt, LOW } from '../../model/problem.js';
import { ROUNDING } from '../certify/allowance.js';
import { provesInfeasible } from '../certify/certificates.js';
import { type Measure, measureOptimum } from '../certify/optimum.js';
import { type Candidate, claimOptimum } from '../claims/claims.js';
import { backwardError, isBetter, isExact } from '../claims/ranking.js';
import type { Optimum, SolveResult } from '../claims/result.js';
import { SolveContext } from '../context.js';
import { SparseFace } from '../faces/sparse.js';
import { ENTRY_NOISE, MAX_CORRECTIONS, MAX_OPTIONAL_WORK } from '../tolerances.js';
import type { Workspace } from '../workspace.js';
import { type Correction, poseDualCorrection, posePrimalCorrection } from './problems.js';

/** Solves a correction in the workspace. `isNeeded` is false if the pair already passes the final check. */
export type SolveCorrection = (context: SolveContext, isNeeded: boolean) => SolveResult | undefined;

/** The best of `first` and its corrections, or a certificate that one of them finds. */
export function correct(
  context: SolveContext,
  workspace: Workspace,
  first: Optimum,
  solve: SolveCorrection,
): SolveResult {
  let [best, latest, isRelaxed] = [first, first, false];
  for (
    let round = 0;
    round < MAX_CORRECTIONS && backwardError(latest) > ROUNDING && !isExact(best);
    round++
  ) {
    const isNeeded = best.status !== 'optimal';
    if (!isNeeded && isCostly(workspace)) break;
    const next = untilLimit(() =>
      scoped(() => correctOnce(context, workspace, latest, isRelaxed, (inner) => solve(inner, isNeeded))),
    );
    if (next instanceof LimitReached) {
      if (isNeeded) throw next;
      break;
    }
    if (next && isBetter(next, best)) {
      if (!('measure' in next)) return next;
      best = next;
    }
    const before = latest;
    if (next && 'measure' in next) latest = next;
    if (hasProgressed(before, latest.measure)) continue;
    if (isRelaxed) break;
    isRelaxed = true;
  }
  return best;
}

const isCostly = ({ face }: Workspace): boolean =>
  face instanceof SparseFace && face.system.ldl.cost > MAX_OPTIONAL_WORK;

/** Feasibility comes first, unless it is stationarity alone that fails the final check. */
const isPrimalNext = ({ status, measure }: Optimum): boolean =>
  measure.primalError > ROUNDING && (status === 'optimal' || !measure.failsDualOnly);

/** Whether the residual that was being corrected has fallen, beside its terms or in itself. */
function hasProgressed(corrected: Optimum, after: Measure): boolean {
  const before = corrected.measure;
  const [error, residual] = isPrimalNext(corrected)
    ? (['primalError', 'primal'] as const)
    : (['dualError', 'dual'] as const);
  return after[error] < before[error] / 10 || after.residuals[residual] < before.residuals[residual] / 1000;
}

/** Nothing if the correction has no solution, but only by the rounding of the problem's own terms. */
function correctOnce(
  context: SolveContext,
  workspace: Workspace,
  optimum: Optimum,
  isRelaxed: boolean,
  solve: (inner: SolveContext) => SolveResult | undefined,
): SolveResult | undefined {
  const { problem, tolerance, budget } = context;
  const { x, u, sides, measure } = optimum;
  const pair: Candidate = { x: fromList(x), u: fromList(u), sides: i8(sides.length), measure };
  pair.sides.set(sides);
  const pose = isPrimalNext(optimum) ? posePrimalCorrection : poseDualCorrection;
  const correction = pose(problem, pair, workspace, isRelaxed);
  const found = solve(
    new SolveContext(correction.problem, { method: 'auto', tolerance, budget }, correction.hint),
  );
  switch (found?.status) {
    case 'optimal':
    case 'inaccurate':
      return claimOptimum(context, corrected(context, pair.x, correction, found));
    case 'infeasible':
      return provesInfeasible(problem, fromList(found.weights)) ? found : undefined;
    case 'unbounded': {
      const isProof = context.isFeasible(pair.x) && context.provesUnbounded(fromList(found.direction));
      return isProof ? { ...found, x } : undefined;
    }
    default:
      return undefined;
  }
}

function corrected(
  { problem, tolerance }: SolveContext,
  from: F64,
  { base }: Correction,
  step: Optimum,
): Candidate {
  const { n, m } = problem;
  const [x, u, sides] = [f64(n), f64(m + n), i8(m + n)];
  for (let j = 0; j < n; j++) x[j] = sumOf(from[j], step.x[j]);
  for (let k = 0; k < m + n; k++) {
    u[k] = sumOf(base[k], step.u[k]);
    // A constraint that the correction held as an equality keeps its side, and may not change its sign.
    sides[k] = isEquality(problem, k) ? LOW : Math.sign(base[k] || u[k]);
    if (sides[k] * u[k] < 0 && !isEquality(problem, k)) u[k] = 0;
    if (sides[k] !== INACTIVE && !Number.isFinite(limitAt(problem, k, sides[k]))) u[k] = sides[k] = 0;
    if (k >= m && sides[k] !== INACTIVE) x[k - m] = limitAt(problem, k, sides[k]);
  }
  clip(x, problem);
  return { x, u, sides, measure: measureOptimum(problem, x, u, sides, tolerance) };
}

/** a + b, or 0 if that is only the error in b. */
const sumOf = (a: number, b: number): number => (Math.abs(a + b) <= ENTRY_NOISE * Math.abs(b) ? 0 : a + b);
