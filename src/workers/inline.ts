// Handing a tiny problem to a worker costs more than solving it, so the main thread tries it first. A tiny body
// can still be a long job, so the try is strictly rationed, and any doubt sends the job to the pool.
import { hasTrapped, runJob, type Job, type JobLimits, type Outcome } from './job.js';

const ALLOWANCE: JobLimits = { maxBodyBytes: 16 * 1024, maxTimeMs: 5, maxMemoryMb: 4 };
/** Once one turn of the event loop has spent this long on tries, the rest of its jobs go to the pool. */
const TURN_MS = 5;

export class InlineRunner {
  private readonly limits: JobLimits;
  private spentMs = 0;
  /** The main thread cannot be replaced as a worker can, so after a trap it solves no more. */
  private isFit = true;
  private readonly startTurn = (): void => void (this.spentMs = 0);

  constructor(host: JobLimits) {
    this.limits = {
      maxBodyBytes: Math.min(host.maxBodyBytes, ALLOWANCE.maxBodyBytes),
      maxTimeMs: Math.min(host.maxTimeMs, ALLOWANCE.maxTimeMs),
      maxMemoryMb: Math.min(host.maxMemoryMb, ALLOWANCE.maxMemoryMb),
      statedTimeMs: host.maxTimeMs,
    };
  }

  /** The job's outcome, or undefined if it is for the pool. */
  attempt(job: Job): Outcome | undefined {
    if (job.operation !== 'solve' || job.body.length > this.limits.maxBodyBytes) return undefined;
    // Brotli may fill a window of 16 MB before any limit on its output applies.
    if (job.contentEncoding !== undefined || this.spentMs > TURN_MS || !this.isFit) return undefined;
    if (this.spentMs === 0) setImmediate(this.startTurn);
    const startedAt = performance.now();
    const outcome = runJob(job, this.limits);
    const tookMs = performance.now() - startedAt;
    this.spentMs += tookMs;
    this.isFit = !hasTrapped(outcome);
    // Anything but an optimum found in time may have been shaped by the allowance.
    const trusted = outcome.kind === 'answer' && outcome.status === 'optimal';
    return trusted && tookMs < this.limits.maxTimeMs ? outcome : undefined;
  }
}
