// What a gradient and a report add to a solve, taking turns in one process.
// usage: node bench/sensitivity.js [--sizes 10,100,500]
import { parseArgs } from 'node:util';
import { solve } from 'facewalk';
import { createRandom, times } from '../test/support/random.js';
import { randomProblem } from '../test/support/sensitivity.js';
import { families, generate } from './support/families.js';
import { median } from './support/traffic.js';

const ROUNDS = 15;
/** Short solves are repeated for about this long, so that the clock does not matter. */
const SAMPLE_MS = 3;
const WARM_UP_MS = 500;

/** Processor time, which other work on the machine disturbs less. */
function timeMs(request, repeats) {
  const before = process.cpuUsage();
  for (let k = 0; k < repeats; k++) solve(request);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / repeats;
}

/** The median time of each. */
function compare(requests, count) {
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;)
    requests.forEach((each) => solve(each));
  const repeats = Math.ceil(SAMPLE_MS / Math.max(timeMs(requests[0], 1), 0.01));
  const rounds = times(count, () => requests.map((each) => timeMs(each, repeats)));
  return requests.map((_, k) => median(rounds.map((round) => round[k])));
}

function measure(name, request) {
  const { x } = solve(request);
  const withGradient = { ...request, gradientOf: x.map((_, j) => Math.cos(j)) };
  if (!solve(withGradient).gradient) throw new Error(`${name} has no gradient.`);
  const [plain, gradient] = compare([request, withGradient], ROUNDS);
  const [report] = compare([{ ...request, options: { report: true } }], 3);
  const added = (ms) => Number((ms / plain - 1).toFixed(2));
  return {
    problem: name,
    variables: x.length,
    'solve, ms': Number(plain.toPrecision(3)),
    'gradient adds': added(gradient),
    'report adds': added(report),
  };
}

const { values } = parseArgs({ options: { sizes: { type: 'string', default: '10,100,500' } } });
const sizes = values.sizes.split(',').map(Number);
const rows = [
  ...Object.keys(families).flatMap((family) => sizes.map((n) => measure(family, generate(family, n)))),
  measure('sparse', randomProblem(createRandom(1), { n: 400 })),
  measure('sparse, with terms', randomProblem(createRandom(2), { n: 300, terms: true })),
];
console.table(rows);
const mean =
  Math.exp(rows.reduce((sum, row) => sum + Math.log(1 + row['gradient adds']), 0) / rows.length) - 1;
console.log(`A gradient adds ${mean.toFixed(2)} of a solve (geometric mean).`);
