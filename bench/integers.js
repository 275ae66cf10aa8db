// The processor time of generated problems with whole numbers or few nonzeros, beside SCIP where $PYTHON has pyscipopt.
// usage: [PYTHON=python3] node bench/integers.js [--only REGEX] [--seed 1] [--seconds 30]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { solve } from 'facewalk';
import { createRandom } from '../test/support/random.js';
import { FAMILIES } from './support/integer-families.js';

const option = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: { only: option('.'), seed: option('1'), seconds: option('30') },
});
const short = (value) => Number(value.toPrecision(3));
const SCIP = fileURLToPath(new URL('support/scip.py', import.meta.url));
/** Ours is solved again for this long, since the first solves also compile it. */
const REPEAT_MS = 2000;

function ours(request) {
  let [answer, ms] = [undefined, Infinity];
  for (const end = performance.now() + REPEAT_MS; performance.now() < end;) {
    const start = process.cpuUsage();
    answer = solve(request, { maxTimeMs: 1000 * flags.seconds });
    const { user, system } = process.cpuUsage(start);
    ms = Math.min(ms, (user + system) / 1000);
  }
  return { answer, ms };
}

/** `{ms, objective}`, the latter null if it ran out of time. Nothing if there is no SCIP. */
function scip(request) {
  const input = JSON.stringify(request);
  const { status, stdout } = spawnSync(process.env.PYTHON ?? 'python3', [SCIP, flags.seconds], {
    input,
    encoding: 'utf8',
  });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

function race(problem, request) {
  const { answer, ms } = ours(request);
  const row = { problem, status: answer.status, nodes: answer.diagnostics.nodes, ms: short(ms) };
  const peer = scip(request);
  if (!peer) return row;
  if (peer.objective !== null && answer.status === 'optimal')
    assert.ok(
      Math.abs(peer.objective - answer.objective) <= 1e-5 * Math.max(1, Math.abs(answer.objective)),
      problem,
    );
  return {
    ...row,
    'SCIP, ms': short(peer.ms),
    'SCIP finished': peer.objective !== null,
    ratio: short(peer.ms / ms),
  };
}

const chosen = Object.entries(FAMILIES).filter(([problem]) => new RegExp(flags.only).test(problem));
const rows = chosen.map(([problem, make]) => race(problem, make(createRandom(Number(flags.seed)))));
console.table(rows);
const mean = Math.exp(rows.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / rows.length);
console.log(
  mean
    ? `Geometric mean: ${short(mean)} times SCIP.`
    : 'To compare, set PYTHON to an interpreter that has pyscipopt.',
);
