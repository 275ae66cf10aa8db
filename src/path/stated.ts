// The path of a problem with terms: that of its plain form, with each breakpoint checked as the caller stated it.
import type { Breakpoint, Gap, PathAnswer } from '../../schemas/path.js';
import { type Deadline, untilLimit } from '../deadline.js';
import { borrow, SLOT_BYTES } from '../heap.js';
import { scoped } from '../linalg/arena.js';
import { countRows } from '../model/costs.js';
import { toConstraintSet, toMultipliers } from '../model/present.js';
import { HIGH, LOW, type Problem } from '../model/problem.js';
import type { PathSpec } from '../model/spec.js';
import { DEFAULT_TOLERANCE, runAttempts } from '../solver/index.js';
import {
  addResults,
  certificateBack,
  claimPoint,
  convexified,
  type Form,
  formOf,
  hasFiniteData,
  keepsRays,
  type LiftedPoint,
  type Model,
  multipliersBack,
  type Planner,
  plannersFor,
  pointBack,
  setBack,
  type StatedOptimum,
  wholeGram,
} from '../terms/index.js';
import { MAX_PATH_NUMBERS } from './breakpoints.js';
import { ModelFamily } from './model-family.js';
import { emptyPath, finishPath, solvePathSpec, type Traced, tracePath } from './solve.js';

/** A breakpoint in the solver's one numbering again. */
function numbered(
  { x, multipliers, activeSet }: Breakpoint,
  { m, inequalities, sense }: Problem,
): LiftedPoint {
  const u = multipliers.rows.concat(multipliers.equalities, multipliers.bounds).map((value) => sense * value);
  const sides = u.map(() => 0);
  for (const i of activeSet.rows) sides[i] = u[i] < 0 ? HIGH : LOW;
  for (const i of activeSet.rowsUpper) sides[i] = HIGH;
  for (const i of activeSet.equalities) sides[inequalities + i] = LOW;
  for (const j of activeSet.lower) sides[m + j] = LOW;
  for (const j of activeSet.upper) sides[m + j] = HIGH;
  return { x, u, sides };
}

function present(t: number, { problem }: Model, { x, u, sides, measure, terms }: StatedOptimum): Breakpoint {
  const { sense } = problem;
  const [multipliers, activeSet] = [toMultipliers(problem, u, sense), toConstraintSet(problem, sides)];
  const breakpoint = { t, x, objective: sense * measure.objective + 0, multipliers, activeSet };
  addResults(breakpoint, terms);
  return breakpoint;
}

function gapBack(problem: Problem, gap: Gap): Gap {
  if ('crossed' in gap) return gap;
  if (gap.status === 'unbounded')
    return { ...gap, certificate: { direction: gap.certificate.direction.slice(0, problem.n) } };
  const { multipliers, conflict } = gap.certificate;
  return {
    ...gap,
    certificate: { multipliers: multipliersBack(problem, multipliers), conflict: setBack(problem, conflict) },
  };
}

/** Keeps the breakpoints up to the first that fails the check, or that the answer has no room for. */
function breakpointsBack(path: Traced, family: ModelFamily, form: Form, lifted: Problem): void {
  const { answer } = path;
  const tolerance = family.spec.options.tolerance ?? DEFAULT_TOLERANCE;
  const found = answer.breakpoints;
  const residuals = { primal: 0, dual: 0, gap: 0 };
  const { problem, squares, absolutes } = family.middle;
  const numbers = 3 * problem.n + 2 * problem.m + countRows(squares) + 2 * countRows(absolutes);
  const room = Math.max(2, Math.floor(MAX_PATH_NUMBERS / numbers));
  borrow(SLOT_BYTES * numbers * Math.min(room, found.length));
  answer.breakpoints = [];
  const isProved = found.slice(0, room).every((each) =>
    scoped(() => {
      const model = family.at(each.t);
      const claim = claimPoint(form, model, pointBack(form, model, numbered(each, lifted)), tolerance);
      if (claim?.status !== 'optimal') return false;
      for (const key of ['primal', 'dual', 'gap'] as const)
        residuals[key] = Math.max(residuals[key], claim.measure.residuals[key]);
      answer.breakpoints.push(present(each.t, model, claim));
      return true;
    }),
  );
  answer.diagnostics.residuals = answer.breakpoints.length > 0 ? residuals : null;
  if (!isProved) answer.status = 'inaccurate';
  else if (found.length > room) [answer.status, path.isCut] = ['iteration_limit', true];
}

/** `hidesCurvature` is set if the form is nonconvex along a direction on which the caller's objective is not. */
function traceForm(
  family: ModelFamily,
  form: Form,
  spent: number,
  deadline: Deadline,
): (Traced & { hidesCurvature?: boolean }) | undefined {
  const lifted = family.lifted(form);
  if (!hasFiniteData(lifted.problem)) return undefined;
  const { maxIterations = Infinity } = lifted.options;
  const path = tracePath(
    { ...lifted, options: { ...lifted.options, maxIterations: maxIterations - spent } },
    deadline,
  );
  const { answer } = path;
  breakpointsBack(path, family, form, lifted.problem);
  const proved = answer.gaps.filter(({ status }) => status === 'infeasible' || keepsRays(form));
  if (proved.length < answer.gaps.length) answer.status = 'inaccurate';
  answer.gaps = proved.map((gap) => gapBack(family.spec.problem, gap));
  if (!answer.certificate) return path;
  const proof = certificateBack(form, family.middle, { status: 'nonconvex', ...answer.certificate });
  if (proof?.status === 'nonconvex') answer.certificate = { direction: proof.direction };
  else {
    delete answer.certificate;
    answer.status = 'inaccurate';
  }
  return { ...path, hidesCurvature: !proof };
}

/** Call it inside an arena scope. */
export function solveStatedPath(given: PathSpec, deadline: Deadline): PathAnswer {
  const spec = convexified(given, deadline);
  if (!spec.costs || !spec.costRates) return solvePathSpec(spec, deadline);
  const family = new ModelFamily(spec, spec.costs, spec.costRates);
  const { middle } = family;
  let best: Traced = { answer: emptyPath(spec), isCut: false };
  let [spent, hidesCurvature] = [0, false];
  const attempt = (planner: Planner): boolean => {
    const path = traceForm(family, formOf(middle, planner(deadline), deadline), spent, deadline);
    if (!path) return false;
    const { status, breakpoints, diagnostics } = path.answer;
    spent += diagnostics.iterations;
    hidesCurvature ||= path.hidesCurvature ?? false;
    if (status !== 'inaccurate' || breakpoints.length >= best.answer.breakpoints.length) best = path;
    return status !== 'inaccurate';
  };
  const end = untilLimit(() => {
    if (!runAttempts(plannersFor(middle, deadline, false), attempt) && hidesCurvature)
      attempt(wholeGram(middle));
  });
  if (end) best.answer.status = end.status;
  best.answer.diagnostics.iterations = spent;
  return finishPath(spec, best, deadline);
}
