import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';
import { lengthOf } from '../formats/text.js';
import type { AnswerText } from '../workers/job.js';
import { whenOver } from './reply-end.js';
import type { Settings } from './settings.js';

interface Unread {
  socket: Socket;
  bytes: number;
}

/** Long answers stay in memory until their clients have read them. This bounds that time, and those bytes. */
export class Outbox {
  bytes = 0;
  /** Oldest first. */
  private readonly unread = new Set<Unread>();

  constructor(private readonly settings: Settings) {}

  /** Call it when `reply` has been sent an answer that the connection could not take at once. */
  hold(reply: FastifyReply, json: AnswerText): void {
    const { transferTimeoutMs, maxQueueBytes, workers } = this.settings;
    const { socket } = reply.request.raw;
    reply.raw.setTimeout(transferTimeoutMs);
    // Only a short answer is a string.
    if (typeof json === 'string' || socket.destroyed) return;
    const answer = { socket, bytes: lengthOf(json) };
    this.unread.add(answer);
    this.bytes += answer.bytes;
    whenOver(reply, () => this.forget(answer));
    for (const oldest of this.unread) {
      // Every worker may finish at once, with an answer of any size.
      if (this.bytes <= maxQueueBytes || this.unread.size <= workers) break;
      this.forget(oldest);
      oldest.socket.destroy();
    }
  }

  private forget(answer: Unread): void {
    if (this.unread.delete(answer)) this.bytes -= answer.bytes;
  }
}
