/** Thrown from deep inside a computation whose time is up; the operation that set the deadline catches it. */
export class TimeUp extends Error {
  override readonly name = 'TimeUp';
}

export class Deadline {
  private readonly endsAt: number;

  constructor(
    limitMs: number,
    private readonly startedAt = performance.now(),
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

  check(): void {
    if (performance.now() > this.endsAt) throw new TimeUp('The time limit has passed.');
  }
}
