import { collectDefaultMetrics, Counter, exponentialBuckets, Gauge, Histogram, Registry } from 'prom-client';

const SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60];

export class Metrics {
  readonly registry = new Registry();

  readonly latency = new Histogram({
    name: 'facewalk_request_duration_seconds',
    help: "Time from a request's headers to the end of its reply.",
    labelNames: ['route', 'code'],
    buckets: SECONDS,
    registers: [this.registry],
  });

  readonly outcomes = new Counter({
    name: 'facewalk_outcomes_total',
    help: "Requests by their answer's status or their error's code.",
    labelNames: ['route', 'outcome'],
    registers: [this.registry],
  });

  readonly iterations = new Histogram({
    name: 'facewalk_iterations',
    help: 'Iterations that an answer took.',
    labelNames: ['route'],
    buckets: exponentialBuckets(1, 4, 10),
    registers: [this.registry],
  });

  readonly workersLost = new Counter({
    name: 'facewalk_workers_replaced_total',
    help: 'Workers that were ended or died, and were replaced.',
    labelNames: ['reason'],
    registers: [this.registry],
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  /** Adds a gauge that is read at each scrape. */
  watch(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: [this.registry],
      collect() {
        this.set(read());
      },
    });
  }
}
