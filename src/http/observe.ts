// One id, one log line and one set of measurements for each request, however it ends.
import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyBaseLogger, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { refusalOfClientError, refuseOnSocket, type Refusal } from './errors.js';
import type { Metrics } from './metrics.js';
import { whenOver } from './reply-end.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** The answer's status or the error's code. */
    outcome?: string;
    iterations?: number;
    fault?: string;
  }
}

/** The status that proxies commonly log for a client that left before its reply. */
const HUNG_UP = 499;
const USABLE_ID = /^[\w.:-]{1,128}$/;

interface Line {
  reqId: string;
  method?: string;
  /** The route's pattern. The URL itself is never logged, since a query may hold anything. */
  route: string;
  status: number;
  outcome?: string;
  iterations?: number;
  fault?: string;
  ms: number;
}

export class Observer {
  private readonly idPrefix = randomBytes(6).toString('hex');
  private requests = 0;
  /** The latest reply on each connection, and the refusal that was written in its place, if one was. */
  private readonly replies = new WeakMap<Socket, FastifyReply>();
  private readonly cutShort = new WeakMap<Socket, Refusal>();

  constructor(
    private readonly log: FastifyBaseLogger,
    private readonly metrics: Metrics,
  ) {}

  idOf(request?: IncomingMessage): string {
    const given = request?.headers['x-request-id'];
    return typeof given === 'string' && USABLE_ID.test(given) ? given : `${this.idPrefix}-${++this.requests}`;
  }

  attach(app: FastifyInstance): void {
    for (const name of ['outcome', 'iterations', 'fault']) app.decorateRequest(name, undefined);
    app.addHook('onRequest', (request, reply, done) => {
      this.follow(request, reply);
      done();
    });
  }

  follow(request: FastifyRequest, reply: FastifyReply): void {
    const startedAt = performance.now();
    const { socket } = request.raw;
    this.replies.set(socket, reply);
    reply.header('x-request-id', request.id);
    whenOver(reply, () => {
      const ending = reply.raw.headersSent
        ? { status: reply.raw.statusCode, code: request.outcome }
        : (this.cutShort.get(socket) ?? { status: HUNG_UP, code: 'hung_up' });
      if (request.raw.complete && this.replies.get(socket) === reply) this.replies.delete(socket);
      this.record({
        reqId: request.id,
        method: request.method,
        route: request.routeOptions.url ?? 'none',
        status: ending.status,
        outcome: ending.code,
        iterations: request.iterations,
        fault: request.fault,
        ms: Math.round(1000 * (performance.now() - startedAt)) / 1000,
      });
    });
  }

  /** Ends a connection whose request was malformed or too slow, with a reply if it has had none. */
  onClientError(code: string, socket: Socket, transferTimeoutMs: number): void {
    const reply = this.replies.get(socket);
    const hungUp = code === 'ECONNRESET' || code === 'HPE_INVALID_EOF_STATE' || socket.bytesRead === 0;
    if (socket.writable && !hungUp && !reply?.raw.headersSent) {
      const refusal = refusalOfClientError(code, transferTimeoutMs);
      refuseOnSocket(socket, refusal);
      const { status, code: outcome } = refusal;
      if (reply !== undefined) this.cutShort.set(socket, refusal);
      else this.record({ reqId: this.idOf(), route: 'none', status, outcome, ms: 0 });
    }
    socket.destroy();
  }

  private record(line: Line): void {
    const { route, status, outcome, iterations } = line;
    this.metrics.latency.observe({ route, code: status }, line.ms / 1000);
    if (outcome !== undefined) this.metrics.outcomes.inc({ route, outcome });
    if (iterations !== undefined) this.metrics.iterations.observe({ route }, iterations);
    this.log[status === 503 ? 'warn' : status >= 500 ? 'error' : 'info'](line, 'request');
  }
}
