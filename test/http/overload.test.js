import { gzipSync } from 'node:zlib';
import t from 'tap';
import { head, padded, startApp } from '../support/app.js';
import { SMALL, until } from '../support/service.js';

const KB = 1024;
const app = await startApp(t, { MAX_QUEUE: 2, MAX_BODY_BYTES: 100 * KB, MAX_QUEUE_BYTES: 150 * KB });
t.afterEach(async () => {
  await app.reaches('facewalk_workers_busy', 0);
  await app.reaches('facewalk_queue_bytes', 0);
});

async function occupyWorker(act) {
  const hangUp = app.occupy(SMALL, act);
  await app.reaches('facewalk_workers_busy', 1);
  return hangUp;
}

const refusal = (status, code, message) => ({ status, answer: { error: { code, message } } });
const QUEUE_FULL = {
  ...refusal(503, 'queue_full', /MAX_QUEUE/),
  headers: { 'retry-after': '1', connection: 'close' },
};
const TOO_LARGE = refusal(413, /limit/, /MAX_BODY_BYTES/);

t.test('the queue is bounded in requests, and what it took is served', async (t) => {
  const hangUp = await occupyWorker('spin');
  const queued = [app.post('/solve', padded(20 * KB)), app.post('/solve', padded(20 * KB))];
  await app.reaches('facewalk_queue_depth', 2);
  t.match(await app.post('/solve', SMALL), QUEUE_FULL);
  t.match(await app.get('/ready'), QUEUE_FULL);
  t.match(await app.get('/health'), { status: 200 }, 'alive while the only worker spins');
  hangUp();
  for (const reply of await Promise.all(queued)) t.equal(reply.answer.status, 'optimal');
  t.equal((await app.get('/ready')).status, 200);
  t.equal(await app.metric('facewalk_workers_replaced_total{reason="abandoned"}'), 1);
});

t.test('the queue is bounded in bytes, declared or not', async (t) => {
  const hangUp = await occupyWorker();
  const queued = app.post('/solve', padded(100 * KB));
  await app.reaches('facewalk_queue_depth', 1);
  t.match(await app.post('/solve', padded(60 * KB)), QUEUE_FULL);
  t.match(
    await app.post('/solve', padded(60 * KB), { headers: { 'transfer-encoding': 'chunked' } }),
    QUEUE_FULL,
  );
  t.equal(await app.metric('facewalk_queue_bytes'), 100 * KB);
  hangUp();
  t.equal((await queued).answer.status, 'optimal');
});

t.test('a client that hangs up leaves the queue, even with pipelined requests', async (t) => {
  const hangUp = await occupyWorker();
  const { socket } = app.connect((head(20 * KB, '/solve?act=stick') + padded(20 * KB)).repeat(2));
  await app.reaches('facewalk_queue_depth', 2);
  const logged = () => app.lines.filter(({ status }) => status === 499).length;
  const before = logged();
  socket.destroy();
  await app.reaches('facewalk_queue_depth', 0);
  t.equal(logged(), before + 2);
  hangUp();
});

t.test('a stalled upload holds only the bytes that it has sent', async (t) => {
  const stalled = [1, 2, 3, 4].map(() => app.connect(`${head(100 * KB)}{"c":`));
  await app.reaches('facewalk_queue_bytes', 20);
  t.equal((await app.post('/solve', padded(100 * KB))).answer.status, 'optimal');
  for (const { socket } of stalled) socket.destroy();
});

t.test('a body past the limit is refused by name, however it is sent', async (t) => {
  const body = padded(100 * KB + 1);
  t.match(await app.post('/solve', body), TOO_LARGE);
  t.match(await app.post('/solve', body, { headers: { 'transfer-encoding': 'chunked' } }), TOO_LARGE);
  t.match(await app.post('/solve', gzipSync(body), { headers: { 'content-encoding': 'gzip' } }), TOO_LARGE);

  const early = app.connect(head(2 ** 40));
  await until(() => early.received().includes('MAX_BODY_BYTES'));
  t.match(early.received(), /^HTTP\/1.1 413/, 'before any of it is sent');
  early.socket.destroy();
});

t.test('a client that reads only after it has written everything still sees the refusal', async (t) => {
  const length = 8000 * KB;
  const { socket, closed } = app.connect(head(length).replace('Host', 'Connection: close\r\nHost'));
  socket.pause().write(Buffer.alloc(length), () => socket.resume());
  t.match(await closed, /^HTTP\/1.1 413/);
});

t.test('and so does one that is refused for a full queue', async (t) => {
  const roomy = await startApp(t, { MAX_QUEUE: 0 });
  roomy.occupy();
  await roomy.reaches('facewalk_workers_busy', 1);
  const length = 8000 * KB;
  const { socket, closed } = roomy.connect(head(length));
  socket.pause().write(Buffer.alloc(length), () => socket.resume());
  t.match(await closed, /^HTTP\/1.1 503 .*Connection: close.*queue_full/s);
  await until(() => roomy.lines.some(({ status }) => status === 503));
});

t.test('answers that nobody reads are bounded in bytes', async (t) => {
  const names = { variables: ['x'.repeat(20_000), 'y'] };
  const body = JSON.stringify({ ...SMALL, names, cases: Array(1000).fill({}) });
  const clients = [];
  for (const count of [1, 2, 3]) {
    clients.push(
      app.connect(head(body.length, '/solve-batch').replace('Host', 'Connection: close\r\nHost') + body),
    );
    clients.at(-1).socket.pause();
    const dropped = () => app.lines.filter(({ route }) => route === '/solve-batch').length;
    await until(async () => dropped() === count - 1 && app.metric('facewalk_unread_bytes'), 25_000);
  }
  t.ok((await app.metric('facewalk_unread_bytes')) < 2 * 20_000 * 1000, 'one answer for the one worker');
  for (const { socket } of clients) socket.resume();
  const received = await Promise.all(clients.map(({ closed }) => closed));
  t.same(
    received.map((text) => text.endsWith(']}}]}')),
    [false, false, true],
  );
  await app.reaches('facewalk_unread_bytes', 0);
});

t.test('a stop begins no work after DRAIN_TIMEOUT_MS', async (t) => {
  const stopping = await startApp(t, { DRAIN_TIMEOUT_MS: 0 });
  const running = stopping.post('/solve?act=nap', SMALL);
  await stopping.reaches('facewalk_workers_busy', 1);
  const waiting = stopping.post('/solve', padded(20 * KB));
  const arriving = stopping.connect(`${head(20 * KB)}{`);
  await stopping.reaches('facewalk_queue_bytes', 20 * KB + 1);
  const stopped = stopping.stop();
  t.match(await waiting, refusal(503, 'shutting_down', /again/));
  arriving.socket.write(padded(20 * KB).slice(1));
  t.match(await arriving.closed, /^HTTP\/1.1 503 .*shutting_down/s);
  t.equal((await running).answer.status, 'optimal');
  await stopped;
});
