import type { SolveOptions } from '../../schemas/solve.js';
import { type Deadline, LimitReached } from '../deadline.js';
import type { Problem } from '../model/problem.js';
import { Budget } from '../solver/index.js';

/** A pivot passes over every constraint about this often. */
const PASSES = 8;

/** What one solve may use, and has used, over all its searches. */
export class Effort {
  nodes = 0;
  readonly budget: Budget;

  constructor(
    { n, m }: Problem,
    private readonly options: SolveOptions,
    readonly deadline: Deadline,
  ) {
    this.budget = new Budget(deadline, options.maxIterations, PASSES * (n + m));
  }

  /** Throws LimitReached if there is no room for another. */
  spendNode(): void {
    if (this.nodes >= (this.options.maxNodes ?? Infinity)) throw new LimitReached('iteration_limit');
    this.nodes++;
    this.deadline.check();
  }
}
