import type { Reporter } from './progress.js';

/** Thrown from deep inside a computation that has used up its time or its iterations. `untilLimit` catches it. */
export class LimitReached extends Error {
  override readonly name = 'LimitReached';

  constructor(readonly status: 'time_limit' | 'iteration_limit') {
    super(status);
  }
}

/** Runs work for which reaching a limit is an outcome, and not an error. */
export function untilLimit<Result>(work: () => Result): Result | LimitReached {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitReached) return error;
    throw error;
  }
}

export class Deadline {
  private endsAt: number;

  constructor(
    limitMs: number,
    private readonly startedAt = performance.now(),
    /** Absent when nobody listens. */
    public reporter?: Reporter,
  ) {
    this.endsAt = startedAt + limitMs;
  }

  /** To the microsecond. */
  elapsedMs(): number {
    return Math.round(1000 * (performance.now() - this.startedAt)) / 1000;
  }

  remainingMs(): number {
    return this.endsAt - performance.now();
  }

  /** A deadline from now, for a part of the same call. */
  forPart(limitMs: number): Deadline {
    return new Deadline(limitMs, performance.now(), this.reporter);
  }

  /** Lets a factor that outlives one solve keep to the time of the next. */
  endWith(other: Deadline): this {
    this.endsAt = other.endsAt;
    this.reporter = other.reporter;
    return this;
  }

  check(): void {
    const now = performance.now();
    if (now > this.endsAt) throw new LimitReached('time_limit');
    this.reporter?.poll(now);
  }
}
