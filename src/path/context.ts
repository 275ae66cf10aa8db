import type { Warning } from '../../schemas/shapes.js';
import type { Method } from '../../schemas/solve.js';
import type { F64 } from '../linalg/arena.js';
import type { Hint, Problem } from '../model/problem.js';
import type { Budget } from '../solver/budget.js';
import type { Analysis } from '../solver/strategy.js';
import { type StartName, SolveContext } from '../solver/context.js';
import type { Family } from './family.js';

/** An optimum at one t, in the caller's units. */
export interface KnownOptimum {
  t: number;
  x: F64;
  u: F64;
}

/** One path: what is asked, and what its solves and its walk share. */
export class PathContext {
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

  taskFor(problem: Problem, hint?: Hint): SolveContext {
    return new SolveContext(
      problem,
      hint,
      this.method,
      this.tolerance,
      this.budget,
      undefined,
      this.warnings,
    );
  }
}
