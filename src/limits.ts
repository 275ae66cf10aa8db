import { Deadline } from './deadline.js';

/** Caps that the host puts on one call, whatever the request asks for. */
export interface Limits {
  /** The longest time limit that a request may have, and its default. */
  maxTimeMs?: number;
  /** Working memory for one call. */
  maxMemoryMb?: number;
}

export const DEFAULT_LIMITS: Required<Limits> = { maxTimeMs: 60_000, maxMemoryMb: 2048 };

/** The deadline of a call that began at `startedAt` and asks for `timeLimitMs`. */
export function deadlineOf(
  timeLimitMs: number | undefined,
  limits: Limits | undefined,
  startedAt: number,
): Deadline {
  return new Deadline(
    Math.min(timeLimitMs ?? Infinity, limits?.maxTimeMs ?? DEFAULT_LIMITS.maxTimeMs),
    startedAt,
  );
}
