import type { Warning } from '../../schemas/shapes.js';
import type { Method } from '../../schemas/solve.js';
import { type F64, scoped } from '../linalg/arena.js';
import { clip } from '../linalg/box.js';
import { copyOf } from '../linalg/vector.js';
import { toList } from '../model/present.js';
import type { Hint, Problem } from '../model/problem.js';
import type { Budget } from './budget.js';
import { measureFeasibility } from './certify/optimum.js';
import type { Trace } from './active-set/trace.js';

/** How the first plan was found, as `diagnostics.start` reports it. */
export type StartName = 'none' | 'hint' | 'dual' | 'pivoting' | 'phase-one' | 'interior';

/** One solve: what is asked, and what its routes have to show so far. */
export class SolveContext {
  start: StartName = 'none';
  /** Every route has failed once, so each should now do things differently. */
  isRetry = false;
  trace: Trace | undefined;
  /** The best plan seen by a walk that did not finish, with Q there (minimised). */
  incumbent: { x: number[]; objective: number } | undefined;

  constructor(
    /** In the caller's units. */
    readonly problem: Problem,
    public hint: Hint | undefined,
    readonly method: Method,
    readonly tolerance: number,
    readonly budget: Budget,
    /** How many numbers a trace may hold, if one is wanted. */
    readonly traceRoom: number | undefined,
    /** The answer's. */
    readonly warnings: Warning[],
  ) {}

  /** Whatever went wrong may have been the hint's doing. */
  startAfresh(): void {
    if (this.hint?.x) this.updateIncumbent(this.hint.x);
    this.hint = undefined;
    this.isRetry = true;
  }

  /** Keeps x, moved within its bounds, if it is then a plan and the best so far. */
  updateIncumbent(point: F64): void {
    scoped(() => {
      const x = clip(copyOf(point), this.problem);
      const { error, objective } = measureFeasibility(this.problem, x);
      if (
        error <= this.tolerance &&
        Number.isFinite(objective) &&
        objective < (this.incumbent?.objective ?? Infinity)
      ) {
        this.incumbent = { x: toList(x), objective };
      }
    });
  }
}
