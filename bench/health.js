// How quickly /health answers, on a new connection each time, while the service is kept busy in several ways.
// usage: node bench/health.js [SECONDS]
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { SMALL, startService } from '../test/support/service.js';
import { generate } from './support/families.js';
import { drive, median, report, withTeardown } from './support/traffic.js';

const TARGET_MS = 100;
const n = 1_000_000;
const LOADS = {
  'long solves': [8, () => JSON.stringify({ ...generate('svm', 500), options: { method: 'faces-cg' } })],
  'tiny problems': [64, () => JSON.stringify(generate('polytope', 10))],
  'tiny bodies that inflate to 10 MB': [64, () => gzipSync(JSON.stringify(SMALL).padEnd(1e7))],
  'tiny bodies of a million variables': [
    64,
    () => JSON.stringify({ D: { shape: [n, n], rows: [0], cols: [0], values: [1] }, lower: 0 }),
  ],
  'bodies of 60 MB': [4, () => JSON.stringify(SMALL).padEnd(6e7)],
};

/** The load comes from a thread of its own, so that it does not delay the probe's clock. */
async function applyLoad({ url, name }) {
  const [connections, makeBody] = LOADS[name];
  const body = Buffer.from(makeBody());
  await drive(
    url,
    connections,
    () => true,
    (client) => client.post('/solve', body),
  );
}

async function probeUnder(name, seconds) {
  return withTeardown(async (t) => {
    const service = await startService(t, { WORKERS: '', LOG_LEVEL: 'error' });
    const load = new Worker(new URL(import.meta.url), { workerData: { url: service.url, name } });
    t.teardown(() => load.terminate());
    await once(load, 'online');
    await sleep(1000);
    const timesMs = [];
    for (const endsAt = Date.now() + 1000 * seconds; Date.now() < endsAt; await sleep(10)) {
      const startedAt = performance.now();
      const { status } = await service.get('/health', { agent: false });
      timesMs.push(status === 200 ? performance.now() - startedAt : Infinity);
    }
    return timesMs;
  });
}

if (isMainThread) {
  for (const name of Object.keys(LOADS)) {
    const timesMs = await probeUnder(name, Number(process.argv[2] ?? 3));
    const worst = Math.max(...timesMs);
    const figures = `median ${median(timesMs).toFixed(1)} ms, worst ${worst.toFixed(1)} ms`;
    report(`${name}: ${figures} (target: under ${TARGET_MS} ms)`, worst < TARGET_MS);
  }
} else {
  await applyLoad(workerData);
}
