import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { InlineRunner } from '#src/workers/inline.js';
import { runJob } from '#src/workers/job.js';
import { TRAPPING } from '../support/bad-pointer.js';
import { SMALL, until } from '../support/service.js';

const LIMITS = { maxBodyBytes: 2 ** 26, maxTimeMs: 60_000, maxMemoryMb: 512 };
const jobOf = (body) => ({ operation: 'solve', body: Buffer.from(body) });
const small = JSON.stringify(SMALL);

t.test('a tiny problem is solved on the spot, but only so many in one turn', async (t) => {
  const runner = new InlineRunner(LIMITS);
  t.match(await until(() => runner.attempt(jobOf(small))), { kind: 'answer', status: 'optimal' });
  await nextTurn();
  const outcomes = Array.from({ length: 10_000 }, () => runner.attempt(jobOf(small)));
  t.equal(outcomes.at(-1), undefined);
  t.ok(await until(() => runner.attempt(jobOf(small))), 'and again in a later turn');
});

t.test('a tiny body that is a large job is left for the pool, which can do it', async (t) => {
  const n = 100_000;
  const wide = { D: { shape: [n, n], rows: [0], cols: [0], values: [1] }, options: { maxIterations: 0 } };
  for (const body of [gzipSync(small.padEnd(1e6)), JSON.stringify(wide)]) {
    t.equal(new InlineRunner(LIMITS).attempt(jobOf(body)), undefined);
    t.equal(runJob(jobOf(body), LIMITS).kind, 'answer');
  }
});

t.test('the main thread solves no more once a kernel has trapped on it', async (t) => {
  const runner = new InlineRunner(LIMITS);
  await until(() => runner.attempt(jobOf(small)));
  await nextTurn();
  t.equal(runner.attempt(jobOf(JSON.stringify(TRAPPING))), undefined);
  await t.rejects(until(() => runner.attempt(jobOf(small)), 300));
});
