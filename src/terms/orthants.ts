// Absolute values of single variables, with no slacks. On one side of each kink they are linear, so the problem there
// is a plain QP with the caller's D and A. A variable that presses through its kink changes sides, and that QP is solved
// again on the same factor. The objective falls each time.
import { f64, type F64, i8, type I8 } from '../linalg/arena.js';
import { eachInRow } from '../linalg/matrix.js';
import { copyOf } from '../linalg/vector.js';
import { type Hint, HIGH, INACTIVE, LOW, type Problem } from '../model/problem.js';
import { hintFrom, type Optimum } from '../solver/index.js';
import { FormSolver, type Effort, hasFiniteData, type FormResult } from './attempt.js';
import { pointBack, type StatedPoint } from './back.js';
import { claimPoint } from './claims.js';
import { formOf, lift, type Plan } from './form.js';
import type { Model } from './model.js';
import { MAX_ORTHANTS, PRESSES } from './tolerances.js';

/** Variable j costs slopes[j] × |x[j] − places[j]|. */
interface Kinks {
  readonly places: F64;
  readonly slopes: F64;
}

/** Nothing unless each row has one variable, and each variable at most one row. */
function kinksOf({ problem: { n }, absolutes }: Model): Kinks | undefined {
  const [places, slopes] = [f64(n), f64(n)];
  let isSeparable = absolutes.length > 0;
  for (const { M, y, weights } of absolutes) {
    for (let i = 0; i < M.rows && isSeparable; i++) {
      let count = 0;
      if (weights[i] === 0) continue;
      eachInRow(M, i, (j, entry) => {
        count += slopes[j] === 0 ? 1 : 2;
        places[j] = y[i] / entry;
        slopes[j] = weights[i] * Math.abs(entry);
      });
      isSeparable = count === 1;
    }
  }
  return isSeparable ? { places, slopes } : undefined;
}

/** The smooth problem, with each variable kept to the side of its kink that `signs` gives. */
function within(smooth: Problem, { places, slopes }: Kinks, signs: I8): Problem {
  const { n, m } = smooth;
  const [c, low, high] = [copyOf(smooth.c), copyOf(smooth.low), copyOf(smooth.high)];
  for (let j = 0; j < n; j++) {
    c[j] += signs[j] * slopes[j];
    if (signs[j] > 0) low[m + j] = Math.max(low[m + j], places[j]);
    if (signs[j] < 0) high[m + j] = Math.min(high[m + j], places[j]);
  }
  return { ...smooth, c, low, high };
}

/** Chooses the next sides from an optimum, and lets go of the variables that cross. False if none changed. */
function changeSides(
  { n, m, low, high }: Problem,
  { places, slopes }: Kinks,
  signs: I8,
  found: Optimum,
): boolean {
  const { x, u, sides } = found;
  let hasChanged = false;
  for (let j = 0; j < n; j++) {
    const sign = signs[j];
    if (slopes[j] === 0) continue;
    if (sign === 0) signs[j] = x[j] >= places[j] ? 1 : -1;
    else if (
      x[j] === places[j] &&
      sign * u[m + j] > PRESSES * slopes[j] &&
      x[j] !== (sign > 0 ? low : high)[m + j]
    ) {
      signs[j] = -sign;
      sides[m + j] = INACTIVE;
    }
    hasChanged ||= signs[j] !== sign;
  }
  return hasChanged;
}

/** At a kink, the absolute value takes as much of the bound's multiplier as its slope allows. */
function withKinks(
  { problem, absolutes }: Model,
  { places, slopes }: Kinks,
  signs: I8,
  point: StatedPoint,
): StatedPoint {
  const { m, low, high } = problem;
  const { x, u, sides } = point;
  const multipliers = absolutes.map(({ M }) => f64(M.rows));
  const held = absolutes.map(({ M }) => i8(M.rows));
  absolutes.forEach(({ M, weights }, k) => {
    for (let i = 0; i < M.rows; i++) {
      if (weights[i] === 0) continue;
      eachInRow(M, i, (j, entry) => {
        multipliers[k][i] = -signs[j] * Math.sign(entry) * weights[i];
        if (x[j] !== places[j]) return;
        const pull = u[m + j] - signs[j] * slopes[j];
        const share = Math.max(-slopes[j], Math.min(slopes[j], pull));
        const side = pull > share ? LOW : HIGH;
        const isOnBound = pull !== share && x[j] === (side === LOW ? low : high)[m + j];
        multipliers[k][i] = Math.max(-weights[i], Math.min(weights[i], share / entry));
        held[k][i] = LOW;
        u[m + j] = isOnBound ? pull - share : 0;
        sides[m + j] = isOnBound ? side : INACTIVE;
      });
    }
  });
  return {
    ...point,
    multipliers: point.multipliers.toSpliced(1, 0, ...multipliers),
    held: point.held.toSpliced(1, 0, ...held),
  };
}

/** Re-solving pays where D is dense, and holds all the squares with nothing lost. */
const suits = ({ soft }: Model, { H, treatments, needsRefining }: Plan): boolean =>
  !soft && H.kind === 'dense' && !needsRefining && treatments.every((each) => each === 'folded');

/** An optimum, or nothing. A trace or another method asks for the walk on the problem with slacks. */
export function solveByOrthants(model: Model, plan: Plan, effort: Effort): FormResult | undefined {
  const { options, deadline, tolerance } = effort;
  const kinks =
    suits(model, plan) && !options.trace && (options.method ?? 'auto') === 'auto' && kinksOf(model);
  if (!kinks) return undefined;
  const smooth = { ...model, absolutes: [] };
  const attempt = new FormSolver(formOf(smooth, plan, deadline));
  const plain = lift(attempt.form, smooth);
  if (!hasFiniteData(plain)) return undefined;
  attempt.prepareFor(plain, options, deadline);
  const signs = i8(plain.n);
  let [problem, hint]: [Problem, Hint?] = [plain];
  let diagnostics: FormResult['diagnostics'];
  for (let round = 0; round < MAX_ORTHANTS; round++) {
    const { result, answer } = attempt.solve(problem, hint, effort);
    if (result.status !== 'optimal') return undefined;
    diagnostics ??= answer.diagnostics;
    effort.points[0] = result.x;
    if (!changeSides(plain, kinks, signs, result)) {
      const point = withKinks(model, kinks, signs, pointBack(attempt.form, smooth, result));
      const claim = claimPoint(attempt.form, model, point, tolerance);
      if (claim?.status !== 'optimal' || result.measure.uncertainty === Infinity) return undefined;
      return { result: { ...claim, degenerate: result.degenerate }, diagnostics };
    }
    problem = within(plain, kinks, signs);
    hint = hintFrom(result, problem);
  }
  return undefined;
}
