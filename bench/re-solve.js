// Prepared re-solves beside cold ones while the data drift, and memory over many of them.
// usage: node --expose-gc bench/re-solve.js
import assert from 'node:assert/strict';
import { prepare, solve } from 'facewalk';
import { createRandom, times } from '../test/support/random.js';
import { verify } from '../test/support/verify.js';
import { generate } from './support/families.js';
import { springs } from './support/shapes.js';

const STEPS = 500;
const ROUNDS = 7;
const SOAK = 100_000;

/** A field's values at each step: its first `count` entries swing by about 1% a step, and come back at the end. */
function drifting(request, field, count) {
  const random = createRandom(1);
  const phases = times(count, () => random.uniform(0, 2 * Math.PI));
  const swing = (step, k) => (k < count ? 1 + 0.5 * Math.sin(phases[k] + (4 * Math.PI * step) / STEPS) : 1);
  return times(STEPS, (step) => ({ [field]: request[field].map((value, k) => value * swing(step, k)) }));
}

function microseconds(run, inputs) {
  const start = performance.now();
  for (const input of inputs) run(input);
  return (1000 * (performance.now() - start)) / inputs.length;
}

function usedMb() {
  globalThis.gc();
  return Math.round(process.memoryUsage().rss / 2 ** 20);
}

function measure(problem, request, field, count) {
  const changes = drifting(request, field, count);
  const wholes = changes.map((change) => ({ ...request, ...change }));
  const prepared = prepare(request);
  const again = (change) => prepared.solve(change);
  changes.forEach((change, k) => assert.ok(verify(wholes[k], again(change), { status: 'optimal' })));
  const rounds = times(ROUNDS, () => [microseconds(solve, wholes), microseconds(again, changes)]);
  const [cold, warm] = [0, 1].map((k) => Math.min(...rounds.map((round) => round[k])));
  const memory = times(4, () => {
    for (let k = 0; k < SOAK / 4; k++) again(changes[k % STEPS]);
    return usedMb();
  });
  prepared.dispose();
  const ratio = Number((cold / warm).toFixed(1));
  return {
    problem,
    'cold µs': Math.round(cold),
    'prepared µs': Math.round(warm),
    ratio,
    'MB by quarter': memory.join(' '),
  };
}

console.table([
  measure('Control, 20 steps: the first state', springs(20, createRandom(1)), 'beq', 12),
  measure('Polytope, 50 variables: c', generate('polytope', 50), 'c', 50),
]);
