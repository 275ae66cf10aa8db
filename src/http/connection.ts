// What Fastify leaves to Node: when a client is asked for its body, and replies that are written in parts.
import type { OutgoingHttpHeaders, Server, ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { lengthOf } from '../formats/text.js';

/** The longest pause in a refused body, before its connection is closed without the rest. */
const LINGER_MS = 1000;

const awaitingContinue = new WeakSet<ServerResponse>();

/** Node would answer `Expect: 100-continue` at once, and so ask for a body that is about to be refused. */
export function holdContinue(server: Server): void {
  server.on('checkContinue', (request, response) => {
    awaitingContinue.add(response);
    server.emit('request', request, response);
  });
}

/** Asks for the body, if the client is waiting to be asked. */
export function inviteBody(response: ServerResponse): void {
  if (awaitingContinue.delete(response)) response.writeContinue();
}

/** Node closes after a body that it never asked for, since it cannot know whether that will still come. */
export const closesAfter = (response: ServerResponse): boolean =>
  !response.shouldKeepAlive || awaitingContinue.has(response);

/** Takes the reply over from Fastify, with its status and headers. */
function writeHead(reply: FastifyReply, length: number): ServerResponse {
  reply.hijack().header('content-length', length);
  return reply.raw.writeHead(reply.statusCode, reply.getHeaders() as OutgoingHttpHeaders);
}

/** Joining the pieces first would take their memory twice. */
export function sendPieces(reply: FastifyReply, pieces: Uint8Array[]): void {
  const response = writeHead(reply, lengthOf(pieces));
  for (const piece of pieces) response.write(piece);
  response.end();
}

/**
 * Sends a whole reply now, and ends it once the request has. Closing on a client that is still sending resets the
 * connection, and one that reads only after writing would never see the reply.
 */
export function endAfterBody(reply: FastifyReply, text: string): void {
  const { raw, request } = reply;
  writeHead(reply, Buffer.byteLength(text)).write(text);
  const timer = setTimeout(end, LINGER_MS);
  request.raw.on('data', () => timer.refresh()).once('close', end);
  function end(): void {
    clearTimeout(timer);
    raw.end();
  }
}
