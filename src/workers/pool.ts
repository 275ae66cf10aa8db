import { EventEmitter } from 'node:events';
import { Piscina } from 'piscina';
import type { Progress } from '../../schemas/progress.js';
import type { Extent, Job, JobLimits, Outcome } from './job.js';

/** When a job's worker is ended. Reading a problem and checking its answer cannot be cut short, so they get time. */
export const hardStopMs = ({ timeLimitMs, bytes }: Required<Extent>): number =>
  1.1 * timeLimitMs + 5000 + bytes / 4096;
/** Replacing a worker costs more than letting a short job end, so one that nobody awaits gets this long. */
const ABANDONED_MS = 100;
/**
 * A job counts its heap against the memory limit and is refused there. V8's own limit is only for what grows
 * uncounted, and has this much more for code and small things, so that no large allocation meets it.
 */
const SPARE_HEAP_MB = 112;
/** The solver's arrays are in the arena, so V8's larger default would only creep up to 48 MB to no purpose. */
const YOUNG_HEAP_MB = 12;

export type StopReason = 'hard_stop' | 'abandoned' | 'out_of_memory' | 'crash';

/** A job that ended with the loss of its worker, or that was abandoned before it had one. */
export class Stopped extends Error {
  override readonly name = 'Stopped';

  constructor(
    readonly reason: StopReason,
    options?: ErrorOptions,
  ) {
    super(`The job was stopped: ${reason}.`, options);
  }
}

/** What a worker is sent, and what it says of the job as it reads it and works on it. */
export interface Task {
  id: number;
  job: Job;
}
export interface Notice extends Extent {
  id: number;
  progress?: Progress;
}

export interface PoolOptions {
  workers: number;
  maxQueue: number;
  limits: JobLimits;
  onWorkerLost(reason: StopReason): void;
  /** The module that the workers run. */
  workerUrl?: URL;
}

/** A job's place in the pool. Piscina takes it as the abort signal, at far less cost than an AbortController. */
export class Ticket extends EventEmitter {
  readonly outcome: Promise<Outcome>;
  /** The body's length, which the body itself forgets on moving to a worker. */
  readonly bytes: number;
  resolve!: (outcome: Outcome) => void;
  reject!: (error: Stopped) => void;
  timer?: NodeJS.Timeout;
  stopReason?: StopReason;
  onProgress?: (progress: Progress) => void;
  startedAt = 0;
  /** What the hard stop allows for. */
  readonly extent: Required<Extent>;

  constructor(
    readonly task: Task,
    timeLimitMs: number,
  ) {
    super();
    this.bytes = task.job.body.length;
    this.extent = { bytes: this.bytes, timeLimitMs };
    this.outcome = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
  }

  stopAfter(delayMs: number, reason: StopReason): void {
    clearTimeout(this.timer);
    this.stopReason = reason;
    this.timer = setTimeout(() => this.emit('abort'), delayMs);
  }
}

/** Worker threads behind a queue. The queue is kept here so that a job's clock starts when the job does. */
export class Pool {
  waitingBytes = 0;
  private readonly waiting = new Set<Ticket>();
  private readonly running = new Map<number, Ticket>();
  private readonly threads: Piscina<Task | undefined, Outcome>;
  private lastId = 0;

  constructor(private readonly options: PoolOptions) {
    const { workers, limits, workerUrl = new URL('worker.js', import.meta.url) } = options;
    this.threads = new Piscina({
      filename: workerUrl.href,
      minThreads: workers,
      maxThreads: workers,
      idleTimeout: Infinity,
      // A worker that waits in its event loop lets V8 finish collections and shrink the heap between jobs.
      atomics: 'disabled',
      recordTiming: false,
      workerData: limits,
      resourceLimits: {
        maxYoungGenerationSizeMb: YOUNG_HEAP_MB,
        maxOldGenerationSizeMb: limits.maxMemoryMb + SPARE_HEAP_MB,
      },
    });
    this.threads.on('message', (notice: Notice) => this.hear(notice));
    this.threads.on('error', () => options.onWorkerLost('crash'));
  }

  get waitingCount(): number {
    return this.waiting.size;
  }

  get busyCount(): number {
    return this.running.size;
  }

  get full(): boolean {
    return this.running.size + this.waiting.size >= this.options.workers + this.options.maxQueue;
  }

  /** Resolves once the workers have loaded, and rejects if they cannot. */
  async start(): Promise<void> {
    const ping = () => this.threads.run(undefined, { name: 'ping' });
    await Promise.all(Array.from({ length: this.options.workers }, ping));
  }

  /** Takes over the job's body, which must have its buffer to itself. */
  submit(job: Job): Ticket {
    const ticket = new Ticket({ id: ++this.lastId, job }, this.options.limits.maxTimeMs);
    if (this.running.size < this.options.workers) {
      void this.run(ticket);
    } else {
      this.waiting.add(ticket);
      this.waitingBytes += ticket.bytes;
    }
    return ticket;
  }

  /** Frees the place or the worker of a job whose answer nobody awaits. */
  abandon(ticket: Ticket): void {
    if (this.leaveQueue(ticket)) ticket.reject(new Stopped('abandoned'));
    else if (this.running.has(ticket.task.id)) ticket.stopAfter(ABANDONED_MS, 'abandoned');
  }

  /** Turns away the jobs that have not begun. */
  clearQueue(): void {
    for (const ticket of this.waiting) this.abandon(ticket);
  }

  async close(): Promise<void> {
    this.clearQueue();
    for (const ticket of this.running.values()) ticket.stopReason = 'abandoned';
    await this.threads.destroy();
  }

  private leaveQueue(ticket: Ticket): boolean {
    if (!this.waiting.delete(ticket)) return false;
    this.waitingBytes -= ticket.bytes;
    return true;
  }

  private async run(ticket: Ticket): Promise<void> {
    const { task } = ticket;
    this.running.set(task.id, ticket);
    ticket.startedAt = performance.now();
    ticket.stopAfter(hardStopMs(ticket.extent), 'hard_stop');
    try {
      // Piscina's type for this list resolves to something else under Node's types.
      const transferList = [task.job.body.buffer] as never;
      ticket.resolve(await this.threads.run(task, { signal: ticket, transferList }));
    } catch (cause) {
      const reason = reasonOf(cause as NodeJS.ErrnoException, ticket);
      this.options.onWorkerLost(reason);
      ticket.reject(new Stopped(reason, { cause }));
    }
    clearTimeout(ticket.timer);
    this.running.delete(task.id);
    const [next] = this.waiting;
    if (next !== undefined && this.leaveQueue(next)) void this.run(next);
  }

  private hear({ id, progress, bytes = 0, timeLimitMs }: Notice): void {
    const ticket = this.running.get(id);
    if (ticket?.stopReason !== 'hard_stop') return;
    if (progress) return ticket.onProgress?.(progress);
    ticket.extent.bytes += bytes;
    ticket.extent.timeLimitMs = timeLimitMs ?? ticket.extent.timeLimitMs;
    const stopsAt = ticket.startedAt + hardStopMs(ticket.extent);
    ticket.stopAfter(Math.max(0, stopsAt - performance.now()), 'hard_stop');
  }
}

function reasonOf(error: NodeJS.ErrnoException, { stopReason }: Ticket): StopReason {
  if (stopReason === 'abandoned') return 'abandoned';
  if (error.name === 'AbortError') return 'hard_stop';
  return error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'out_of_memory' : 'crash';
}
