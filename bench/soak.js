// A long run of mixed requests, good and bad, to show that resident memory levels off.
// usage: node bench/soak.js [REQUESTS]
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { createRandom, times } from '../test/support/random.js';
import { ROOT, startService } from '../test/support/service.js';
import { generate } from './support/families.js';
import { drive, median, report, withTeardown } from './support/traffic.js';

const count = Number(process.argv[2] ?? 100_000);
const SAMPLES = 40;
const ALLOWED_GROWTH = 0.1;

const example = (name) => readFileSync(`${ROOT}/examples/${name}`);
const generated = (family, n) => Buffer.from(JSON.stringify(generate(family, n)));

/** Each is its share in a hundred, a route, a body, and what the reply must contain. */
const MIX = [
  [45, '/solve', generated('polytope', 10), '"optimal"'],
  [10, '/solve', generated('polytope', 40), '"optimal"'],
  [1, '/solve', generated('portfolio', 200), '"optimal"'],
  [5, '/solve', gzipSync(generated('svm', 40)), '"optimal"'],
  [5, '/solve', example('dispatch.qps'), '"optimal"'],
  [4, '/solve?method=faces&trace', example('walk.json'), '"trace"'],
  [4, '/solve', example('infeasible.json'), '"infeasible"'],
  [3, '/solve', example('unbounded.json'), '"unbounded"'],
  [5, '/check-nondegeneracy', example('pyramid.json'), '"fails"'],
  [4, '/solve-batch', example('scenarios.json'), '"results"'],
  [4, '/solve-path', example('frontier.json'), '"breakpoints"'],
  [5, '/solve', '{"c": [1, 2', '"error"'],
  [3, '/solve', '{"D": {"shape": [2e9, 2e9], "rows": [], "cols": [], "values": []}}', 'limit'],
  [2, '/absent', '{}', '"not_found"'],
].flatMap(([share, ...request]) => times(share, () => request));

await withTeardown(async (t) => {
  const service = await startService(t, { WORKERS: 2, LOG_LEVEL: 'error' });
  const random = createRandom(1);
  const residentMb = [];
  async function exchange(client, k) {
    const [path, body, expected] = random.pick(MIX);
    const { text } = await client.post(path, body);
    assert.ok(text.includes(expected), `${path} answered ${text.slice(0, 200)}`);
    if ((k + 1) % Math.ceil(count / SAMPLES) !== 0) return;
    residentMb.push((await service.metric('process_resident_memory_bytes')) / 2 ** 20);
  }
  await drive(service.url, 8, (k) => k < count, exchange);

  const quarter = residentMb.length / 4;
  const levels = times(4, (q) => median(residentMb.slice(q * quarter, (q + 1) * quarter)));
  console.log(
    `Resident memory in each quarter of ${count} requests: ${levels.map(Math.round).join(', ')} MB`,
  );
  // The first quarter is the heaps and the compiled code growing to their working size.
  const growth = levels[3] / levels[1] - 1;
  report(
    `${(100 * growth).toFixed(1)}% growth from the second quarter to the last (target: under ${100 * ALLOWED_GROWTH}%)`,
    growth < ALLOWED_GROWTH,
  );
});
