// Times a whole efficient frontier against cold solves of single points on it, taking turns in one process.
// usage: node bench/path.js [--seed 1] [--sizes 31,89,225,500]
import { parseArgs } from 'node:util';
import { solve, solvePath } from 'facewalk';
import { requestAt, verifyPath } from '../test/support/path.js';
import { createRandom, times } from '../test/support/random.js';
import { frontier } from './support/families.js';

/** The cold solves are spread evenly along the frontier. */
const POINTS = 10;
const ROUNDS = 31;
/** A path costs by the breakpoint, and it has more of them when the assets diversify better. */
const OWN_RISKS = [0.5, 5];

function elapsedMs(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function measure(assets, ownRisk, seed) {
  const whole = frontier(assets, seed, ownRisk);
  // The efficient half: from the portfolio of least risk up to the asset of most return.
  const safest = solve({ D: whole.D, Aeq: [whole.Aeq[0]], beq: [1], lower: 0 }).x;
  const from = safest.reduce((sum, share, j) => sum + share * whole.Aeq[1][j], 0);
  const to = whole.range[1];
  const request = { ...whole, range: [from, to] };
  const answer = solvePath(request);
  verifyPath(request, answer, createRandom(seed), solve);

  const points = times(POINTS, (k) => requestAt(request, from + ((k + 0.5) / POINTS) * (to - from)));
  const rounds = times(ROUNDS, () => ({
    path: elapsedMs(() => solvePath(request)),
    solve: elapsedMs(() => points.forEach((point) => solve(point))) / POINTS,
  }));
  const [pathMs, solveMs] = ['path', 'solve'].map((key) => median(rounds.map((round) => round[key])));
  return {
    assets,
    'own risk': ownRisk,
    breakpoints: answer.breakpoints.length,
    'path, ms': Number(pathMs.toPrecision(3)),
    'cold solve, ms': Number(solveMs.toPrecision(3)),
    'path, in cold solves': Number((pathMs / solveMs).toFixed(1)),
  };
}

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, sizes: { type: 'string', default: '31,89,225,500' } },
});
console.table(
  values.sizes
    .split(',')
    .flatMap((size) => OWN_RISKS.map((risk) => measure(Number(size), risk, Number(values.seed)))),
);
