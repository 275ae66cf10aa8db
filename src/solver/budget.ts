import type { Deadline } from '../deadline.js';

export class IterationsSpent extends Error {
  override readonly name = 'IterationsSpent';
}

/** Reading the clock costs as much as an iteration on a tiny problem, so those share a reading. */
const WORK_PER_CHECK = 4096;

/** The time and the iterations that one solve may use, shared by its starts and its walk. */
export class Budget {
  iterations = 0;
  private unchecked = 0;

  constructor(
    readonly deadline: Deadline,
    private readonly maxIterations = Infinity,
    /** Roughly the arithmetic in one iteration. */
    private readonly work = WORK_PER_CHECK,
  ) {}

  /** Counts one iteration. Throws IterationsSpent or TimeUp if there is no room for it. */
  spend(): void {
    if (this.iterations >= this.maxIterations) throw new IterationsSpent('The iteration limit is reached.');
    this.unchecked += this.work;
    if (this.unchecked >= WORK_PER_CHECK) {
      this.unchecked = 0;
      this.deadline.check();
    }
    this.iterations++;
  }
}
