import { createReadStream } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { LimitError, RequestError } from '../errors.js';
import { MOST_BODY_BYTES, readLimits } from '../http/settings.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { answerJob } from '../workers/job.js';
import type { FileCommand } from './arguments.js';
import { exitCodeOf } from './exit-codes.js';
import { writeIndented } from './indent.js';
import { withProgressLine } from './progress-line.js';
import { writeReport } from './report.js';

const FILE_TYPES: [RegExp, string][] = [
  [/\.[mq]ps(\.gz)?$/i, 'text/x-mps'],
  [/\.lp(\.gz)?$/i, 'text/x-lp'],
];

/** Prints the answer to one file, and returns the exit code. */
export async function runOnFile({ operation, file, query, pretty, tables }: FileCommand): Promise<number> {
  // There are no other users to protect here, so the flag may raise the time limit as well as lower it.
  const maxTimeMs = Math.max(DEFAULT_LIMITS.maxTimeMs, Number(query.timeLimitMs) || 0);
  const limits = readLimits(process.env, { ...DEFAULT_LIMITS, maxTimeMs, maxBodyBytes: MOST_BODY_BYTES });
  const body = await readBytes(file, limits.maxBodyBytes);
  const contentType = FILE_TYPES.find(([ending]) => ending.test(file))?.[1];
  const format = tables ? writeReport : pretty || process.stdout.isTTY ? writeIndented : undefined;
  const { json, status } = withProgressLine(process.stderr, (onProgress) =>
    answerJob({ operation, body, contentType, query }, limits, { format, onProgress }),
  );
  for (const piece of [json, '\n'].flat()) process.stdout.write(piece);
  return exitCodeOf(status);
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
