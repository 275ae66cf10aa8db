// Times each kind of term against its rewrites by hand, a tall fit against SciPy's nnls, and a factor model at two sizes.
// usage: [PYTHON=python3] node bench/terms.js [--only rewrites|nnls|factors] [--rounds 7]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { solve } from 'facewalk';
import { verifyOptimum } from '../test/support/terms.js';
import { factorModel, KINDS, nonNegativeFit } from './support/term-families.js';

const { values: flags } = parseArgs({
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '7' } },
});
const short = (value) => Number(value.toPrecision(3));

/** A rewrite that has arithmetic to do is a function. */
const made = (request) => (typeof request === 'function' ? request() : request);

/** The best time of each request, taking turns so that a busy machine slows them alike. */
function bestTimes(requests) {
  const best = requests.map(() => Infinity);
  for (let round = 0; round < Number(flags.rounds); round++) {
    requests.forEach((request, k) => {
      const start = performance.now();
      solve(made(request));
      best[k] = Math.min(best[k], performance.now() - start);
    });
  }
  return best;
}

function proved(request) {
  const answer = solve(request);
  assert.equal(answer.status, 'optimal');
  verifyOptimum(request, answer);
  return answer;
}

/** The rewrites are made off the clock, unless they form MᵀM. */
function rewrites() {
  return Object.entries(KINDS).map(([kind, make]) => {
    const { request, byHand } = make();
    const { objective } = proved(request);
    for (const plain of Object.values(byHand))
      assert.ok(Math.abs(solve(made(plain)).objective / objective - 1) < 1e-7, kind);
    const [ours, ...theirs] = bestTimes([request, ...Object.values(byHand)]);
    const best = Math.min(...theirs);
    const rewrite = Object.keys(byHand)[theirs.indexOf(best)];
    return {
      kind,
      ms: short(ours),
      'best rewrite': rewrite,
      'its ms': short(best),
      ratio: short(ours / best),
    };
  });
}

const NNLS = `
import sys, time, numpy, scipy.optimize
data = numpy.frombuffer(sys.stdin.buffer.read()).reshape(-1, int(sys.argv[1]) + 1)
M, y, times = data[:, :-1].copy(), data[:, -1].copy(), []
for _ in range(3):
    start = time.perf_counter()
    x, norm = scipy.optimize.nnls(M, y)
    times.append(time.perf_counter() - start)
print(1000 * min(times), norm ** 2 / 2, scipy.__version__)`;

function nnls() {
  const request = nonNegativeFit(20_000, 200);
  const { M, y } = request.squares;
  const input = Float64Array.from(M.flatMap((row, i) => [...row, y[i]]));
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const peer = spawnSync(process.env.PYTHON ?? 'python3', ['-c', NNLS, '200'], {
    input,
    env,
    encoding: 'utf8',
  });
  if (peer.status !== 0) return [{ skipped: 'Set PYTHON to an interpreter that has SciPy.' }];
  const [theirs, objective, scipy] = peer.stdout.trim().split(' ');
  assert.ok(Math.abs(proved(request).objective / objective - 1) < 1e-9);
  const [ours] = bestTimes([request]);
  return [{ ms: short(ours), scipy, 'nnls, ms': short(Number(theirs)), ratio: short(ours / theirs) }];
}

/** The least memory limit under which the request is solved, to 2%. */
function leastMemoryMb(request) {
  let [low, high] = [1, 2048];
  while (high > 1.02 * low) {
    const maxMemoryMb = Math.sqrt(low * high);
    try {
      assert.equal(solve(request, { maxMemoryMb }).status, 'optimal');
      high = maxMemoryMb;
    } catch (error) {
      if (error.code !== 'memory_limit') throw error;
      low = maxMemoryMb;
    }
  }
  return high;
}

function factors() {
  const sizes = [3000, 30_000];
  const requests = sizes.map((assets) => factorModel(assets, 50));
  requests.forEach(proved);
  const [ms, mb] = [bestTimes(requests), requests.map(leastMemoryMb)];
  return sizes.map((assets, k) => ({
    assets,
    ms: short(ms[k]),
    MB: short(mb[k]),
    'times the time': short(ms[k] / ms[0]),
    'times the memory': short(mb[k] / mb[0]),
  }));
}

for (const [name, run] of Object.entries({ rewrites, nnls, factors }))
  if ((flags.only ?? name) === name) console.table(run());
