import assert from 'node:assert/strict';
import t from 'tap';
import { check, triplets } from '../support/nondegeneracy.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import { bruteForceDefinite } from '../support/rational-oracle.js';

const definiteness = (request, exact) => check({ ...request, options: { exact } }).positiveDefinite;
const near = (t, actual, expected) =>
  t.ok(Math.abs(actual / expected - 1) < 1e-9, `${actual} is near ${expected}`);

t.test('figures', async (t) => {
  const { minEigenvalue, conditionNumber, lowerBound } = definiteness({
    D: [
      [2, 1],
      [1, 2],
    ],
    c: [3, 0],
    constant: 1,
  });
  near(t, minEigenvalue, 1);
  near(t, conditionNumber, 3);
  near(t, lowerBound, -2);
  const concave = definiteness({ D: [[-2]], c: [2], sense: 'maximize' });
  t.has(concave, { verdict: 'holds', minEigenvalue: 2, lowerBound: undefined });
  near(t, concave.upperBound, 1);
  t.equal(definiteness({ D: [[1]] }).lowerBound, undefined, 'no bound without c');
  const uneven = definiteness({
    D: [
      [2e12, 1, 0],
      [1, 2e-12, 1e-12],
      [0, 1e-12, 1.5e-12],
    ],
  });
  t.equal(uneven.verdict, 'holds');
  near(t, uneven.minEigenvalue, 0.5e-12);
});

t.test('a failure names its variables', async (t) => {
  t.match(
    definiteness({
      D: [
        [1, 2],
        [2, 1],
      ],
    }),
    { verdict: 'fails', reason: /negative curvature/ },
  );
  t.match(
    definiteness({
      D: [
        [1, 1],
        [1, 1],
      ],
    }),
    { verdict: 'fails', reason: /no curvature.*variable 0 and variable 1/ },
  );
  t.has(definiteness({ c: [1, 2] }), { verdict: 'fails', direction: [1, 0], minEigenvalue: 0 });
});

t.test('at the edge of rounding', async (t) => {
  const corner = (entry) => ({
    D: [
      [1, 1],
      [1, entry],
    ],
  });
  t.equal(definiteness(corner(1 + 1e-12)).verdict, 'holds');
  t.equal(definiteness(corner(1 + 2e-16)).verdict, 'fails');
  t.equal(definiteness(corner(1 + 2e-16), true).verdict, 'holds');
  const summed = triplets(
    [2, 2],
    [
      [0, 0, 0.1],
      [0, 0, 0.2],
      [0, 1, 0.3],
      [1, 1, 0.3],
    ],
  );
  t.equal(
    definiteness({ D: { ...summed, symmetric: true } }, true).verdict,
    'fails',
    'repeats are summed as decimals',
  );
  const skewed = [
    [1, 1],
    [0.9999999999999999, 1],
  ];
  t.equal(definiteness({ D: skewed }, true).verdict, 'holds', 'the symmetric part is taken in decimals');
});

t.test('a large sparse matrix has a verdict but no eigenvalues', async (t) => {
  const n = 2000;
  const path = (end) => ({
    D: {
      ...triplets(
        [n, n],
        [...times(n, (i) => [i, i, i % (n - 1) ? 2 : end]), ...times(n - 1, (i) => [i, i + 1, -1])],
      ),
      symmetric: true,
    },
  });
  for (const exact of [false, true]) {
    t.has(definiteness(path(2), exact), { verdict: 'holds', minEigenvalue: undefined });
    t.equal(definiteness(path(1), exact).verdict, 'fails');
  }
  t.match(check(path(2)).diagnostics.warnings, [{ code: 'eigenvalues_omitted' }]);
});

forSeeds(t, "random symmetric matrices agree with Sylvester's test", 500, (random) => {
  const n = random.integer(1, 5);
  const lower = times(n, (i) =>
    times(i + 1, (j) => (i === j ? random.integer(0, 9) : random.integer(-3, 3)) / 10),
  );
  const D = times(n, (i) => times(n, (j) => lower[Math.max(i, j)][Math.min(i, j)]));
  for (const exact of [false, true]) {
    assert.equal(definiteness({ D }, exact).verdict, bruteForceDefinite(D) ? 'holds' : 'fails');
  }
});
