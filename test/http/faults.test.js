import t from 'tap';
import { head, padded, startApp } from '../support/app.js';
import { SMALL, until } from '../support/service.js';

const app = await startApp(t, { MAX_MEMORY_MB: 64, TRANSFER_TIMEOUT_MS: 1500 });
const SECRET = { ...SMALL, constant: 8675309, names: { variables: ['confidential', 'y'] } };
const POOLED = padded(20_000);

const FAULTS = [
  { act: 'exit', status: 500, code: 'worker_lost', reason: 'crash' },
  { act: 'hoard', status: 413, code: 'memory_limit', reason: 'out_of_memory' },
  // The hard stop follows the request's own limit, not the host's 60 seconds.
  { act: 'stick&timeLimitMs=1', status: 504, code: 'hard_stop', reason: 'hard_stop' },
];

for (const { act, status, code, reason } of FAULTS) {
  t.test(`a worker lost by ${reason} fails one request and is replaced`, { timeout: 50_000 }, async (t) => {
    const replaced = `facewalk_workers_replaced_total{reason="${reason}"}`;
    const failed = app.post(`/solve?act=${act}`, SECRET);
    await until(async () => (await app.metric('facewalk_workers_busy')) || app.metric(replaced));
    const behind = app.post('/solve', POOLED);
    t.match(await failed, { status, answer: { error: { code } } });
    t.equal((await behind).answer.status, 'optimal');
    t.equal(await app.metric(replaced), 1);
  });
}

t.test('no stack or problem data reaches a log or the reply to a fault', async (t) => {
  const reply = await app.post('/solve?act=raise', SECRET);
  t.equal(reply.status, 500);
  t.equal((await app.post('/solve?confidential=1', SECRET)).status, 400);
  t.equal((await app.get('/confidential')).status, 404);
  await until(() => app.lines.some(({ status }) => status === 404));
  t.match(
    app.lines.filter(({ level }) => level >= 50),
    [{ outcome: 'worker_lost' }, { outcome: 'hard_stop' }, { outcome: 'worker_lost' }],
  );
  t.notMatch(reply.text + JSON.stringify(app.lines), /confidential|8675309|\.js|stack/);
});

t.test('a tiny body that declares a huge problem is refused, and the service goes on', async (t) => {
  for (const n of [2e9, 1.9e6]) {
    const reply = await app.post('/solve', { D: { shape: [n, n], rows: [0], cols: [0], values: [1] } });
    t.match(reply, { status: 413, answer: { error: { message: /limit/ } } });
  }
  t.equal((await app.post('/solve', POOLED)).answer.status, 'optimal');
});

t.test('slow headers and slow bodies are cut off, with one log line each', async (t) => {
  const slow = [app.connect('POST /solve HTTP/1.1\r\nHo'), app.connect(`${head(1000)}{`)];
  for (const { closed } of slow) t.match(await closed, /^HTTP\/1.1 408 .*TRANSFER_TIMEOUT_MS/s);
  await app.reaches('facewalk_queue_bytes', 0);
  const routes = app.lines.filter(({ status }) => status === 408).map(({ route }) => route);
  t.same(routes.sort(), ['/solve', 'none']);
});

t.test('a client that stops reading a long answer is dropped', async (t) => {
  const names = { variables: ['x'.repeat(20_000), 'y'] };
  const body = JSON.stringify({ ...SMALL, names, cases: Array(1000).fill({}) });
  const { socket, closed } = app.connect(head(body.length, '/solve-batch') + body);
  socket.pause();
  await until(() => app.lines.some(({ route }) => route === '/solve-batch'));
  socket.resume();
  const received = await closed;
  t.match(received.slice(0, 20), /^HTTP\/1.1 200/);
  t.ok(received.length < 20_000 * 1000, 'the answer was cut off');
});

t.test('what is not HTTP gets the same shape of error', async (t) => {
  t.match(await app.connect('hello\r\n\r\n').closed, /^HTTP\/1.1 400 .*\{"error":\{"code":"bad_request"/s);
  const headers = { 'x-long': 'a'.repeat(20_000) };
  t.match(await app.get('/health', { headers }), {
    status: 431,
    answer: { error: { code: 'header_limit' } },
  });
});
