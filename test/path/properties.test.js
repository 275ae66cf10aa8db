import { solve, solvePath } from 'facewalk';
import t from 'tap';
import { bruteForce } from '../support/brute-force.js';
import { verifyPath } from '../support/path.js';
import { curvatures, layouts, plantedProblem, smallProblem } from '../support/problems.js';
import { forSeeds, withOptions } from '../support/property.js';
import { createRandom, times } from '../support/random.js';
import { maximised, rescaled } from '../support/restate.js';

const LIMITS = ['b', 'bUpper', 'beq', 'lower', 'upper'];
const MOVES = { c: ['c'], limits: LIMITS, both: ['c', ...LIMITS] };
const RANGES = [
  [0, 1],
  [-1, 1],
  [-5, 5],
  [0, 100],
  [-1000, 0],
  [0.3, 2.7],
  [1, 1],
];

function withDirection(problem, keys, rate, range) {
  const direction = Object.fromEntries(keys.map((key) => [key, problem[key].map(rate)]));
  return { ...problem, direction, range };
}

function smallPath(random, problem, keys = random.pick(Object.values(MOVES))) {
  const share = random.pick([0.3, 0.8]);
  const rate = () => (random.chance(share) ? random.integer(-2, 2) : 0);
  return withDirection(problem, keys, rate, random.pick(RANGES));
}

function forPaths(name, count, generate) {
  forSeeds(t, name, count, (random, noting) => {
    const request = generate(random);
    verifyPath(request, noting(request, solvePath), random, solve);
  });
}

for (const curvature of curvatures) {
  for (const layout of layouts) {
    for (const [moving, keys] of Object.entries(MOVES)) {
      forPaths(`${curvature} D, ${layout} constraints, moving ${moving}`, 120, (random) =>
        smallPath(random, smallProblem(random, curvature, layout), keys),
      );
    }
  }
}

forPaths('maximised', 200, (random) => smallPath(random, maximised(smallProblem(random)).request));

forPaths('by conjugate gradients', 200, (random) =>
  withOptions(smallPath(random, smallProblem(random)), { method: 'faces-cg' }),
);

/** The same path with enough idle variables for the problem to count as large and sparse. */
function padded({ direction, D, A, Aeq, ...path }, n) {
  const pad = (list, value) => times(n, (j) => (j < list.length ? list[j] : value));
  const widened = (rows, height = rows.length) => {
    const entries = rows.flatMap((row, i) => row.map((value, j) => [i, j, value]));
    return {
      shape: [height, n],
      ...Object.fromEntries(
        ['rows', 'cols', 'values'].map((key, k) => [key, entries.map((entry) => entry[k])]),
      ),
    };
  };
  const padAll = (fields, cost) =>
    Object.fromEntries(
      Object.entries(fields).map(([key, list]) => [
        key,
        ['c', 'lower', 'upper'].includes(key) ? pad(list, key === 'lower' ? 0 : cost) : list,
      ]),
    );
  return {
    ...padAll(path, 1),
    D: widened(D ?? [], n),
    A: widened(A),
    Aeq: widened(Aeq),
    direction: padAll(direction, 0),
  };
}

forPaths('on sparse faces', 60, (random) => padded(smallPath(random, smallProblem(random)), 210));

forPaths('in uneven units', 300, (random) => {
  const path = smallPath(random, smallProblem(random));
  const seed = random.integer(0, 1e9);
  // Rounding can make a singular D definite, and no ray may then be claimed.
  const inPowersOfTwo = path.D !== undefined && !bruteForce({ D: path.D, c: path.c.map(() => 0) }).unique;
  const restate = (problem) =>
    rescaled(problem, createRandom(seed), { rows: 3, variables: 2, objective: 2, inPowersOfTwo }).request;
  const rates = restate({ ...path, ...path.direction });
  const direction = Object.fromEntries(Object.keys(path.direction).map((key) => [key, rates[key]]));
  return { ...restate(path), direction, range: path.range };
});

for (const [name, shape] of Object.entries({
  definite: () => ({}),
  'definite and degenerate': () => ({ tight: 0.6, idle: 0.5 }),
  singular: (n) => ({ rank: n >> 1, tight: 0.4, idle: 0.2 }),
  'linear and degenerate': () => ({ rank: 0, tight: 0.6, idle: 0.3, density: 0.4 }),
})) {
  forPaths(`larger, ${name}`, 15, (random) => {
    const n = random.integer(5, 25);
    const { request } = plantedProblem(random, n, shape(n));
    const keys = random.pick([['c'], ['c', 'beq', 'b'], MOVES.both]);
    return withDirection(request, keys, () => 0.3 * random.normal(), random.pick(RANGES.slice(0, 3)));
  });
}
