import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CONTENT_ENCODINGS } from '../formats/decode.js';
import type { Outcome } from '../workers/job.js';
import { Stopped, type StopReason } from '../workers/pool.js';
import { closesAfter, endAfterBody } from './connection.js';

export const JSON_TYPE = 'application/json; charset=utf-8';

/** An error reply. It is no Error, since a service under overload should not be gathering stack traces. */
export interface Refusal {
  status: number;
  code: string;
  message: string;
  path?: string;
  /** The class of the error behind a fault, for the log. Its message and stack could hold problem data. */
  fault?: string;
}

export const QUEUE_FULL: Refusal = {
  status: 503,
  code: 'queue_full',
  message: 'Every worker is busy and the queue is full (MAX_QUEUE, MAX_QUEUE_BYTES). Try again shortly.',
};

export const SHUTTING_DOWN: Refusal = {
  status: 503,
  code: 'shutting_down',
  message: 'This server is shutting down. Send the request again, to reach another.',
};

export const UNAUTHORIZED: Refusal = {
  status: 401,
  code: 'unauthorized',
  message: 'The key is missing or wrong. Send the header "Authorization: Bearer KEY".',
};

export const bodyTooLarge = (maxBodyBytes: number): Refusal => ({
  status: 413,
  code: 'body_limit',
  message:
    `The body is larger than the limit (MAX_BODY_BYTES) of ${maxBodyBytes} bytes. ` +
    'Send matrices in sparse form, or raise the limit.',
});

const INTERNAL: Refusal = {
  status: 500,
  code: 'internal_error',
  message: 'The service failed on this request. The facewalk command, given the same body, shows the cause.',
};

const STOPPED: Record<StopReason, Refusal> = {
  hard_stop: {
    status: 504,
    code: 'hard_stop',
    message:
      'The work ran well past its time limit and was stopped with no answer. ' +
      'Send a smaller problem, or raise options.timeLimitMs (at most MAX_TIME_MS).',
  },
  out_of_memory: {
    status: 413,
    code: 'memory_limit',
    message:
      'This request needs more memory than the limit (MAX_MEMORY_MB) allows. ' +
      'Send a smaller or sparser problem, or raise the limit.',
  },
  crash: { ...INTERNAL, code: 'worker_lost' },
  abandoned: SHUTTING_DOWN,
};

export function refusalOf(outcome: Exclude<Outcome, { kind: 'answer' }>): Refusal {
  if (outcome.kind === 'fault') return { ...INTERNAL, fault: outcome.errorName };
  return { status: outcome.kind === 'over_limit' ? 413 : 400, ...outcome.error };
}

/** The reply to whatever the pool, Fastify or a plugin has thrown. */
export function refusalOfError(error: Error & { statusCode?: number }): Refusal {
  if (error instanceof Stopped) return STOPPED[error.reason];
  const status = error.statusCode ?? 500;
  if (status >= 500) return { ...INTERNAL, fault: error.name };
  if (status === 429) return { status, code: 'rate_limit', message: error.message };
  return { status, code: 'bad_request', message: `${STATUS_CODES[status]}: check the URL and the headers.` };
}

export const bodyOf = ({ code, message, path }: Refusal): string =>
  JSON.stringify({ error: { code, message, path } });

export function refuse(request: FastifyRequest, reply: FastifyReply, refusal: Refusal): void {
  request.outcome = refusal.code;
  request.fault = refusal.fault;
  if (refusal.status === 401) reply.header('www-authenticate', 'Bearer');
  if (refusal.status === 415) reply.header('accept-encoding', CONTENT_ENCODINGS.join(', '));
  if (refusal.status === 503) {
    reply.header('retry-after', '1');
    // A balancer of connections would bring a retry on this one back to this server.
    reply.raw.shouldKeepAlive = false;
  }
  reply.code(refusal.status).type(JSON_TYPE);
  const isStillArriving = request.method === 'POST' && !request.raw.complete;
  if (isStillArriving && closesAfter(reply.raw)) endAfterBody(reply, bodyOf(refusal));
  else reply.send(bodyOf(refusal));
}

/** The reply to a request that Node's own HTTP parser has given up on. */
export function refusalOfClientError(code: string, transferTimeoutMs: number): Refusal {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    const message =
      `The request did not arrive within the limit (TRANSFER_TIMEOUT_MS) of ${transferTimeoutMs} ms. ` +
      'Check its Content-Length, compress it with gzip, or raise the limit.';
    return { status: 408, code: 'slow_upload', message };
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    return { status: 431, code: 'header_limit', message: 'The URL and headers are too long.' };
  }
  return { status: 400, code: 'bad_request', message: 'This is not a well-formed HTTP/1.1 request.' };
}

export function refuseOnSocket(socket: Socket, refusal: Refusal): void {
  const body = bodyOf(refusal);
  socket.write(
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nContent-Type: ${JSON_TYPE}\r\n` +
      `Content-Length: ${Buffer.byteLength(body)}\r\nConnection: close\r\n\r\n${body}`,
  );
}
