// Times the library beside npm's quadprog and highs, taking turns in one process.
// Our time covers reading the request and the final check; the peers' input is converted off the clock.
// usage: node bench/race.js [--seed 1] [--sizes 10,50,200,500] [--families polytope,nnls,...]
import { parseArgs } from 'node:util';
import { solve } from 'facewalk';
import { objectiveAt, readModel } from '../test/support/model.js';
import { times } from '../test/support/random.js';
import { verifierOf, verifyFeasible } from '../test/support/verify.js';
import { families, generate } from './support/families.js';
import { peers } from './support/peers.js';

/** Problems of each family and size, so that no figure rests on one lucky draw. */
const PROBLEMS = 3;
/** An entrant stops after the round in which it has used this much time, or after MAX_ROUNDS. */
const BUDGET_MS = 400;
const MAX_ROUNDS = 1000;
const WARM_UP_SIZE = 12;
/** The peers are held to their own default accuracy, which is looser than ours. */
const PEER_TOLERANCE = 1e-6;

/** A wrong answer of ours stops the benchmark. */
function enterOurs(request) {
  const verify = verifierOf(request);
  const accept = (answer) => Boolean(verify(answer, { status: 'optimal' }));
  return { load: () => request, run: solve, accept };
}

/** A peer's answer must be a plan that reaches our verified optimum. */
function enterPeer(peer, request) {
  const { load, run, read } = peer(request);
  const model = readModel(request);
  const { objective } = solve(request);
  const isOptimal = (x) => {
    try {
      verifyFeasible(request, x, PEER_TOLERANCE);
    } catch {
      return false;
    }
    return Math.abs(objectiveAt(model, x) - objective) <= PEER_TOLERANCE * Math.max(1, Math.abs(objective));
  };
  let accepted;
  const accept = (result) => {
    const x = read(result);
    if (x && accepted?.every((value, j) => value === x[j])) return true;
    accepted = isOptimal(x) ? x : undefined;
    return accepted !== undefined;
  };
  return { load, run, accept };
}

function runRound(entrant) {
  for (const { load, run, accept } of entrant.entries) {
    const input = load();
    const start = performance.now();
    const result = run(input);
    const elapsed = performance.now() - start;
    entrant.samples.push(elapsed);
    entrant.spent += elapsed;
    entrant.failed = !accept(result);
    if (entrant.failed) return;
  }
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Median milliseconds for us and then each peer; Infinity for a peer that failed. */
function race(requests) {
  const entrants = [
    requests.map(enterOurs),
    ...Object.values(peers).map((peer) => requests.map((request) => enterPeer(peer, request))),
  ].map((entries) => ({ entries, samples: [], spent: 0, failed: false }));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    entrants.filter(({ failed, spent }) => !failed && spent < BUDGET_MS).forEach(runRound);
  }
  return entrants.map(({ failed, samples }) => (failed ? Infinity : median(samples)));
}

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    sizes: { type: 'string', default: '10,50,200,500' },
    families: { type: 'string', default: Object.keys(families).join() },
  },
});
const seed = Number(flags.seed);
const sizes = flags.sizes.split(',').map(Number);
const chosen = flags.families.split(',');
if (![seed, ...sizes].every(Number.isInteger) || !chosen.every((family) => family in families)) {
  console.error(`--seed and --sizes take whole numbers; --families takes ${Object.keys(families)}.`);
  process.exit(2);
}

const printRow = (name, cells) =>
  console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(13)).join(''));
const showTime = (ms) => (ms === Infinity ? 'failed' : String(Number(ms.toPrecision(3))));
const showRatio = (ratio) => (ratio === Infinity ? '-' : `${ratio.toFixed(1)}×`);

// Unreported, so that the first rows do not time the JIT compiler.
for (const family of chosen) race([generate(family, WARM_UP_SIZE, 0)]);

printRow('median ms', ['facewalk', ...Object.keys(peers), 'speed-up']);
const ratios = [];
for (const n of sizes) {
  for (const family of chosen) {
    const [ours, ...others] = race(times(PROBLEMS, (k) => generate(family, n, PROBLEMS * seed + k)));
    const ratio = Math.min(...others) / ours;
    if (ratio < Infinity) ratios.push(ratio);
    printRow(`${family}-${n}`, [...[ours, ...others].map(showTime), showRatio(ratio)]);
  }
}
const mean = ratios.reduce((product, ratio) => product * ratio ** (1 / ratios.length), 1);
console.log(
  `Against the faster peer: geometric mean ${showRatio(mean)}, worst ${showRatio(Math.min(...ratios))}`,
);
