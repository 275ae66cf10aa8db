import type { Progress } from '../schemas/progress.js';

/** Shorter work is never reported. */
const INTERVAL_MS = 250;

export type Figures = Omit<Progress, 'timeMs' | 'iterations' | 'case'>;

/** Tells a listener how one call is going, whenever the work looks at the clock and a report is due. */
export class Reporter {
  iterations = 0;
  private case: number | undefined;
  private latest: Figures = {};
  private overview: (() => Figures) | undefined;
  private dueAt: number;

  constructor(
    private readonly listener: (progress: Progress) => void,
    private readonly startedAt: number,
  ) {
    this.dueAt = startedAt + INTERVAL_MS;
  }

  beginCase(index: number): void {
    [this.case, this.latest, this.overview] = [index, {}, undefined];
  }

  /** Where a solve stands after its last step. */
  note(figures: Figures): void {
    this.latest = figures;
  }

  /** For work that is made of many solves, whose own figures would say little. */
  follow(overview: () => Figures): void {
    this.overview = overview;
  }

  poll(now: number): void {
    if (now < this.dueAt) return;
    this.listener({
      timeMs: Math.round(now - this.startedAt),
      iterations: this.iterations,
      ...(this.case !== undefined && { case: this.case }),
      ...(this.overview?.() ?? this.latest),
    });
    // Counted from its return, so that a slow listener still leaves time for the work.
    this.dueAt = performance.now() + INTERVAL_MS;
  }
}
