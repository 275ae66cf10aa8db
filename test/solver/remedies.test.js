// Each remedy, beside problems that are not solved as well without it.
import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import t from 'tap';
import { bandedProblem } from '../support/banded.js';
import { bruteForce } from '../support/brute-force.js';
import { dot } from '../support/model.js';
import { forSeeds, warnsOfConditioning, withOptions, withoutPresolve } from '../support/property.js';
import { createRandom, times } from '../support/random.js';
import { FAMILIES, joined } from '../support/uneven.js';
import { verify } from '../support/verify.js';

/** Problems of one family that have optima, side by side. Returns the answer, once its objective is found right. */
function solveJoined(requests) {
  const optima = requests.map(
    (request) => (request.sense === 'maximize' ? -1 : 1) * bruteForce(request).objective,
  );
  const answer = solve(withoutPresolve(joined(requests)));
  if (warnsOfConditioning(answer)) return answer;
  const error = Math.abs(optima.reduce((rest, optimum) => rest - optimum, answer.objective));
  assert.equal(answer.status, 'optimal');
  assert.ok(
    error <= 1e-6 * optima.reduce((sum, optimum) => sum + Math.abs(optimum), 1),
    `Q is off by ${error}`,
  );
  return answer;
}

/** A family, and its seeds. */
const NEEDED_BY = {
  'a limit on how far refinement moves the multipliers': ['a big-M row', '21 87 65 11 2 65 31 4 1 65 59 31'],
  'a relaxed correction': ['nearly parallel rows', '13 26 8 49 8 76 116 24 40 58 26 61'],
  'a second opinion': ['a big-M row', '2 1 72 55 2 9 33 52 25 37 50 2'],
  'correcting first what fails the check': [
    'one variable far from the origin',
    '72 50 74 21 29 57 43 72 35 81 84 53',
  ],
  'other units': ['nearly parallel rows', '40 24 24 97 37 16 37 51 110 106 8 8'],
  "the constraints' own units": ['a chain of gains', '42 52 54 2 16 26 33 18 15 43 54 47'],
  'sweeping rounding out of a refined point': ['an exact penalty', '30 66 22 56 64 65 51 40 37 77 34 50'],
  'the last interior pair': ['a big-M row', '73 63 84 9 1 57 15 84 56 54 53 9'],
  'a precise factor from the first step': ['a big-M row', '85 1 89 83 47 47 63 68 87 40 30 67'],
  'walking on past a slope that proves nothing': ['a tiny ridge', '56 66 76 57 52 37 27 72 43 51 65 3'],
  'keeping a constraint that comes straight back': ['a big-M row', '10 1 53 9 50 21 74 84 54 52 78 78'],
};

for (const [remedy, [family, seeds]] of Object.entries(NEEDED_BY)) {
  t.test(remedy, async (t) => {
    const requests = seeds.split(' ').map((seed) => FAMILIES[family](createRandom(Number(seed))).request);
    t.notOk(warnsOfConditioning(solveJoined(requests)));
  });
}

for (const [name, make] of Object.entries(FAMILIES)) {
  forSeeds(t, `many side by side: ${name}`, 3, (random) => {
    const requests = times(16, () => make(random).request).filter(
      (each) => bruteForce(each).status === 'optimal',
    );
    if (requests.length > 0) solveJoined(requests);
  });
}

const gram = (vectors) => vectors.map((a) => vectors.map((b) => dot(a, b)));

function assertStartsBy(start, request, answer) {
  verify(request, answer, { status: 'optimal' });
  assert.equal(answer.diagnostics.start, start);
}

forSeeds(t, 'a shift is raised until it covers the rounding of D', 5, (random, solve) => {
  const n = 80;
  const D = gram(times(n, () => times(20, random.normal))).map((row) =>
    row.map((value) => Number(value.toFixed(4))),
  );
  const rows = { A: times(9, () => times(n, random.normal)), b: times(9, () => 1) };
  const request = { D, c: times(n, () => 30 * random.normal()), lower: -1, upper: 1, ...rows };
  assertStartsBy('dual', request, solve(request));
});

forSeeds(t, 'pivoting that cycles goes on with more damping', 5, (random, solve) => {
  const labels = times(300, (i) => (-1) ** i);
  const D = gram(labels.map((label) => times(10, () => label * random.normal() + 0.2)));
  const request = { D, c: labels.map(() => -1), Aeq: [labels], beq: [0], lower: 0, upper: 1 };
  assertStartsBy('pivoting', request, solve(request));
});

forSeeds(t, 'a D that is definite in one order of the variables only', 30, (random, solve) => {
  // Every pivot is 1 in this order, and yet the least eigenvalue is about 4⁻ⁿ.
  const n = 40;
  const D = gram(times(n, (i) => times(n, (j) => (j < i ? -1 : Number(i === j)))));
  const request = { D, c: times(n, () => 1e-3 * random.normal()), lower: -1, upper: 1 };
  const start = { activeSet: { lower: times(n, (j) => j).filter(() => random.chance(0.1)) } };
  verify(request, solve({ ...request, start }), { status: 'optimal' });
});

t.test('the walk begins at the nearest feasible point where phase one would be too long', async (t) => {
  const { request } = bandedProblem(2600);
  const { x, diagnostics } = solve(withOptions(request, { method: 'faces', maxIterations: 60 }));
  t.equal(diagnostics.start, 'interior');
  t.ok(x, 'it has a feasible point within 60 steps');
});
