import { checkNondegeneracy, prepare, solve, solveBatch, solvePath } from 'facewalk';
import t from 'tap';
import { withProgressLine } from '#src/cli/progress-line.js';
import { startApp } from './support/app.js';
import { marketSplit } from './support/long-work.js';
import { createRandom, times } from './support/random.js';
import { SMALL, until } from './support/service.js';

/** All that `run` reports under a clock that leaps at every reading, so that the machine's speed does not matter. */
function heardFrom(run) {
  const heard = [];
  let now = 0;
  performance.now = () => (now += 300);
  try {
    return { answer: run({ maxTimeMs: Infinity, onProgress: (progress) => heard.push(progress) }), heard };
  } finally {
    delete performance.now;
  }
}

/** A sparse linear program, which takes the interior start. */
function chain(n) {
  const { uniform } = createRandom(2);
  const rows = times(3 * n, (p) => Math.floor(p / 3));
  const A = {
    shape: [n, n],
    rows,
    cols: rows.map((i, p) => (i + (p % 3) ** 3) % n),
    values: rows.map(() => uniform(1, 2)),
  };
  return { c: times(n, () => uniform(1, 2)), A, b: times(n, () => uniform(1, 2)), lower: 0 };
}

t.test('a search reports its nodes, and a best point and a bound that close in', async (t) => {
  const { answer, heard } = heardFrom((limits) => solve(marketSplit(3, 10), limits));
  const known = heard.filter(({ gap }) => gap !== undefined);
  t.ok(known.length > 10);
  t.ok(known.every(({ bound, objective }) => bound <= answer.objective && answer.objective <= objective));
  t.ok(
    known.every((now, k) => k === 0 || (now.nodes >= known[k - 1].nodes && now.bound >= known[k - 1].bound)),
  );
  t.equal(heard.at(-1).nodes, answer.diagnostics.nodes);
});

t.test('a continuous solve reports iterations and residuals, prepared or not', async (t) => {
  const prepared = (limits) => prepare(chain(400), limits).solve();
  for (const run of [(limits) => solve(chain(400), limits), prepared]) {
    const { answer, heard } = heardFrom(run);
    const gaps = heard.flatMap(({ residuals }) => residuals?.gap ?? []);
    t.ok(gaps.at(-1) < 1e-3 * gaps[0]);
    t.ok(heard.at(-1).iterations > 3 && heard.at(-1).iterations <= answer.diagnostics.iterations);
  }
});

t.test('a batch reports its case, a path its t and a check its vertices', async (t) => {
  const batch = heardFrom((limits) =>
    solveBatch({ ...marketSplit(2, 6), cases: [{}, { upper: 2 }] }, limits),
  );
  t.strictSame([...new Set(batch.heard.map((progress) => progress.case))], [0, 1]);
  const direction = { c: times(80, (j) => Math.sin(j)) };
  const path = heardFrom((limits) => solvePath({ ...chain(80), direction, range: [0, 0.9] }, limits));
  t.ok(path.heard.some((progress) => progress.t > 0 && progress.t < 0.9));
  const check = heardFrom((limits) => checkNondegeneracy(chain(9), limits));
  t.ok(check.heard.some(({ verticesVisited }) => verticesVisited > 0));
});

t.test('what the listener throws ends the call, and the next is unharmed', async (t) => {
  const onProgress = () => {
    throw new Error('Enough.');
  };
  t.throws(() => solve(marketSplit(), { onProgress }), { message: 'Enough.' });
  t.equal(solve(SMALL, { onProgress }).objective, 1.25);
  t.throws(() => solve(SMALL, { onProgress: true }), { message: /onProgress must be a function/ });
});

t.test('the command keeps one line on a terminal, and erases it', async (t) => {
  process.env.TERM = 'xterm';
  const written = (isTTY, columns) => {
    const pieces = [];
    const progress = { timeMs: 1250, iterations: 9, nodes: 4, objective: 8, bound: 6, gap: 0.25 };
    withProgressLine({ isTTY, columns, write: (piece) => pieces.push(piece) }, (listener) =>
      listener?.(progress),
    );
    return pieces;
  };
  t.strictSame(written(true, 80), ['\r\x1b[K1.3 s, 4 nodes, best 8, bound 6, gap 25%', '\r\x1b[K']);
  t.equal(written(true, 6)[0], '\r\x1b[K1.3 s');
  t.strictSame(written(false), []);
});

t.test('the stream', async (t) => {
  const app = await startApp(t);
  const post = (path, body, { accept = 'application/x-ndjson', signal } = {}) =>
    fetch(app.url + path, { method: 'POST', body: JSON.stringify(body), headers: { accept }, signal });
  const linesOf = async (response) => (await response.text()).trimEnd().split('\n').map(JSON.parse);

  const long = await post('/solve?timeLimitMs=2000', marketSplit());
  t.match(Object.fromEntries(long.headers), {
    'content-type': 'application/x-ndjson',
    'x-request-id': String,
  });
  const lines = await linesOf(long);
  t.equal(lines.pop().status, 'time_limit');
  t.ok(lines.length > 0 && lines.length <= 8 && lines.every(({ progress }) => progress.timeMs >= 250));

  t.match(
    await linesOf(await post('/solve', SMALL)),
    [{ objective: 1.25 }],
    'short work is its answer alone',
  );
  t.equal((await post('/solve', { c: 'x' })).status, 400, 'a refusal keeps its status');
  const declined = await post('/solve', SMALL, { accept: 'application/x-ndjson;q=0, */*' });
  t.match(declined.headers.get('content-type'), /^application\/json/);
  const failed = await linesOf(await post('/solve?timeLimitMs=2000&act=raise', marketSplit()));
  t.match(failed.at(-1), { error: { code: 'worker_lost' } }, 'a late failure is the last line');

  const lost = await app.workersLost();
  const controller = new AbortController();
  await post('/solve', marketSplit(), { signal: controller.signal });
  controller.abort();
  t.ok(await until(async () => (await app.workersLost()) > lost), 'hanging up stops the work');
});
