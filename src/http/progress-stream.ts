// A reply as lines of JSON: progress, and then the answer. Its status is sent with the first line, so a request
// that fails before that is refused like any other, and one that fails later has its error as the last line.
import type { OutgoingHttpHeaders } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Progress } from '../../schemas/progress.js';
import type { AnswerText } from '../workers/job.js';

export const NDJSON_TYPE = 'application/x-ndjson';

/** The type by name, and not with the weight 0, which refuses it. */
const ASKS_FOR_NDJSON = /(^|,)\s*application\/x-ndjson\s*(,|$|;(?!\s*q=0(\.0*)?\s*(,|$)))/i;

export const wantsProgress = ({ headers }: FastifyRequest): boolean =>
  ASKS_FOR_NDJSON.test(headers.accept ?? '');

export class ProgressStream {
  constructor(private readonly reply: FastifyReply) {}

  get hasBegun(): boolean {
    return this.reply.raw.headersSent;
  }

  /** A client that is not reading misses lines, so that none pile up. */
  readonly report = (progress: Progress): void => {
    const { raw } = this.reply;
    if (raw.writableEnded || raw.destroyed || raw.writableNeedDrain) return;
    this.begin();
    raw.write(`${JSON.stringify({ progress })}\n`);
  };

  /** `closes` ends the connection too, which it may be too late to say in a header. */
  end(json: AnswerText, closes: boolean): void {
    const { raw, request } = this.reply;
    this.begin();
    for (const piece of [json].flat()) raw.write(piece);
    raw.end('\n', () => closes && request.raw.socket.end());
  }

  private begin(): void {
    const { reply } = this;
    if (this.hasBegun) return;
    // The last header keeps nginx from holding the lines back.
    reply.hijack().headers({ 'content-type': NDJSON_TYPE, 'x-accel-buffering': 'no' });
    reply.raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  }
}
