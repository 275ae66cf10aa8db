// Solves that follow one another: the cases of a batch, or the calls to a prepared problem.
import type { SolveAnswer } from '../../schemas/solve.js';
import { Deadline, LimitReached, untilLimit } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import type { Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { MAX_TRACE_NUMBERS } from './active-set/trace.js';
import type { Optimum } from './claims/result.js';
import { hintFrom } from './hint-from.js';
import { prepare, type Prepared } from './prepare.js';
import { solveSpec } from './solve.js';

/** Each solve begins at the last optimum, and those with the prepared D and A share its scaling and factor. */
export class Series {
  private prepared: Prepared | undefined;
  /** A solve that finds none leaves the one before it here, so it cannot spoil the next. */
  private last: Optimum | undefined;

  /** Prepares for the matrices of `spec`, time allowing. That lasts as long as the present arena scope. */
  prepareFor({ problem, options }: SolveSpec, deadline: Deadline): void {
    const prepared = untilLimit(() => prepare(problem, options.method ?? 'auto', deadline));
    this.prepared = prepared instanceof LimitReached ? undefined : prepared;
  }

  get hasOptimum(): boolean {
    return this.last !== undefined;
  }

  isPreparedFor(problem: Problem): boolean {
    return this.prepared?.serves(problem) ?? false;
  }

  solve(spec: SolveSpec, deadline: Deadline, traceRoom?: number): SolveAnswer {
    return scoped(() => {
      const { problem } = spec;
      const hint = spec.hint ?? (this.last && hintFrom(this.last, problem));
      const shared = this.isPreparedFor(problem) ? this.prepared : undefined;
      const { result, answer } = solveSpec({ ...spec, hint }, deadline, shared, traceRoom);
      // The answer holds the same x, which is the caller's to change.
      if (result.status === 'optimal') this.last = { ...result, x: result.x.slice() };
      return answer;
    });
  }
}

/** Solves the cases in order, under one deadline. Neighbours with the same D and A are prepared once. */
export function solveCases(cases: SolveSpec[], deadline: Deadline): SolveAnswer[] {
  const series = new Series();
  const answers: SolveAnswer[] = [];
  const deadlineOf = ({ options }: SolveSpec): Deadline =>
    new Deadline(Math.min(options.timeLimitMs ?? Infinity, deadline.remainingMs()));
  while (answers.length < cases.length) {
    const first = cases[answers.length];
    scoped(() => {
      let own = deadlineOf(first);
      series.prepareFor(first, own);
      for (let spec = first; ; own = deadlineOf(spec)) {
        answers.push(series.solve(spec, own, MAX_TRACE_NUMBERS / cases.length));
        if (answers.length === cases.length || !series.isPreparedFor(cases[answers.length].problem)) break;
        spec = cases[answers.length];
      }
    });
  }
  return answers;
}
