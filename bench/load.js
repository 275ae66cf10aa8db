// Requests a second over loopback, beside quadprog in a Fastify handler; then one batch beside its cases sent
// singly. Every answer is kept, and checked once the clock has stopped.
// usage: node bench/load.js [--seconds N] [--seed N]
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { maxAbs } from '../test/support/model.js';
import { createRandom, times } from '../test/support/random.js';
import { startService } from '../test/support/service.js';
import { verifierOf } from '../test/support/verify.js';
import { generate } from './support/families.js';
import { drive, median, withTeardown } from './support/traffic.js';

const { values: flags } = parseArgs({
  options: { seconds: { type: 'string', default: '3' }, seed: { type: 'string', default: '1' } },
});
const seed = Number(flags.seed);
const CONNECTIONS = 8;
const WARM_UP_SECONDS = 2;
const CASES = 200;
const BASELINE = [process.execPath, fileURLToPath(new URL('support/baseline-server.js', import.meta.url))];

const bytesOf = (request) => Buffer.from(JSON.stringify(request));

async function measure({ url }, bodies, seconds) {
  const answers = [];
  const startedAt = performance.now();
  const more = () => performance.now() - startedAt < 1000 * seconds;
  const count = await drive(url, CONNECTIONS, more, async (client, k) => {
    answers[k] = (await client.post('/solve', bodies[k % bodies.length])).answer;
  });
  return { rate: (1000 * count) / (performance.now() - startedAt), answers };
}

async function compareRates(service, baseline, family, n) {
  const requests = times(8, (k) => generate(family, n, 8 * seed + k));
  const bodies = requests.map(bytesOf);
  // Both are warmed before either is timed, or the first would also pay for the client's own warming.
  for (const server of [service, baseline]) await measure(server, bodies, WARM_UP_SECONDS);
  const ours = await measure(service, bodies, Number(flags.seconds));
  const theirs = await measure(baseline, bodies, Number(flags.seconds));
  const verifiers = requests.map(verifierOf);
  ours.answers.forEach((answer, k) => verifiers[k % bodies.length](answer, { status: 'optimal' }));
  theirs.answers.forEach(({ x }, k) => {
    const proven = ours.answers[k % bodies.length].x;
    assert.ok(maxAbs(proven.map((value, j) => value - x[j])) < 1e-6, 'the baseline found another optimum');
  });
  console.log(
    `${`${family}-${n}`.padEnd(14)} facewalk ${ours.rate.toFixed(0)}/s, quadprog in Fastify ` +
      `${theirs.rate.toFixed(1)}/s: ${(ours.rate / theirs.rate).toFixed(2)}×`,
  );
}

async function compareBatch(service) {
  const problem = generate('polytope', 100, seed);
  const random = createRandom(seed);
  const cases = times(CASES, () => ({ c: problem.c.map((value) => value + 0.01 * random.normal()) }));
  const requests = cases.map((change) => ({ ...problem, ...change }));
  const [bodies, verifiers] = [requests.map(bytesOf), requests.map(verifierOf)];
  const batchBody = bytesOf({ ...problem, cases });

  async function millisecondsFor(solveAll) {
    const startedAt = performance.now();
    const answers = await solveAll();
    const took = performance.now() - startedAt;
    verifiers.forEach((verify, k) => verify(answers[k], { status: 'optimal' }));
    return took;
  }
  async function singly() {
    const answers = [];
    const keep = async (client, k) => (answers[k] = (await client.post('/solve', bodies[k])).answer);
    await drive(service.url, 1, (k) => k < CASES, keep);
    return answers;
  }
  const together = async () => (await service.post('/solve-batch', batchBody)).answer.results;

  const rounds = [];
  while (rounds.length < 5) rounds.push([await millisecondsFor(together), await millisecondsFor(singly)]);
  const [batchMs, singlyMs] = [0, 1].map((way) => median(rounds.map((round) => round[way])));
  console.log(
    `${CASES} nearby costs, 100 variables and 200 rows: one batch ${batchMs.toFixed(1)} ms, ` +
      `requests in turn ${singlyMs.toFixed(0)} ms: ${(singlyMs / batchMs).toFixed(1)}×`,
  );
}

await withTeardown(async (t) => {
  const service = await startService(t, { WORKERS: '', LOG_LEVEL: 'error' });
  const baseline = await startService(t, {}, BASELINE);
  await compareRates(service, baseline, 'polytope', 10);
  await compareRates(service, baseline, 'polytope', 50);
  await compareRates(service, baseline, 'portfolio', 200);
  await compareBatch(service);
});
