import type { Progress } from '../schemas/progress.js';
import { Deadline } from './deadline.js';
import { RequestError } from './errors.js';
import { Reporter } from './progress.js';

/** Caps that the host puts on one call, whatever the request asks for. */
export interface Limits {
  /** The longest time limit that a request may have, and its default. */
  maxTimeMs?: number;
  /** Working memory for one call. */
  maxMemoryMb?: number;
  /** Called a few times a second during long work. What it throws ends the call. */
  onProgress?: (progress: Progress) => void;
}

export type Caps = Required<Omit<Limits, 'onProgress'>>;

export const DEFAULT_LIMITS: Caps = { maxTimeMs: 60_000, maxMemoryMb: 2048 };

/** An option passed as a limit would otherwise do nothing, silently. */
function refuseUnknown(limits: Limits): void {
  for (const key in limits) {
    if (key in DEFAULT_LIMITS || key === 'onProgress') continue;
    const message = `The second argument takes maxTimeMs, maxMemoryMb and onProgress, not ${key}. Options go in the request's "options".`;
    throw new RequestError('unknown_field', message);
  }
  if (limits.onProgress && typeof limits.onProgress !== 'function')
    throw new RequestError('invalid_value', 'onProgress must be a function, or left out.');
}

/** The deadline of a call that began at `startedAt` and asks for `timeLimitMs`. */
export function deadlineOf(
  timeLimitMs: number | undefined,
  limits: Limits | undefined,
  startedAt: number,
): Deadline {
  if (limits) refuseUnknown(limits);
  return new Deadline(
    Math.min(timeLimitMs ?? Infinity, limits?.maxTimeMs ?? DEFAULT_LIMITS.maxTimeMs),
    startedAt,
    limits?.onProgress ? new Reporter(limits.onProgress, startedAt) : undefined,
  );
}
