import type { FastifyReply } from 'fastify';

/** Calls `listener` once, when the reply has been sent or its client has gone. Fastify's hooks miss the latter. */
export function whenOver({ raw, request }: FastifyReply, listener: () => void): void {
  if (raw.socket !== null) return void raw.on('close', listener);

  // A pipelined request's reply has no socket until its turn, and hears nothing if the connection ends first.
  const { socket } = request.raw;
  const end = (): void => {
    socket.off('close', end);
    raw.off('close', end);
    listener();
  };
  socket.setMaxListeners(0).on('close', end);
  raw.on('close', end);
}
