// One solve of a model: each form in turn until one makes a claim, and then the caller's answer.
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { f64, scoped } from '../linalg/arena.js';
import { fromList } from '../linalg/vector.js';
import type { CostHint } from '../model/costs.js';
import type { SolveSpec } from '../model/spec.js';
import { blankDiagnostics, runAttempts, type Solved, toAnswer } from '../solver/index.js';
import { FormSolver, Effort, type FormResult } from './attempt.js';
import { bestFeasible, type StatedResult } from './claims.js';
import { formOf, lift } from './form.js';
import { type Model, penaltiesOf } from './model.js';
import { solveByOrthants } from './orthants.js';
import { type Planner, plannersFor, wholeGram } from './plans.js';
import { addResults, stepBack, violationsOf } from './present.js';
import { Standing } from './standing.js';

export interface StatedSolved extends Solved {
  readonly result: StatedResult;
}

/** The solver's warnings that are as true of the caller's problem. The others come from the caller's own result. */
const PASSED_ON = ['rounded_curvature', 'trace_cut'];

/** The first form, when it has been prepared already, and the plans that follow it. */
export interface Kept {
  readonly first: FormSolver;
  readonly others: readonly Planner[];
}

function search(
  model: Model,
  hint: CostHint | undefined,
  effort: Effort,
  kept?: Kept,
): FormResult | undefined {
  const { deadline, options } = effort;
  const fresh = (planner: Planner) => (): FormResult | undefined => {
    const plan = planner(deadline);
    const quick = hint ? undefined : scoped(() => solveByOrthants(model, plan, effort));
    if (quick) return quick;
    const attempt = new FormSolver(formOf(model, plan, deadline));
    const lifted = lift(attempt.form, model);
    attempt.prepareFor(lifted, options, deadline);
    return attempt.run(model, hint, effort, lifted);
  };
  const turns = [
    ...(kept ? [() => kept.first.run(model, hint, effort)] : []),
    ...(kept?.others ?? plannersFor(model, deadline)).map(fresh),
    // D may be indefinite by itself, and convex with the squares.
    () => (effort.hidesCurvature ? fresh(wholeGram(model))() : undefined),
  ];
  let best: FormResult | undefined;
  runAttempts(turns, (turn) => {
    const outcome = turn();
    if (!outcome) return false;
    const { result } = outcome;
    if (result.status === 'inaccurate') effort.points.push(result.x);
    if (!best || errorOf(result) < errorOf(best.result)) best = outcome;
    return result.status !== 'inaccurate';
  });
  return best;
}

const errorOf = (result: StatedResult): number => (result.status === 'inaccurate' ? result.measure.error : 0);

/** Call it inside an arena scope. */
export function solveModel(
  model: Model,
  spec: SolveSpec,
  deadline: Deadline,
  kept?: Kept,
  traceRoom?: number,
): StatedSolved {
  const { options, names, warnings, hint } = spec;
  const effort = new Effort(options, deadline, traceRoom);
  const found = untilLimit(() => scoped(() => search(model, hint, effort, kept)));
  const outcome: FormResult =
    found instanceof LimitReached
      ? { result: { status: found.status } }
      : (found ?? { result: { status: 'unsolved' } });
  const result = withIncumbent(model, outcome.result, hint, effort);

  warnings.push(...(outcome.diagnostics?.warnings ?? []).filter(({ code }) => PASSED_ON.includes(code)));
  const diagnostics = blankDiagnostics(options, warnings);
  diagnostics.start = outcome.diagnostics?.start ?? 'none';
  diagnostics.iterations = effort.iterations;
  const answer = toAnswer(model.problem, result, diagnostics);
  if ('terms' in result) addResults(answer, result.terms);
  if ('incumbent' in result && result.incumbent && model.soft) {
    const rows = new Standing(penaltiesOf(model)[0], fromList(result.incumbent.x));
    addResults(answer, { violations: violationsOf(model, rows) });
  }
  if (options.trace) answer.trace = (outcome.trace ?? []).map((step) => stepBack(model, step));
  if (names) answer.names = names;
  diagnostics.timeMs = deadline.elapsedMs();
  return { result, answer };
}

/** The caller's point or the origin may meet the hard constraints, though no attempt has got so far. */
function withIncumbent(
  model: Model,
  result: StatedResult,
  hint: CostHint | undefined,
  effort: Effort,
): StatedResult {
  const { status } = result;
  if (status !== 'time_limit' && status !== 'iteration_limit' && status !== 'unsolved') return result;
  const points = [...effort.points, ...(hint?.x ? [hint.x] : []), f64(model.problem.n)];
  return { status, incumbent: bestFeasible(model, points, effort.tolerance) };
}
