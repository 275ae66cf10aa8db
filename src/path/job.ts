import type { Warning } from '../../schemas/shapes.js';
import type { Method } from '../../schemas/solve.js';
import type { Hint, Problem } from '../model/problem.js';
import type { Budget } from '../solver/budget.js';
import type { Analysis } from '../solver/routes/choose.js';
import { type StartName, Task } from '../solver/task.js';
import type { Family } from './family.js';

/** An optimum at one t, in the caller's units. */
export interface Start {
  t: number;
  x: Float64Array;
  u: Float64Array;
}

/** One path: what is asked, and what its solves and its walk share. */
export class Job {
  start: StartName = 'none';

  constructor(
    /** In the caller's units. */
    readonly family: Family,
    readonly analysis: Analysis,
    readonly method: Method,
    readonly tolerance: number,
    readonly budget: Budget,
    readonly warnings: Warning[],
  ) {}

  taskFor(problem: Problem, hint?: Hint): Task {
    return new Task(problem, hint, this.method, this.tolerance, this.budget, undefined, this.warnings);
  }
}
