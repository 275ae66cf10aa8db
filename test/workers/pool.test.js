import { gzipSync } from 'node:zlib';
import t from 'tap';
import { Pool, Ticket } from '#src/workers/pool.js';
import { padded } from '../support/app.js';

const limits = { maxBodyBytes: 2 ** 26, maxTimeMs: 100, maxMemoryMb: 128 };

t.test('the hard stop allows for a body as it is read, not as it was sent', async (t) => {
  const pool = new Pool({ workers: 1, maxQueue: 0, limits, onWorkerLost: t.fail });
  t.teardown(() => pool.close());
  const calls = t.capture(Ticket.prototype, 'stopAfter', Ticket.prototype.stopAfter);
  const text = Buffer.from(padded(40 * 2 ** 20));
  const zipped = gzipSync(text, { level: 1 });
  for (const [body, contentEncoding] of [[text], [zipped], [zipped, 'gzip']]) {
    const ticket = pool.submit({ operation: 'solve', body: new Uint8Array(body), contentEncoding });
    t.equal((await ticket.outcome).kind, 'answer');
    const spentMs = performance.now() - ticket.startedAt;
    const [delayMs] = calls().at(-1).args;
    t.ok(spentMs + delayMs >= 5000 + 40 * 250, 'there are 250 ms for each megabyte');
  }
});
