import type { Deadline } from '../deadline.js';

export class IterationsSpent extends Error {
  override readonly name = 'IterationsSpent';
}

/** The time and the iterations that one solve may use, shared by its starts and its walk. */
export class Budget {
  iterations = 0;

  constructor(
    readonly deadline: Deadline,
    private readonly maxIterations = Infinity,
  ) {}

  /** Counts one iteration. Throws IterationsSpent or TimeUp if there is no room for it. */
  spend(): void {
    if (this.iterations >= this.maxIterations) throw new IterationsSpent('The iteration limit is reached.');
    this.deadline.check();
    this.iterations++;
  }
}
