import type { Method, SolveOptions } from '../../schemas/solve.js';
import { type Deadline, LimitReached } from '../deadline.js';
import { type F64, scoped } from '../linalg/arena.js';
import { clip } from '../linalg/box.js';
import { copyOf } from '../linalg/vector.js';
import { toList } from '../model/present.js';
import type { Hint, Problem } from '../model/problem.js';
import type { Trace } from './active-set/trace.js';
import { judgeRay } from './certify/certificates.js';
import { feasibilityError, objectiveAt } from './certify/feasibility.js';
import { DEFAULT_TOLERANCE } from './tolerances.js';

/** Reading the clock costs as much as an iteration on a tiny problem, so those share a reading. */
const WORK_PER_CHECK = 4096;

/** The time and the iterations that one solve may use, shared by all its attempts. */
export class Budget {
  iterations = 0;
  private unchecked = 0;

  constructor(
    readonly deadline: Deadline,
    private readonly maxIterations = Infinity,
    /** Roughly the arithmetic in one iteration. */
    private readonly work = WORK_PER_CHECK,
  ) {}

  /** Counts one iteration. Throws LimitReached if there is no room for it. */
  spend(): void {
    if (this.iterations >= this.maxIterations) throw new LimitReached('iteration_limit');
    this.unchecked += this.work;
    if (this.unchecked >= WORK_PER_CHECK) {
      this.unchecked = 0;
      this.deadline.check();
    }
    this.iterations++;
    if (this.deadline.reporter) this.deadline.reporter.iterations++;
  }
}

/** The caller's options, with their defaults. */
export interface SolveSettings {
  readonly method: Method;
  readonly tolerance: number;
  readonly budget: Budget;
}

export const settingsOf = ({ n, m }: Problem, options: SolveOptions, deadline: Deadline): SolveSettings => ({
  method: options.method ?? 'auto',
  tolerance: options.tolerance ?? DEFAULT_TOLERANCE,
  budget: new Budget(deadline, options.maxIterations, n * (n + m)),
});

/** Which start ran, as `diagnostics.start` reports it. */
export type StartName = 'none' | 'hint' | 'dual' | 'pivoting' | 'phase-one' | 'interior';

/** One solve: what is asked, and what its attempts have to show if a limit stops them. */
export class SolveContext implements SolveSettings {
  readonly method: Method;
  readonly tolerance: number;
  readonly budget: Budget;
  start: StartName = 'none';
  trace: Trace | undefined;
  /** The largest uncertainty in the objective of any point that has all but met the KKT conditions. */
  uncertainty = 0;
  /** Whether rounding alone stands between the problem and its being unbounded. */
  hasDoubtfulRay = false;
  /** The best feasible point seen by a walk that did not finish, with Q there (minimised). */
  incumbent: { x: number[]; objective: number } | undefined;

  constructor(
    /** In the caller's units. */
    readonly problem: Problem,
    settings: SolveSettings,
    readonly hint?: Hint,
    /** How many numbers a trace may hold, if one is wanted. */
    readonly traceRoom?: number,
  ) {
    this.method = settings.method;
    this.tolerance = settings.tolerance;
    this.budget = settings.budget;
  }

  isFeasible(x: F64): boolean {
    return feasibilityError(this.problem, x, this.tolerance) <= this.tolerance;
  }

  provesUnbounded(direction: F64): boolean {
    const verdict = judgeRay(this.problem, direction, this.budget.deadline);
    this.hasDoubtfulRay ||= verdict === 'doubtful';
    return verdict === 'proved';
  }

  /** Keeps the point, moved within its bounds, if it is then feasible and the best so far. */
  updateIncumbent(point: F64): void {
    scoped(() => {
      const x = clip(copyOf(point), this.problem);
      const objective = objectiveAt(this.problem, x);
      const isBest = Number.isFinite(objective) && objective < (this.incumbent?.objective ?? Infinity);
      if (isBest && this.isFeasible(x)) this.incumbent = { x: toList(x), objective };
    });
  }
}
