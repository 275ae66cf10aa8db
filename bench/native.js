// Times the library beside native Clarabel, taking turns: on generated problems, or on a folder of QPS and MPS files.
// Our time covers reading the request and the final check. Clarabel's covers its set-up, but not the conversion.
// usage: [PYTHON=python3] node bench/native.js [--seed 1] [FOLDER]
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { solve } from 'facewalk';
import { readModel } from '../test/support/model.js';
import { verify } from '../test/support/verify.js';
import { families, generate } from './support/families.js';
import { modelFilesIn, readModelFile } from './support/files.js';
import { shapes } from './support/shapes.js';

const LIMIT_MS = 30_000;
/** Each problem is solved at least twice, and for about this long. The best times are compared. */
const BUDGET_MS = 1000;
/** Clarabel is held to its own default accuracy, which is looser than ours. */
const PEER_TOLERANCE = 1e-5;

const python = process.env.PYTHON ?? 'python3';
if (spawnSync(python, ['-c', 'import clarabel, scipy']).status !== 0) {
  console.error('Set PYTHON to an interpreter that has clarabel and scipy.');
  process.exit(2);
}
const script = fileURLToPath(new URL('support/clarabel_peer.py', import.meta.url));
const peer = spawn(python, [script, String(LIMIT_MS / 1000)], { stdio: ['pipe', 'pipe', 'inherit'] });
const replies = createInterface({ input: peer.stdout })[Symbol.asyncIterator]();

/** Infinity if it misses our verified objective, unless it ran out of time. */
async function timePeer(optimum) {
  peer.stdin.write('\n');
  const { ms, objective } = JSON.parse((await replies.next()).value);
  const agrees =
    objective !== null && Math.abs(objective - optimum) <= PEER_TOLERANCE * Math.max(1, Math.abs(optimum));
  return agrees || ms >= LIMIT_MS ? ms : Infinity;
}

/** Nothing for a problem that has no optimum. */
async function race(request) {
  const first = solve(request, { maxTimeMs: LIMIT_MS });
  verify(request, first);
  if (first.status !== 'optimal') return undefined;
  peer.stdin.write(`${JSON.stringify(readModel(request))}\n`);
  let [ours, theirs] = [Infinity, await timePeer(first.objective)];
  for (let round = 0, end = performance.now() + BUDGET_MS; round < 1 || performance.now() < end; round++) {
    const start = performance.now();
    solve(request);
    ours = Math.min(ours, performance.now() - start);
    if (theirs < 3 * BUDGET_MS) theirs = Math.min(theirs, await timePeer(first.objective));
  }
  return { ours, theirs };
}

function* problems(folder, seed) {
  if (folder) for (const name of modelFilesIn(folder)) yield [name, readModelFile(join(folder, name))];
  else {
    for (const family of Object.keys(families)) yield [`Dense ${family}, 200`, generate(family, 200, seed)];
    yield* shapes(seed);
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' } },
});
const short = (value) => (value === Infinity ? 'failed' : String(Number(value.toPrecision(3)))).padStart(10);
const ratios = [];
console.log(''.padEnd(26), 'ours, ms'.padStart(10), 'Clarabel'.padStart(10), 'ratio'.padStart(10));
for (const [name, request] of problems(positionals[0], Number(values.seed))) {
  const times = await race(request);
  if (!times) continue;
  const ratio = times.theirs / times.ours;
  if (ratio < Infinity) ratios.push(ratio);
  console.log(name.padEnd(26), short(times.ours), short(times.theirs), short(ratio));
}
peer.stdin.end();
const mean = ratios.reduce((product, ratio) => product * ratio ** (1 / ratios.length), 1);
const ahead = ratios.filter((ratio) => ratio > 1).length;
console.log(
  `Ahead on ${ahead} of ${ratios.length}: geometric mean ${mean.toFixed(2)}×, worst ${Math.min(...ratios).toFixed(2)}×`,
);
