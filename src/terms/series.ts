// Solves that follow one another, of problems that may have terms: a batch's cases, or the calls to a prepared problem.
import type { SolveAnswer } from '../../schemas/solve.js';
import { type Deadline, untilLimit } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import { fromList } from '../linalg/vector.js';
import { type CostHint, countRows } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import {
  hintFrom,
  MAX_TRACE_NUMBERS,
  type Prepared,
  preparedOf,
  Series,
  type Solved,
} from '../solver/index.js';
import { FormSolver } from './attempt.js';
import type { StatedOptimum } from './claims.js';
import { convexified, type Repair, repairOf } from './convexify.js';
import { type Form, formOf, lift } from './form.js';
import type { Model } from './model.js';
import { plannersFor } from './plans.js';
import { servesAlso } from './reuse.js';
import { type Kept, solveModel } from './solve.js';

/** What a series keeps that serves a problem, and the problem with any repair of its D. */
export interface KeptWork {
  readonly problem: Problem;
  readonly form?: Form;
  readonly prepared?: Prepared;
}

/** Each solve begins at the last optimum, and those with the prepared matrices share their form and its factor. */
export class StatedSeries {
  private readonly plain = new Series();
  private kept: (Kept & { model: Model }) | undefined;
  private repair: (Repair & { of: Matrix }) | undefined;
  /** The last optimum of a problem with terms. It is the caller's, so it suits any form. */
  private last: StatedOptimum | undefined;

  /** Prepares for the matrices of `given`, time allowing. That lasts as long as the present arena scope. */
  prepareFor(given: SolveSpec, deadline: Deadline): void {
    const { convexify } = given.options;
    this.repair = convexify ? { ...repairOf(given.problem, deadline), of: given.problem.D } : undefined;
    this.kept = undefined;
    const spec = convexified(given, deadline, this.repair);
    if (!spec.costs) return this.plain.prepareFor(spec, deadline);
    this.plain.forgetPrepared();
    const model = { problem: spec.problem, ...spec.costs };
    untilLimit(() => {
      const [planner, ...others] = plannersFor(model, deadline);
      const first = new FormSolver(formOf(model, planner(deadline), deadline));
      first.prepareFor(lift(first.form, model), spec.options, deadline);
      this.kept = { model, first, others };
    });
  }

  get hasOptimum(): boolean {
    return this.last !== undefined || this.plain.hasOptimum;
  }

  isPreparedFor(spec: SolveSpec): boolean {
    const D = spec.options.convexify ? this.repairFor(spec)?.D : spec.problem.D;
    if (!D) return false;
    const problem = { ...spec.problem, D };
    return spec.costs
      ? this.keptFor({ problem, ...spec.costs }) !== undefined
      : this.plain.isPreparedFor({ ...spec, problem });
  }

  solve(given: SolveSpec, deadline: Deadline, traceRoom?: number): Solved {
    if (!given.costs && !given.options.convexify) return this.plain.solve(given, deadline, traceRoom);
    return scoped(() => {
      const spec = convexified(given, deadline, this.repairFor(given));
      if (!spec.costs) return this.plain.solve(spec, deadline, traceRoom);
      const model = { problem: spec.problem, ...spec.costs };
      const hint = spec.hint ?? (this.last && hintFromLast(this.last, model));
      const solved = solveModel(model, { ...spec, hint }, deadline, this.keptFor(model), traceRoom);
      if (solved.result.status === 'optimal') this.last = ownCopy(solved.result, model.problem.sense);
      return solved;
    });
  }

  keptWorkFor(given: SolveSpec, deadline: Deadline): KeptWork {
    const spec = convexified(given, deadline, this.repairFor(given));
    const { problem, costs } = spec;
    if (!costs)
      return { problem, prepared: this.plain.isPreparedFor(spec) ? preparedOf(this.plain) : undefined };
    const first = this.keptFor({ problem, ...costs })?.first;
    return { problem, form: first?.form, prepared: first && preparedOf(first.series) };
  }

  private repairFor({ problem }: SolveSpec): Repair | undefined {
    return this.repair?.of === problem.D ? this.repair : undefined;
  }

  private keptFor(model: Model): Kept | undefined {
    const { kept } = this;
    return kept && servesAlso(kept.first.form, kept.model, model) ? kept : undefined;
  }
}

/** The answer holds the same lists, which are the caller's to change. The copy is in the solver's sense. */
function ownCopy(optimum: StatedOptimum, sense: number): StatedOptimum {
  const absolutes = optimum.terms.multipliers?.absolutes?.map((u) => sense * u);
  return { ...optimum, x: optimum.x.slice(), terms: { multipliers: { absolutes } } };
}

function hintFromLast(last: StatedOptimum, model: Model): CostHint | undefined {
  const hint = hintFrom(last, model.problem);
  const known = last.terms.multipliers?.absolutes;
  return hint && known?.length === countRows(model.absolutes)
    ? { ...hint, absolutes: fromList(known) }
    : hint;
}

/** Solves the cases in order, under one deadline. Neighbours with the same matrices are prepared once. */
export function solveCases(
  cases: SolveSpec[],
  deadline: Deadline,
  answerNext: (series: StatedSeries, spec: SolveSpec, deadline: Deadline, traceRoom: number) => SolveAnswer,
): SolveAnswer[] {
  const series = new StatedSeries();
  const answers: SolveAnswer[] = [];
  const deadlineOf = ({ options }: SolveSpec): Deadline => {
    deadline.reporter?.beginCase(answers.length);
    return deadline.forPart(Math.min(options.timeLimitMs ?? Infinity, deadline.remainingMs()));
  };
  while (answers.length < cases.length) {
    const first = cases[answers.length];
    scoped(() => {
      let own = deadlineOf(first);
      series.prepareFor(first, own);
      for (let spec = first; ; own = deadlineOf(spec)) {
        answers.push(scoped(() => answerNext(series, spec, own, MAX_TRACE_NUMBERS / cases.length)));
        if (answers.length === cases.length || !series.isPreparedFor(cases[answers.length])) break;
        spec = cases[answers.length];
      }
    });
  }
  return answers;
}
