// Problems whose D has eigenvalues all the way down to rounding, or a little below zero.
import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import { Matrix } from 'ml-matrix';
import t from 'tap';
import { attemptNamed, solveBy } from '../support/attempts.js';
import { applied, randomSemidefinite, randomVector } from '../support/dense.js';
import { dot, maxAbs } from '../support/model.js';
import { forSeeds, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import { verify } from '../support/verify.js';

const tabulate = (rows, cols, entry) => new Matrix(times(rows, (i) => times(cols, (j) => entry(i, j))));

/** The least squares of Mx − y, for a y that is M's image of something but for noise. */
function noisyFit(random, M) {
  const y = applied(M, randomVector(random, M.columns)).map((value) => value + 0.01 * random.normal());
  return { D: M.transpose().mmul(M).to2DArray(), c: applied(M.transpose(), y).map((value) => -value) };
}

/** The least variance of n assets, from a covariance of low rank that was saved to six digits. */
function roundedPortfolio(random, n) {
  const exact = randomSemidefinite(random, n, n / 3);
  const D = tabulate(n, n, (i, j) => Number(exact.get(i, j).toPrecision(6))).to2DArray();
  return { D, Aeq: [times(n, () => 1)], beq: [1] };
}

function assertOptimal(request, methods = ['auto', 'faces']) {
  for (const method of methods)
    verify(request, solve(withOptions(request, { method })), { status: 'optimal' });
}

forSeeds(t, 'least squares is never unbounded', 20, (random) => {
  const blur = tabulate(12, 12, (i, j) => Math.exp(-((i - j) ** 2) / 30));
  assertOptimal(noisyFit(random, blur));
});

forSeeds(t, 'a fit by a polynomial of high degree', 10, (random) => {
  const powers = tabulate(80, 24, (i, j) => (i / 80) ** j);
  assertOptimal(noisyFit(random, powers));
});

forSeeds(t, 'a Hilbert matrix, with and without bounds', 10, (random) => {
  const D = tabulate(30, 30, (i, j) => 1 / (i + j + 1));
  const request = { D: D.to2DArray(), c: applied(D, randomVector(random, 30)) };
  assertOptimal(request);
  assertOptimal({ ...request, lower: -1, upper: 1 });
});

forSeeds(t, 'a rounded covariance with short sales', 4, (random) => {
  assertOptimal({ ...roundedPortfolio(random, 60), lower: -1, upper: 1 });
});

forSeeds(t, 'the same with enough assets for rotations to underflow', 3, (random) => {
  assertOptimal({ ...roundedPortfolio(random, 210), lower: -1, upper: 1 });
});

forSeeds(t, 'no start drifts along flat directions', 3, (random) => {
  const D = randomSemidefinite(random, 200, 60).to2DArray();
  const request = { D, Aeq: [times(200, () => 1)], beq: [1], A: [randomVector(random, 200)], b: [0.1] };
  const interior = ['interior', 'precise-interior'].map((start) => attemptNamed(`${start} on sparse (ruiz)`));
  for (const { x, objective } of [solve(request), solveBy(interior, request)])
    assert.ok(maxAbs(x) < 10 && Math.abs(objective) < 1e-12, `Q is ${objective} at ${maxAbs(x)}`);
});

forSeeds(t, 'sparse least squares with fewer rows than variables has its objective right', 8, (random) => {
  const sparse = (rows) => tabulate(rows, 300, () => (random.chance(0.05) ? random.normal() : 0));
  const [M, E, x] = [sparse(90), sparse(15), randomVector(random, 300)];
  const D = M.transpose().mmul(M);
  const c = applied(D, x).map((value) => -value);
  const { status, objective } = solve({ D: D.to2DArray(), c, Aeq: E.to2DArray(), beq: applied(E, x) });
  assert.equal(status, 'optimal');
  assert.ok(Math.abs(objective / (dot(c, x) / 2) - 1) < 1e-8, `Q is ${objective}`);
});

t.test('a faint slope along an exactly flat direction is still a ray', async (t) => {
  const D = tabulate(2, 2, (i, j) => (i === j ? 1 : -1)).to2DArray();
  t.equal(solve({ D, c: [1, -1 - 1e-8] }).status, 'unbounded');
});
