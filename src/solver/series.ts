// Solves that follow one another: the cases of a batch, or the calls to a prepared problem.
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import type { SolveSpec } from '../model/spec.js';
import type { Optimum } from './claims/result.js';
import { hintFrom } from './hint-from.js';
import { prepare, type Prepared } from './prepare.js';
import { type Solved, solveSpec } from './solve.js';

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

  /** Call it when the scope of `prepareFor` has ended, and it is not called again. */
  forgetPrepared(): void {
    this.prepared = undefined;
  }

  get hasOptimum(): boolean {
    return this.last !== undefined;
  }

  isPreparedFor({ problem }: SolveSpec): boolean {
    return this.prepared?.serves(problem) ?? false;
  }

  solve(spec: SolveSpec, deadline: Deadline, traceRoom?: number): Solved {
    return scoped(() => {
      const hint = spec.hint ?? (this.last && hintFrom(this.last, spec.problem));
      const solved = this.solveAfresh({ ...spec, hint }, deadline, traceRoom);
      const { result } = solved;
      // The answer holds the same x, which is the caller's to change.
      if (result.status === 'optimal') this.last = { ...result, x: result.x.slice() };
      return solved;
    });
  }

  /** Begins at the spec's own hint, if any, and leaves no optimum behind. */
  solveAfresh(spec: SolveSpec, deadline: Deadline, traceRoom?: number): Solved {
    const shared = this.isPreparedFor(spec) ? this.prepared : undefined;
    return scoped(() => solveSpec(spec, deadline, shared, traceRoom));
  }
}
