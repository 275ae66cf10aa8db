import { type Deadline, LimitReached } from '../deadline.js';
import { LimitError } from '../errors.js';

/** How a check is to be made. */
export interface Settings {
  readonly deadline: Deadline;
  /** 0 with `exact`. */
  readonly tolerance: number;
}

/** The budget that ran out. */
export class Spent {
  constructor(readonly budget: 'time' | 'memory' | 'size') {}
}

/** Runs work that may exhaust the time or the memory, which here is an outcome and not an error. */
export function attempt<Result>(work: () => Result): Result | Spent {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitReached) return new Spent('time');
    if (error instanceof LimitError) return new Spent('memory');
    throw error;
  }
}

/** A deadline after a share of the time that is left, so that one part of a check cannot starve the rest. */
export const shareOf = (deadline: Deadline, share: number, leastMs = 0): Deadline =>
  deadline.forPart(Math.max(leastMs, share * deadline.remainingMs()));
