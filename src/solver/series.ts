// Solves that follow one another: the cases of a batch, or the calls to a prepared problem.
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { f64, i8, scoped } from '../linalg/arena.js';
import { type Hint, limitAt, type Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import type { Optimum } from './claims/result.js';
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

/** An optimum of another problem of the same size, without the limits that this one lacks. */
export function hintFrom(optimum: Optimum, problem: Problem): Hint | undefined {
  const { n, m } = problem;
  if (optimum.x.length !== n || optimum.u.length !== m + n) return undefined;
  const [x, u, sides] = [f64(n), f64(m + n), i8(m + n)];
  for (let j = 0; j < n; j++) x[j] = optimum.x[j];
  for (let k = 0; k < m + n; k++) {
    const side = optimum.sides[k];
    if (side === 0 || !Number.isFinite(limitAt(problem, k, side))) continue;
    sides[k] = side;
    u[k] = optimum.u[k];
  }
  return { x, u, sides };
}
