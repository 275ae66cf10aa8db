import { Deadline } from './deadline.js';
import { RequestError } from './errors.js';

/** Caps that the host puts on one call, whatever the request asks for. */
export interface Limits {
  /** The longest time limit that a request may have, and its default. */
  maxTimeMs?: number;
  /** Working memory for one call. */
  maxMemoryMb?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = { maxTimeMs: 60_000, maxMemoryMb: 2048 };

/** An option passed as a limit would otherwise do nothing, silently. */
function refuseUnknown(limits: Limits): void {
  for (const key in limits) {
    if (key in DEFAULT_LIMITS) continue;
    const message = `The second argument takes maxTimeMs and maxMemoryMb, not ${key}. Options go in the request's "options".`;
    throw new RequestError('unknown_field', message);
  }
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
  );
}
