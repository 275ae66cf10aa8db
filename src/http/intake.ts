import type { IncomingMessage } from 'node:http';
import type { Pool } from '../workers/pool.js';
import { bodyTooLarge, QUEUE_FULL, SHUTTING_DOWN, type Refusal } from './errors.js';
import type { Settings } from './settings.js';

/** The first buffer for a body whose length is not declared. */
const FIRST_CAPACITY = 16 * 1024;

/** Decides which work the server takes, gathers its bodies, and knows when the last of it is answered. */
export class Intake {
  draining = false;
  /** Only bytes that have arrived count, so that an upload which stalls cannot keep others out. */
  private arrivingBytes = 0;
  private unanswered = 0;
  private onIdle?: () => void;
  private isOutOfTime = false;

  constructor(
    private readonly pool: Pool,
    private readonly settings: Settings,
  ) {}

  get queuedBytes(): number {
    return this.arrivingBytes + this.pool.waitingBytes;
  }

  /** Why a body of this length would be refused now, if it would. */
  obstacle(length: number): Refusal | undefined {
    const { limits, maxQueueBytes } = this.settings;
    if (length > limits.maxBodyBytes) return bodyTooLarge(limits.maxBodyBytes);
    if (this.draining) return SHUTTING_DOWN;
    return this.pool.full || this.queuedBytes + length > maxQueueBytes ? QUEUE_FULL : undefined;
  }

  accept(): void {
    this.unanswered++;
  }

  /** Call once for each `accept`, when the reply has gone or the client has. */
  release(): void {
    if (--this.unanswered === 0) this.onIdle?.();
  }

  /** Takes no more work, and resolves when all that was accepted is answered. */
  async drain(): Promise<void> {
    this.draining = true;
    const { drainTimeoutMs } = this.settings;
    const timer =
      drainTimeoutMs === undefined ? undefined : setTimeout(() => this.beginNoMore(), drainTimeoutMs);
    if (this.unanswered > 0) await new Promise<void>((resolve) => (this.onIdle = resolve));
    clearTimeout(timer);
  }

  /** Refuses what is waiting or still arriving, so that its clients can go elsewhere before the process is killed. */
  private beginNoMore(): void {
    this.isOutOfTime = true;
    this.pool.clearQueue();
  }

  /** Copies a body into one buffer that a worker can take over. If the client hangs up, `done` is not called. */
  gather(request: IncomingMessage, declared: number, done: (body: Uint8Array | Refusal) => void): void {
    const { limits, maxQueueBytes } = this.settings;
    let buffer: Buffer | undefined;
    let length = 0;

    const finish = (result?: Uint8Array | Refusal): void => {
      this.arrivingBytes -= length;
      request.off('data', onData).off('end', onEnd).off('close', finish);
      if (result !== undefined) done(result);
    };
    const onData = (chunk: Buffer): void => {
      const needed = length + chunk.length;
      if (needed > limits.maxBodyBytes) return finish(bodyTooLarge(limits.maxBodyBytes));
      if (this.queuedBytes + chunk.length > maxQueueBytes) return finish(QUEUE_FULL);
      if (buffer === undefined || needed > buffer.length) {
        const guess = Math.min(limits.maxBodyBytes, Math.max(FIRST_CAPACITY, 2 * needed));
        const larger = Buffer.allocUnsafeSlow(declared || guess);
        buffer?.copy(larger, 0, 0, length);
        buffer = larger;
      }
      buffer.set(chunk, length);
      length = needed;
      this.arrivingBytes += chunk.length;
    };
    const onEnd = (): void => {
      if (this.isOutOfTime) finish(SHUTTING_DOWN);
      else if (this.pool.full) finish(QUEUE_FULL);
      else finish(buffer?.length === length ? buffer : (buffer?.subarray(0, length) ?? new Uint8Array()));
    };
    request.on('data', onData).on('end', onEnd).on('close', finish);
  }
}
