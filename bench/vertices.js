// Vertices a second and peak memory on a Klee–Minty cube, with the cheap proofs off so that all are visited.
// usage: node bench/vertices.js [dimensions]
import assert from 'node:assert/strict';
import { checkBySearch, kleeMinty } from '../test/support/nondegeneracy.js';

const TARGET = { dimensions: 18, seconds: 5, megabytes: 300 };

const dimensions = Number(process.argv[2] ?? TARGET.dimensions);
const { independence, diagnostics } = checkBySearch(kleeMinty(dimensions));
assert.equal(independence.verdict, 'holds', independence.reason);
assert.equal(independence.verticesVisited, 2 ** dimensions);

const seconds = diagnostics.timeMs / 1000;
// maxRSS, in KiB, is the peak of the whole process, Node included.
const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
console.log(
  `${dimensions} dimensions: ${independence.verticesVisited} vertices in ${seconds.toFixed(2)} s, ` +
    `${Math.round(independence.verticesVisited / seconds)} a second, peak memory ${megabytes.toFixed(0)} MB ` +
    `(target at ${TARGET.dimensions}: ${TARGET.seconds} s and ${TARGET.megabytes} MB)`,
);
if (dimensions === TARGET.dimensions && (seconds > TARGET.seconds || megabytes > TARGET.megabytes)) {
  process.exitCode = 1;
}
