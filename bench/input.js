// How fast requests are read: from objects, from JSON bytes (beside JSON.parse) and from MPS bytes.
import { parseBody } from '#src/formats/body.js';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { generate } from './support/families.js';

/** The least time of a call in microseconds, over batches that last a millisecond or more. */
function microseconds(work) {
  let best = Infinity;
  let calls = 1;
  for (const until = performance.now() + 600; performance.now() < until || best === Infinity;) {
    const started = performance.now();
    for (let k = 0; k < calls; k++) work();
    const spent = performance.now() - started;
    if (spent < 1) calls *= 2;
    else best = Math.min(best, (1000 * spent) / calls);
  }
  return Number(best.toPrecision(3));
}

const readObject = (request) => scoped(() => readSolveRequest(request).problem.n);
const readBytes = (bytes) => scoped(() => readObject(parseBody(bytes, { maxBytes: Infinity })));

/** A chain of n variables with a row between neighbours. */
function chainMps(n) {
  const each = (line) => Array.from({ length: n }, (_, j) => line(j, (j + 1) % n)).join('\n');
  return [
    'NAME CHAIN\nROWS\n N COST',
    each((j) => ` G R${j}`),
    'COLUMNS',
    each((j, k) => `    X${j}  COST  ${Math.sin(j).toFixed(8)}  R${j}  1.5\n    X${j}  R${k}  -0.25`),
    'RHS',
    each((j) => `    RHS  R${j}  ${Math.cos(j).toFixed(8)}`),
    'BOUNDS',
    each((j) => ` UP BND  X${j}  10`),
    'QUADOBJ',
    each((j) => `    X${j}  X${j}  2.`),
    'ENDATA',
  ].join('\n');
}

const table = {};
for (const name of ['polytope-10', 'polytope-50', 'portfolio-200', 'polytope-500']) {
  const [family, n] = name.split('-');
  const request = generate(family, Number(n));
  const bytes = Buffer.from(JSON.stringify(request));
  table[name] = {
    kB: Math.round(bytes.length / 1000),
    'from an object, µs': microseconds(() => readObject(request)),
    'from bytes, µs': microseconds(() => readBytes(bytes)),
    'JSON.parse alone, µs': microseconds(() => JSON.parse(bytes.toString())),
  };
}
console.table(table);

const mps = Buffer.from(chainMps(200_000));
const seconds = microseconds(() => readBytes(mps)) / 1e6;
console.log(`MPS: ${(mps.length / 1e6).toFixed(1)} MB in ${seconds} s`);
