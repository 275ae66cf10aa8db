// One way to write a model as a plain QP. Its matrices serve every model that differs in its vectors only.
import type { Deadline } from '../deadline.js';
import { f64, type F64, part, scoped } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import { PreciseSums } from '../linalg/sums.js';
import { dot } from '../linalg/vector.js';
import type { Whitening } from '../linalg/whitening.js';
import type { Term } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import { eachRow, eachSlack, type Layout, layOut } from './layout.js';
import { liftedA, liftedD } from './matrices.js';
import { firstSquares, type Model, penaltiesOf } from './model.js';

/**
 * What becomes of a term of squares. It goes into D as MᵀWM, which is 'folded' where that is known to be safe and
 * 'squared' where it is not; or its residuals become variables; or it is ½‖z‖² in whitened variables.
 */
export type Treatment = 'folded' | 'squared' | 'lifted' | 'whitened';

export interface Plan {
  /** One for each term of squares. */
  readonly treatments: readonly Treatment[];
  /** The caller's D, with the terms that go into it. */
  readonly H: Matrix;
  readonly basis?: Whitening;
  /** Whether a first solve falls short of the accuracy of a QR solution. */
  readonly needsRefining: boolean;
}

export interface Form extends Plan {
  readonly layout: Layout;
  readonly D: Matrix;
  readonly A: Matrix;
}

export function layoutOf(model: Model, { treatments }: Plan): Layout {
  const first = firstSquares(model);
  return layOut(penaltiesOf(model), (k) => k < first || treatments[k - first] === 'lifted');
}

export function formOf(model: Model, plan: Plan, deadline: Deadline): Form {
  const [penalties, layout] = [penaltiesOf(model), layoutOf(model, plan)];
  const D = liftedD(plan.H, penalties, layout, plan.basis);
  return { ...plan, layout, D, A: liftedA(penalties, layout, deadline, plan.basis) };
}

/** Whether the plain problem has the caller's curvature, so that its rays are the caller's too. */
export const keepsRays = ({ treatments }: Plan): boolean =>
  treatments.every((treatment) => treatment === 'folded' || treatment === 'lifted');

/** The plain problem. Its c and its limits are linear in the model's c, limits, targets and linear costs. */
export function lift(form: Form, model: Model): Problem {
  const { D, A, layout } = form;
  const { problem, soft } = model;
  const [n, m] = [A.cols, A.rows];
  const [c, low, high] = [f64(n), f64(m + n), f64(m + n)];
  const penalties = penaltiesOf(model);
  low.fill(-Infinity, m).set(part(problem.low, problem.m, problem.low.length), m);
  high.fill(Infinity, m).set(part(problem.high, problem.m, problem.high.length), m);
  eachRow(layout, (k, i, row) => {
    const isIdle = k === 0 && soft?.isSoft[i] && layout.slacks[0][i] === 0;
    low[row] = isIdle ? -Infinity : penalties[k].low[i];
    high[row] = isIdle ? Infinity : penalties[k].high[i];
  });
  eachSlack(layout, problem.n, ({ k, i, column, isFree }) => {
    c[column] = penalties[k].linear?.[i] ?? 0;
    if (!isFree) low[m + column] = 0;
  });
  const constant = problem.constant + scoped(() => writeSlopes(c, form, model));
  return { n, m, inequalities: problem.inequalities, sense: problem.sense, D, c, constant, A, low, high };
}

/** Writes the linear term of x and of any whitened variables, and returns the squares' constant. */
function writeSlopes(c: F64, { treatments, basis }: Form, { problem, squares }: Model): number {
  const { n } = problem;
  const [ofX, ofSquares] = [new PreciseSums(n).add(1, problem.c), new PreciseSums(n)];
  let constant = 0;
  squares.forEach((term, k) => {
    if (treatments[k] === 'lifted') return;
    const pull = weighted(term, term.y);
    (basis ? ofSquares : ofX).addRows(-1, term.M, pull);
    constant += dot(pull, term.y) / 2;
  });
  c.set(ofX.round());
  if (basis) {
    const ofZ = new PreciseSums(n)
      .addRows(1, basis.T, ofSquares.round())
      .addRows(1, basis.T, ofSquares.tails);
    c.set(part(ofZ.round(), 0, basis.rank), c.length - n);
  }
  return constant;
}

export function weighted({ weights }: Term, values: F64): F64 {
  const products = f64(values.length);
  for (let i = 0; i < values.length; i++) products[i] = weights[i] * values[i];
  return products;
}
