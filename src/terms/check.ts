// The final check of an optimum, on the problem as the caller stated it. It reads only that data and the claim.
//
// Each term has multipliers of its own, and the proof is that they balance the gradient and leave no duality gap.
// The gradient of the squares at x would not do: it is small far from the optimum if M is ill conditioned, and large
// at the optimum once x is rounded.
import { f64, type F64, tail } from '../linalg/arena.js';
import { copyOfSides } from '../linalg/box.js';
import { addRows } from '../linalg/products.js';
import { PreciseSums } from '../linalg/sums.js';
import { copyOf, dot, normInf } from '../linalg/vector.js';
import { addWeightedRows } from '../model/precise.js';
import { HIGH, INACTIVE, LOW } from '../model/problem.js';
import { allowedMiss, type Measure, PrimalCheck, ROUNDING, share } from '../solver/index.js';
import type { StatedPoint } from './back.js';
import type { Treatment } from './form.js';
import { firstSquares, hardProblem, type Model } from './model.js';
import { objectiveOf, type Standing, standingsAt } from './standing.js';

/** A row is at its limit if it would pass at this tolerance with its slack for a miss. */
const TIGHT = 1e-12;
/** A variable's equation is allowed this share of the largest gradient, up to 1, for zeros that came out as rounding. */
const COMPUTED_ZERO = 1e-13;
/** The duality gap may be this many times the tolerance, as a share of the objective… */
const GAP_TOLERANCES = 100;
/** …or rounding, up to this share of it. */
const MAX_ROUNDED_SHARE = 1e-4;

export interface Checked {
  readonly measure: Measure;
  readonly standings: readonly Standing[];
}

/** The hard constraints. `sides` is left with every one of them that is tight. */
function checkHard(model: Model, { x, u, sides }: StatedPoint, tolerance: number): PrimalCheck {
  const [weights, tight] = [copyOf(u), copyOfSides(sides)];
  const isSoft = model.soft?.isSoft;
  isSoft?.forEach((soft, i) => soft && (weights[i] = tight[i] = 0));
  const primal = new PrimalCheck(hardProblem(model), x, tolerance);
  primal.usePreciseSums();
  primal.run(weights, tight);
  for (let k = 0; k < tight.length; k++) if (!isSoft || k >= isSoft.length || !isSoft[k]) sides[k] = tight[k];
  return primal;
}

/** Fenchel's gap between row i's cost and the multiplier u. It is 0 if u is a slope of that cost at the point. */
function rowGap(standing: Standing, i: number, u: number): number {
  if (u === 0) return standing.cost(i);
  const [linear, quadratic] = [standing.penalty.linear?.[i] ?? 0, standing.penalty.quadratic?.[i] ?? 0];
  const slack = u > 0 ? standing.above(i) : standing.below(i);
  const excess = Math.abs(u) - linear;
  if (slack >= 0)
    return standing.cost(i) + Math.abs(u) * slack + (excess > 0 ? excess ** 2 / (2 * quadratic) : 0);
  return excess > 0
    ? (quadratic * slack + excess) ** 2 / (2 * quadratic)
    : slack * (excess + (quadratic * slack) / 2);
}

/** The penalties' part of the duality gap, and its terms. `held` is left with every row that is at a limit. */
function checkPenalties(model: Model, point: StatedPoint, standings: Standing[], tolerance: number) {
  const sums = { gap: 0, terms: 0 };
  standings.forEach((standing, k) => {
    const [u, held, { low, high }] = [point.multipliers[k], point.held[k], standing.penalty];
    for (let i = 0; i < standing.sizes.length; i++) {
      if (k === 0 && !model.soft?.isSoft[i]) continue;
      const isLow = Math.abs(standing.above(i)) <= Math.abs(standing.below(i));
      const limit = isLow ? low[i] : high[i];
      const size = standing.sizes[i];
      const whole = size + (Number.isFinite(limit) ? Math.abs(limit) : 0);
      sums.gap += rowGap(standing, i, u[i]);
      sums.terms += Math.abs(u[i]) * whole;
      const allowed =
        held[i] === INACTIVE
          ? allowedMiss(size, whole, TIGHT)
          : Math.max(allowedMiss(size, whole, tolerance), COMPUTED_ZERO);
      const isTight = Math.abs(isLow ? standing.above(i) : standing.below(i)) <= allowed;
      held[i] = isTight ? (isLow ? LOW : HIGH) : INACTIVE;
    }
  });
  return sums;
}

/**
 * What each row of a term may leave in a variable's equation, for each unit of its entry. Squares that are folded
 * count as a part of D. Any other multiplier counts for its rounding only, so that the claim is exact for an M that
 * differs from the caller's by rounding, as a QR solution is.
 */
function allowances({ penalty, sizes }: Standing, u: F64, isFolded: boolean, tolerance: number): F64 {
  const allowed = f64(sizes.length);
  for (let i = 0; i < allowed.length; i++) {
    const rounding = ROUNDING * (penalty.quadratic?.[i] ?? 0) * (sizes[i] + Math.abs(penalty.low[i]));
    allowed[i] = isFolded ? tolerance * Math.abs(u[i]) + rounding : ROUNDING * (Math.abs(u[i]) + rounding);
  }
  return allowed;
}

/** Stationarity, Dx + c = Aᵀu + Σ Mᵀ(the term's multipliers), variable by variable. */
function checkDual(
  model: Model,
  point: StatedPoint,
  standings: Standing[],
  treatments: readonly Treatment[],
  tolerance: number,
) {
  const { problem } = model;
  const { n, m, D, c, A } = problem;
  const { x, u, multipliers } = point;
  const [own, pull, ofTerms, unused] = [f64(n), f64(n), f64(n), f64(n)];
  const sums = addWeightedRows(new PreciseSums(n).addRows(1, D, x).add(1, c), -1, problem, u);
  addRows(unused, 1, D, x, own);
  addRows(unused, 1, A, u, pull);
  let largest = Math.max(normInf(own), normInf(c));
  for (let k = 1; k < standings.length; k++) {
    const { M } = standings[k].penalty;
    const isFolded = treatments[k - firstSquares(model)] === 'folded';
    sums.addRows(-1, M, multipliers[k]);
    addRows(unused, 1, M, allowances(standings[k], multipliers[k], isFolded, tolerance), ofTerms);
    if (k < firstSquares(model)) largest = Math.max(largest, normInf(multipliers[k]));
  }
  if (model.soft) largest = Math.max(largest, normInf(u, m) && normInf(model.soft.linear));
  const [residual, bounds] = [sums.round(), tail(u, m)];
  const dual = { absolute: normInf(residual), weighted: dot(residual, x), excess: 0, backward: 0, terms: 0 };
  for (let j = 0; j < n; j++) {
    const size = own[j] + Math.abs(c[j]);
    const rounding = ROUNDING * (size + pull[j] + Math.abs(bounds[j])) + ofTerms[j];
    const allowed = Math.max(rounding, tolerance * size, COMPUTED_ZERO * Math.min(1, largest));
    dual.excess = Math.max(dual.excess, share(Math.abs(residual[j]), allowed));
    dual.backward = Math.max(dual.backward, ROUNDING * share(Math.abs(residual[j]), rounding));
    dual.terms += Math.abs(x[j]) * size;
  }
  return dual;
}

/** How nearly the point is optimal. Its `held` comes as the working set, and leaves as every row that is tight. */
export function checkOptimum(
  model: Model,
  point: StatedPoint,
  treatments: readonly Treatment[],
  tolerance: number,
): Checked {
  const standings = standingsAt(model, point.x);
  const primal = checkHard(model, point, tolerance);
  const penalties = checkPenalties(model, point, standings, tolerance);
  const dual = checkDual(model, point, standings, treatments, tolerance);
  const objective = objectiveOf(model, point.x, standings);

  const terms = dual.terms + primal.weightedTerms + penalties.terms;
  const gap = Math.abs(dual.weighted) + primal.weightedMiss + penalties.gap;
  const size = Math.max(1, Math.abs(objective));
  const allowedGap = Math.max(
    Math.min(ROUNDING * terms, MAX_ROUNDED_SHARE * Math.max(size, dual.terms)),
    tolerance * Math.min(Math.max(1, terms), GAP_TOLERANCES * size),
  );
  const measure: Measure = {
    residuals: {
      primal: primal.absolute,
      dual: dual.absolute,
      gap: Math.abs(dual.weighted + primal.complementarity + penalties.gap),
    },
    error: tolerance * Math.max(primal.excess, dual.excess, share(gap, allowedGap)),
    primalError: primal.backward,
    dualError: dual.backward,
    objective,
    uncertainty: gap + (Number.EPSILON / 2) * (terms + Math.abs(model.problem.constant)),
  };
  return { measure, standings };
}
