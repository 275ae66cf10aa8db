// What only the whole process shows: signals, exit codes and resident memory.
import t from 'tap';
import { ACTING_WORKER, padded } from '../support/app.js';
import { TRAPPING } from '../support/bad-pointer.js';
import { clientOf, freePort, runCommand, SMALL, startService, until } from '../support/service.js';

const ACTING_SERVICE = `
  import('${import.meta.resolve('#src/http/settings.js')}').then(async ({ readSettings }) => {
    await import('${import.meta.resolve('../support/bad-pointer.js')}');
    const { serve } = await import('${import.meta.resolve('#src/http/serve.js')}');
    await serve(readSettings(process.env), new URL('${ACTING_WORKER}'));
  });`;
const METRICS_PORT = await freePort();
const service = await startService(t, { METRICS_PORT }, [process.execPath, '--eval', ACTING_SERVICE]);

t.test('a port in use stops start-up, by name', async (t) => {
  const { port } = new URL(service.url);
  const elsewhere = { HOST: '127.0.0.1', PORT: port };
  const { status, stderr } = runCommand(['serve'], { env: elsewhere });
  t.equal(status, 2);
  t.match(stderr, /is in use\. Set PORT/);
});

t.test('so does any other address that cannot be had', async (t) => {
  const cases = [
    [{ HOST: 'fe80::1' }, /^facewalk: The address \[fe80::1\]:8080 .*Set HOST.*\n$/],
    [{ PORT: 0, METRICS_PORT }, /is in use\. Set METRICS_PORT/],
  ];
  for (const [env, stderr] of cases) t.match(runCommand(['serve'], { env }), { status: 2, stderr });
});

t.test('METRICS_PORT serves the metrics with no key, and nothing else', async (t) => {
  const METRICS_PORT = await freePort();
  const guarded = await startService(t, { API_KEYS: 'secret', METRICS_PORT });
  const scraper = clientOf(`http://127.0.0.1:${METRICS_PORT}`);
  await until(() => scraper.get('/metrics'));
  t.equal(await scraper.metric('facewalk_workers'), 1);
  t.equal((await scraper.post('/solve', SMALL)).status, 404);
  t.equal((await guarded.get('/metrics')).status, 401);
});

t.test('a bad pointer in a kernel fails one request', { timeout: 30_000 }, async (t) => {
  // The body is tiny, so it traps on the main thread first, and then in the worker.
  t.match(await service.post('/solve', TRAPPING), {
    status: 500,
    answer: { error: { code: 'worker_lost' } },
  });
  for (const body of [SMALL, padded(20_000)])
    t.equal((await service.post('/solve', body)).answer.status, 'optimal');
  t.equal(await service.workersLost(), 1);
});

t.test('memory returns after a large problem', async (t) => {
  const residentMb = async () => (await service.metric('process_resident_memory_bytes')) / 2 ** 20;
  await service.post('/solve', padded(20_000));
  const before = await residentMb();
  // 40 MB of text, and 160 MB as numbers.
  const row = Array(100).fill(1);
  const body = {
    c: row,
    A: Array(200_000).fill(row),
    b: Array(200_000).fill(0),
    options: { timeLimitMs: 1 },
  };
  t.equal((await service.post('/solve', body)).status, 200);
  await t.resolves(until(async () => (await residentMb()) < before + 80, 15_000));
});

t.test('SIGTERM turns /ready off, finishes what was accepted and exits 0', async (t) => {
  const accepted = [1, 2].map(() => service.post('/solve?act=nap', SMALL));
  await until(() => service.metric('facewalk_queue_depth'));
  service.child.kill('SIGTERM');
  await until(async () => (await service.get('/ready')).status === 503);
  t.equal((await service.get('/health')).status, 200);
  t.match(await service.post('/solve', SMALL), {
    status: 503,
    headers: { 'retry-after': '1', connection: 'close' },
    answer: { error: { code: 'shutting_down' } },
  });
  for (const reply of await Promise.all(accepted))
    t.match(reply, { answer: { status: 'optimal' }, headers: { connection: 'close' } });
  t.equal(await service.exited, 0);
  const lines = service
    .output()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  t.match(lines.at(-1), { route: '/solve', status: 200 }, 'the log is JSON, and complete');
});
