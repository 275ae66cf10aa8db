// From a body's bytes to an answer's text: the whole of one request's work, wherever it runs.
import { LimitError, RequestError } from '../errors.js';
import { parseBody } from '../formats/body.js';
import type { Limits } from '../limits.js';
import { scoped } from '../linalg/arena.js';
import { OPERATIONS, type OperationName, type Summary } from './operations.js';

export interface Job {
  operation: OperationName;
  body: Uint8Array;
  contentType?: string;
  contentEncoding?: string;
  query?: Record<string, string | string[]>;
}

export interface JobLimits extends Required<Limits> {
  /** After decompression. */
  maxBodyBytes: number;
}

export type Outcome<Json = string> =
  | ({ kind: 'answer'; json: Json } & Summary)
  | { kind: 'invalid' | 'over_limit'; error: { code: string; message: string; path?: string } }
  | { kind: 'fault'; errorName: string };

/** Throws what the library throws. `onTimeLimit` hears of a limit in the request that is below the host's. */
export function answerJob(
  job: Job,
  { maxBodyBytes, maxTimeMs, maxMemoryMb }: JobLimits,
  onTimeLimit?: (timeLimitMs: number) => void,
): { answer: object; summary: Summary } {
  const { operation, body, contentType, contentEncoding, query } = job;
  return scoped(() => {
    const request = parseBody(body, { contentType, contentEncoding, query, maxBytes: maxBodyBytes });
    const asked = (request as { options?: { timeLimitMs?: unknown } } | null)?.options?.timeLimitMs;
    if (typeof asked === 'number' && asked >= 0 && asked < maxTimeMs) onTimeLimit?.(asked);
    return OPERATIONS[operation].perform(request, { maxTimeMs, maxMemoryMb });
  }, maxMemoryMb);
}

/** Never throws: an error comes back as plain data, which can cross between threads. */
export function runJob(job: Job, limits: JobLimits, onTimeLimit?: (timeLimitMs: number) => void): Outcome {
  try {
    const { answer, summary } = answerJob(job, limits, onTimeLimit);
    return { kind: 'answer', json: JSON.stringify(answer), ...summary };
  } catch (error) {
    if (!(error instanceof RequestError)) return { kind: 'fault', errorName: (error as Error).name };
    const { code, message, path } = error;
    return { kind: error instanceof LimitError ? 'over_limit' : 'invalid', error: { code, message, path } };
  }
}
