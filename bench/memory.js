// The peak resident memory of one dense solve, beyond the request itself. Loading the library is counted.
// usage: node --expose-gc bench/memory.js
import { verify } from '../test/support/verify.js';
import { generate } from './support/families.js';

const VARIABLES = 1000;
const TARGET_MB = 150;

const request = generate('polytope', VARIABLES);
globalThis.gc();
const before = process.memoryUsage.rss();

const { solve } = await import('facewalk');
const answer = solve(request);
// maxRSS, in KiB, is the peak of the whole process so far, so it cannot miss a brief one.
const peak = process.resourceUsage().maxRSS * 1024;
verify(request, answer, { status: 'optimal' });

const used = (peak - before) / 1e6;
console.log(
  `n = ${VARIABLES}, m = ${request.A.length}: ${used.toFixed(0)} MB beyond the request ` +
    `(target: under ${TARGET_MB}), ${answer.diagnostics.timeMs.toFixed(0)} ms`,
);
if (used >= TARGET_MB) process.exitCode = 1;
