// How time and memory grow from 10⁴ to 10⁵ variables on a banded problem.
// usage: node bench/banded.js
import { execFileSync } from 'node:child_process';
import { solve } from 'facewalk';
import { bandedProblem } from '../test/support/banded.js';
import { verify } from '../test/support/verify.js';

const SIZES = [10_000, 100_000];
const TARGETS = { time: 20, memory: 12 };
const REPEATS = 5;

/** The least memory limit, to 2%, under which the solve is not refused: what it takes of the solver's memory. */
function leastLimitMb(request) {
  let [refused, enough] = [0, 1024];
  while (enough - refused > 0.02 * enough) {
    const limit = (refused + enough) / 2;
    try {
      solve(request, { maxMemoryMb: limit });
      enough = limit;
    } catch (error) {
      if (error.code !== 'memory_limit') throw error;
      refused = limit;
    }
  }
  return enough;
}

function measure(n) {
  const { request } = bandedProblem(n);
  const answers = [solve(request)];
  // maxRSS, in KiB, is the peak of the whole process so far: Node, the request and one solve.
  const processMb = process.resourceUsage().maxRSS / 1024;
  while (answers.length < REPEATS) answers.push(solve(request));
  for (const answer of answers) verify(request, answer, { status: 'optimal' });
  const time = Math.min(...answers.map(({ diagnostics }) => diagnostics.timeMs));
  return { time, memory: leastLimitMb(request), processMb };
}

if (process.argv[2]) console.log(JSON.stringify(measure(Number(process.argv[2]))));
else {
  const [small, large] = SIZES.map((n) => {
    const result = JSON.parse(execFileSync(process.execPath, [process.argv[1], String(n)]));
    const { time, memory, processMb } = result;
    console.log(
      `n = ${n}: ${time.toFixed(0)} ms, ${memory.toFixed(1)} MB (whole process: ${processMb.toFixed(0)} MB)`,
    );
    return result;
  });
  for (const [name, target] of Object.entries(TARGETS)) {
    const growth = large[name] / small[name];
    console.log(`${name}: ${growth.toFixed(1)}× (target: at most ${target}×)`);
    if (growth > target) process.exitCode = 1;
  }
}
