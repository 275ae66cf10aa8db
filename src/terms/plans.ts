// Which forms a model is given, and in what order. Only the squares leave any choice.
import type { Deadline } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import { findNonPositive } from '../linalg/definiteness.js';
import { addGrams, gramWork } from '../linalg/gram.js';
import type { Matrix } from '../linalg/matrix.js';
import { whiten } from '../linalg/whitening.js';
import { countRows, type Term } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import type { Plan, Treatment } from './form.js';
import type { Model } from './model.js';
import {
  GRAM_GROWTH,
  MAX_SPARSE_QR_WORK,
  SAFE_GRAM,
  SMALL_GRAM,
  SPARSE_GRAM_WORK,
  WELL_CONDITIONED,
} from './tolerances.js';

/** Makes a plan when its turn comes, in the arena scope of that turn. */
export type Planner = (deadline: Deadline) => Plan;

/** No row ties two variables together, so MᵀWM is diagonal and loses nothing. */
function isDiagonal({ M }: Term): boolean {
  if (M.kind === 'dense') return M.cols === 1;
  for (let i = 0; i < M.rows; i++) if (M.starts[i + 1] - M.starts[i] > 1) return false;
  return true;
}

function hasCheapGram({ M }: Term, { n, D }: Problem): boolean {
  const sent = M.values.length;
  if (n * n <= Math.max(SMALL_GRAM, GRAM_GROWTH * (sent + D.values.length))) return true;
  return M.kind === 'sparse' && gramWork(M) <= SPARSE_GRAM_WORK * sent;
}

/** Whether H, at a unit diagonal, has no eigenvalue under `least`. Variables that it leaves out do not count. */
const isAbove = (H: Matrix, least: number, deadline: Deadline): boolean =>
  scoped(() => findNonPositive(H, -least, deadline, Number.EPSILON ** 8) === undefined);

/** The terms that `goesIn` picks go into D, and the others are lifted. */
function planWith({ problem, squares }: Model, goesIn: (term: Term) => boolean, deadline: Deadline): Plan {
  const treatments = squares.map((term): Treatment => (goesIn(term) ? 'folded' : 'lifted'));
  return { treatments, H: addGrams(problem.D, squares.filter(goesIn), deadline), needsRefining: false };
}

const unsafe = (plan: Plan): Plan => ({
  ...plan,
  treatments: plan.treatments.map((treatment) => (treatment === 'folded' ? 'squared' : treatment)),
  needsRefining: true,
});

/** Every term goes into D, whatever that costs. Only then does the solver see the curvature of the whole. */
export const wholeGram =
  (model: Model): Planner =>
  (deadline) =>
    unsafe(planWith(model, () => true, deadline));

function isMostlyBounded({ n, m, low, high }: Problem): boolean {
  let bounded = 0;
  for (let k = m; k < m + n; k++) if (low[k] > -Infinity || high[k] < Infinity) bounded++;
  return 2 * bounded > n;
}

function canWhiten({ problem: { n }, squares }: Model): boolean {
  const entries = squares.reduce((sum, { M }) => sum + M.values.length, 0);
  const dense = countRows(squares) * n;
  const fits = n * n <= Math.max(SMALL_GRAM, GRAM_GROWTH * entries);
  return fits && (dense <= GRAM_GROWTH * entries || dense * n <= MAX_SPARSE_QR_WORK);
}

/** The plans, best first. They may use arrays of the present arena scope. */
export function plannersFor(model: Model, deadline: Deadline, canRefine = true): Planner[] {
  const { problem, squares } = model;
  const lifted: Planner = (deadline) => planWith(model, isDiagonal, deadline);
  const general = squares.filter((term) => !isDiagonal(term));
  if (general.length === 0) return [lifted];
  const whitened: Planner = (deadline) => ({
    treatments: squares.map(() => 'whitened'),
    H: problem.D,
    basis: whiten(squares, problem.n, deadline),
    needsRefining: true,
  });
  const byQr = canRefine && canWhiten(model) ? [whitened] : [];
  const isTall = countRows(general) >= problem.n;
  const cheap = new Set(squares.filter((term) => isDiagonal(term) || hasCheapGram(term, problem)));
  const others = isTall ? [...byQr, lifted] : [lifted, ...byQr];
  if (!general.some((term) => cheap.has(term))) return others;

  const gram = planWith(model, (term) => cheap.has(term), deadline);
  if (isAbove(gram.H, WELL_CONDITIONED, deadline)) return [() => gram, ...others];
  if (isAbove(gram.H, SAFE_GRAM, deadline)) return [() => ({ ...gram, needsRefining: true }), ...others];
  // Bounds tend to leave few columns free, and those may be well conditioned where M is not.
  return canRefine && isTall && isMostlyBounded(problem) ? [() => unsafe(gram), ...others] : others;
}
