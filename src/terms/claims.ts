// From what the solver found for the plain problem to a result for the caller's. Each claim is checked again.
import { f64, type F64 } from '../linalg/arena.js';
import { clip } from '../linalg/box.js';
import { addRows, multiply } from '../linalg/products.js';
import { PreciseSums } from '../linalg/sums.js';
import { dot } from '../linalg/vector.js';
import { toList } from '../model/present.js';
import {
  feasibilityError,
  normalised,
  type Optimum,
  provesInfeasible,
  ROUNDING,
  type SolveResult,
  type Unfinished,
} from '../solver/index.js';
import { constraintsBack, snap, type StatedPoint, variablesBack } from './back.js';
import { checkOptimum } from './check.js';
import { type Form, keepsRays, weighted } from './form.js';
import { hardProblem, type Model } from './model.js';
import { termResults, type TermResults } from './present.js';
import { objectiveOf } from './standing.js';

export interface StatedOptimum extends Optimum {
  readonly terms: TermResults;
}

export type StatedResult = StatedOptimum | Exclude<SolveResult, Optimum> | Unfinished;

/** Nothing if the point is not even finite. */
export function claimPoint(
  form: Form,
  model: Model,
  point: StatedPoint,
  tolerance: number,
): StatedOptimum | undefined {
  snap(model, point);
  const { measure, standings } = checkOptimum(model, point, form.treatments, tolerance);
  const { residuals, objective } = measure;
  if (!Number.isFinite(objective + residuals.primal + residuals.dual + residuals.gap)) return undefined;
  return {
    status: measure.error <= tolerance ? 'optimal' : 'inaccurate',
    x: toList(point.x),
    u: toList(point.u),
    sides: toList(point.sides),
    measure,
    degenerate: null,
    terms: termResults(model, point, standings[0]),
  };
}

/** Whether D and the squares together curve down along d. */
export function curvesDown({ problem, squares }: Model, d: F64): boolean {
  const sizes = f64(problem.n);
  addRows(f64(problem.n), 1, problem.D, d, sizes);
  let curvature = dot(d, new PreciseSums(problem.n).addRows(1, problem.D, d).round());
  for (const term of squares) {
    const rates = f64(term.M.rows);
    multiply(rates, term.M, d);
    curvature += dot(rates, weighted(term, rates));
  }
  return curvature < -ROUNDING * sizes.reduce((sum, size, j) => sum + size * Math.abs(d[j]), 0);
}

/** A proof that there is no optimum, in the caller's terms. Nothing if it does not hold there. */
export function certificateBack(
  form: Form,
  model: Model,
  found: Exclude<SolveResult, Optimum>,
): StatedResult | undefined {
  const { problem } = model;
  if (found.status === 'infeasible') {
    const weights = normalised(constraintsBack(f64(problem.m + problem.n), form, problem, found.weights));
    return provesInfeasible(hardProblem(model), weights) ? { ...found, weights: toList(weights) } : undefined;
  }
  const d = normalised(variablesBack(problem, found.direction));
  if (found.status === 'nonconvex')
    return curvesDown(model, d) ? { ...found, direction: toList(d) } : undefined;
  // The solver's check was of the caller's own rows and weights, and the slacks' costs bound the terms' from above.
  return keepsRays(form) ? { ...found, x: found.x.slice(0, problem.n), direction: toList(d) } : undefined;
}

/** The best of the points that meet the hard constraints, once they are moved within their bounds. */
export function bestFeasible(
  model: Model,
  points: readonly ArrayLike<number>[],
  tolerance: number,
): Unfinished['incumbent'] {
  const hard = hardProblem(model);
  let best: Unfinished['incumbent'];
  for (const point of points) {
    const x = clip(variablesBack(hard, point), hard);
    const objective = objectiveOf(model, x);
    const isBest = Number.isFinite(objective) && objective < (best?.objective ?? Infinity);
    if (isBest && feasibilityError(hard, x, tolerance) <= tolerance) best = { x: toList(x), objective };
  }
  return best;
}
