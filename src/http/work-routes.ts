// The POST routes. The main thread moves bytes and tries tiny solves (workers/inline.ts). The pool does the rest.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { unknownEncoding } from '../formats/decode.js';
import { InlineRunner } from '../workers/inline.js';
import type { Job, Outcome } from '../workers/job.js';
import { OPERATIONS, type OperationName } from '../workers/operations.js';
import type { Pool, Ticket } from '../workers/pool.js';
import { inviteBody, sendPieces } from './connection.js';
import { bodyOf, JSON_TYPE, type Refusal, refusalOf, refusalOfError, refuse } from './errors.js';
import type { Intake } from './intake.js';
import type { Outbox } from './outbox.js';
import { ProgressStream, wantsProgress } from './progress-stream.js';
import { whenOver } from './reply-end.js';
import type { Settings } from './settings.js';

export function addWorkRoutes(
  app: FastifyInstance,
  pool: Pool,
  intake: Intake,
  outbox: Outbox,
  settings: Settings,
): void {
  const inline = new InlineRunner(settings.limits);

  function handle(operation: OperationName, request: FastifyRequest, reply: FastifyReply): void {
    const unknown = unknownEncoding(request.headers['content-encoding']);
    if (unknown !== undefined) return refuse(request, reply, { status: 415, ...unknown });
    const declared = Number(request.headers['content-length'] ?? 0);
    const obstacle = intake.obstacle(declared);
    if (obstacle !== undefined) return refuse(request, reply, obstacle);
    // A client may have left while its key or rate was being checked.
    if (request.raw.destroyed) return;

    let ticket: Ticket | undefined;
    intake.accept();
    whenOver(reply, () => {
      if (ticket !== undefined) pool.abandon(ticket);
      intake.release();
    });
    inviteBody(reply.raw);
    intake.gather(request.raw, declared, (body) => {
      if (!(body instanceof Uint8Array)) return refuse(request, reply, body);
      const job = jobOf(operation, request, body);
      const stream = job.isWatched ? new ProgressStream(reply) : undefined;
      const outcome = inline.attempt(job);
      if (outcome !== undefined) return send(reply, outcome, stream);
      ticket = pool.submit(job);
      ticket.onProgress = stream?.report;
      ticket.outcome.then(
        (outcome) => send(reply, outcome, stream),
        (error: Error) => fail(reply, refusalOfError(error), stream),
      );
    });
  }

  function fail(reply: FastifyReply, refusal: Refusal, stream?: ProgressStream): void {
    const { request } = reply;
    if (!stream?.hasBegun) return refuse(request, reply, refusal);
    request.outcome = refusal.code;
    request.fault = refusal.fault;
    stream.end(bodyOf(refusal), intake.draining);
  }

  function send(reply: FastifyReply, outcome: Outcome, stream?: ProgressStream): void {
    const { request } = reply;
    if (outcome.kind !== 'answer') return fail(reply, refusalOf(outcome), stream);
    request.outcome = outcome.status;
    request.iterations = outcome.iterations;
    if (intake.draining) reply.raw.shouldKeepAlive = false;
    if (stream) stream.end(outcome.json, intake.draining);
    else if (typeof outcome.json === 'string') reply.type(JSON_TYPE).send(outcome.json);
    else sendPieces(reply.type(JSON_TYPE), outcome.json);
    if (!reply.raw.writableFinished) outbox.hold(reply, outcome.json);
  }

  for (const name of Object.keys(OPERATIONS) as OperationName[]) {
    app.post(OPERATIONS[name].route, (request, reply) => handle(name, request, reply));
  }
}

function jobOf(operation: OperationName, request: FastifyRequest, body: Uint8Array): Job {
  const { headers, url, query } = request;
  return {
    operation,
    body,
    contentType: headers['content-type'],
    contentEncoding: headers['content-encoding'],
    query: url.includes('?') ? (query as Job['query']) : undefined,
    isWatched: wantsProgress(request),
  };
}
