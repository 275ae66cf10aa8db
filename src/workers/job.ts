// From a body's bytes to an answer's text: the whole of one request's work, wherever it runs.
import { LimitError, RequestError } from '../errors.js';
import { parseBody } from '../formats/body.js';
import { isOnePiece, writeJson } from '../formats/json/write.js';
import { TextSink } from '../formats/text.js';
import { borrowing } from '../heap.js';
import type { Caps, Limits } from '../limits.js';
import { room, scoped } from '../linalg/arena.js';
import { OPERATIONS, type OperationName, type Summary } from './operations.js';
import { askedTimeMs, warnOfCap } from './time-limit.js';

export interface Job {
  operation: OperationName;
  body: Uint8Array;
  contentType?: string;
  contentEncoding?: string;
  query?: Record<string, string | string[]>;
  /** Whether its worker is to send progress. */
  isWatched?: boolean;
}

export interface JobLimits extends Caps {
  /** After decompression. */
  maxBodyBytes: number;
  /** The cap that callers are told of, where `maxTimeMs` is only a first try's share of it. */
  statedTimeMs?: number;
}

/** A long answer comes as pieces of UTF-8. */
export type AnswerText = string | Uint8Array[];

export type Outcome =
  | ({ kind: 'answer'; json: AnswerText } & Summary)
  | { kind: 'invalid' | 'over_limit'; error: { code: string; message: string; path?: string } }
  | { kind: 'fault'; errorName: string };

/** What is learnt of a job's length as it runs: more bytes to read or write than were sent, or a shorter time limit. */
export interface Extent {
  bytes?: number;
  timeLimitMs?: number;
}

export interface JobOptions extends Pick<Limits, 'onProgress'> {
  onExtent?: (extent: Extent) => void;
  /** Writes the answer's text, if that is not to be plain JSON. */
  format?: typeof writeJson;
}

function serialise(answer: object, { onExtent, format = writeJson }: JobOptions): AnswerText {
  if (format === writeJson && isOnePiece(answer)) return JSON.stringify(answer);
  // Writing cannot be cut short, and only the memory limit bounds it.
  onExtent?.({ bytes: room() });
  const sink = new TextSink();
  format(answer, sink.write);
  return sink.end();
}

/** Throws what the library throws. One memory limit covers it all, from decompression to the answer's text. */
export function answerJob(
  job: Job,
  { maxBodyBytes, maxTimeMs, maxMemoryMb, statedTimeMs = maxTimeMs }: JobLimits,
  { onExtent, onProgress, format }: JobOptions = {},
): Extract<Outcome, { kind: 'answer' }> {
  const { operation, body, contentType, contentEncoding, query } = job;
  const onUnpacked = (bytes: number): void => {
    if (bytes > body.length) onExtent?.({ bytes: bytes - body.length });
  };
  return scoped(() => {
    const request = parseBody(body, {
      contentType,
      contentEncoding,
      query,
      maxBytes: maxBodyBytes,
      onUnpacked,
    });
    const timeLimitMs = askedTimeMs(request);
    if (timeLimitMs !== undefined && timeLimitMs < maxTimeMs) onExtent?.({ timeLimitMs });
    const { answer, summary } = borrowing(() =>
      OPERATIONS[operation].perform(request, { maxTimeMs, maxMemoryMb, onProgress }),
    );
    warnOfCap(request, answer, statedTimeMs);
    return { kind: 'answer', json: serialise(answer, { onExtent, format }), ...summary };
  }, maxMemoryMb);
}

/** Never throws: an error comes back as plain data, which can cross between threads. */
export function runJob(job: Job, limits: JobLimits, options?: JobOptions): Outcome {
  try {
    return answerJob(job, limits, options);
  } catch (error) {
    if (!(error instanceof RequestError)) return { kind: 'fault', errorName: (error as Error).name };
    const { code, message, path } = error;
    return { kind: error instanceof LimitError ? 'over_limit' : 'invalid', error: { code, message, path } };
  }
}

/**
 * Whether a kernel ran outside its memory. It may have written to the wrong places on its way there, so this
 * thread's arena is not to be trusted again.
 */
export const hasTrapped = (outcome: Outcome): boolean =>
  outcome.kind === 'fault' && outcome.errorName === 'RuntimeError';
