import { createReadStream } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { LimitError, RequestError } from '../errors.js';
import { MOST_BODY_BYTES, readLimits } from '../http/settings.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { answerJob } from '../workers/job.js';
import type { FileCommand } from './arguments.js';
import { exitCodeOf } from './exit-codes.js';

/** Prints the answer to one file, and returns the exit code. */
export async function runOnFile({ operation, file, query, pretty }: FileCommand): Promise<number> {
  // There are no other users to protect here, so the flag may raise the time limit as well as lower it.
  const maxTimeMs = Math.max(DEFAULT_LIMITS.maxTimeMs, Number(query.timeLimitMs) || 0);
  const limits = readLimits(process.env, { ...DEFAULT_LIMITS, maxTimeMs, maxBodyBytes: MOST_BODY_BYTES });
  const body = await readBytes(file, limits.maxBodyBytes);
  const contentType = /\.[mq]ps(\.gz)?$/i.test(file) ? 'text/x-mps' : undefined;
  const { answer, summary } = answerJob({ operation, body, contentType, query }, limits);
  process.stdout.write(`${pretty || process.stdout.isTTY ? indented(answer) : JSON.stringify(answer)}\n`);
  return exitCodeOf(summary.status);
}

async function readBytes(file: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      length += (chunk as Buffer).length;
      if (length > maxBytes) break;
      chunks.push(chunk as Buffer);
    }
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    const cause = getSystemErrorMap().get(errno)?.[1] ?? message;
    throw new RequestError('unreadable_file', `Cannot read ${file}: ${cause}.`);
  }
  if (length <= maxBytes) return Buffer.concat(chunks, length);
  throw new LimitError(
    'body_limit',
    `The input is larger than the limit (MAX_BODY_BYTES) of ${maxBytes} bytes.`,
  );
}

/** Indented, but with each list of numbers on one line. No string matches, since none holds a line break. */
const indented = (answer: object): string =>
  JSON.stringify(answer, null, 2).replace(/\[\n[-+\de.,\s]*\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
