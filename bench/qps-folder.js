// Solves every QPS or MPS file in a folder, checks each answer independently, and counts the accurate ones.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { RequestError, solve } from 'facewalk';
import { verify } from '../test/support/verify.js';
import { modelFilesIn, readModelFile } from './support/files.js';

const USAGE = 'usage: node bench/qps-folder.js FOLDER [--time-limit-ms 60000]';
const CLAIMS = ['optimal', 'infeasible', 'unbounded', 'nonconvex'];
const THRESHOLDS = [1e-6, 1e-9];

/** The verdict, with an optimum's largest absolute residual: primal, dual or duality gap. */
function judge(request, answer) {
  if (!CLAIMS.includes(answer.status)) return { verdict: 'missed' };
  try {
    const { primal, dual, gap } = verify(request, answer) ?? {};
    return {
      verdict: 'right',
      residual: answer.status === 'optimal' ? Math.max(primal, dual, gap) : undefined,
    };
  } catch (error) {
    return { verdict: 'WRONG', note: error.message };
  }
}

function run(path, maxTimeMs) {
  try {
    const request = readModelFile(path);
    const answer = solve(request, { maxTimeMs });
    return { status: answer.status, timeMs: answer.diagnostics.timeMs, ...judge(request, answer) };
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    return { status: 'refused', timeMs: 0, verdict: 'missed', note: error.message };
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'time-limit-ms': { type: 'string', default: '60000' } },
});
const [folder] = positionals;
const maxTimeMs = Number(values['time-limit-ms']);
const names = folder ? modelFilesIn(folder) : [];
if (names.length === 0 || !(maxTimeMs > 0)) {
  console.error(`${USAGE}\nThe folder must hold .qps, .mps or .sif files, which may be gzipped.`);
  process.exit(2);
}

const results = names.map((name) => {
  const result = run(join(folder, name), maxTimeMs);
  const { verdict, status, timeMs, residual, note } = result;
  const time = `${timeMs.toFixed(0)} ms`.padStart(9);
  console.log(
    name.padEnd(24),
    verdict.padEnd(6),
    status.padEnd(15),
    time,
    residual?.toExponential(1) ?? note ?? '',
  );
  return result;
});

const count = (test) => results.filter(test).length;
const wrong = count(({ verdict }) => verdict === 'WRONG');
const accurate = THRESHOLDS.map(
  (most) => `${count(({ residual }) => residual < most)} under ${most.toExponential()}`,
);
const seconds = results.reduce((sum, { timeMs }) => sum + timeMs / 1000, 0);
console.log(
  `${count(({ verdict }) => verdict === 'right')} of ${results.length} right, ${wrong} wrong; ` +
    `${accurate.join(', ')} absolute; ${seconds.toFixed(1)} s; ` +
    `peak ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`,
);
if (wrong > 0) process.exitCode = 1;
