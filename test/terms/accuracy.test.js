// Ill-conditioned least squares, against exact arithmetic on the numbers as sent.
import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce } from '../support/brute-force.js';
import { maxAbs } from '../support/model.js';
import { assertClose, forSeeds, warnsOfConditioning } from '../support/property.js';
import { times } from '../support/random.js';
import { rewrite, sparseOf } from '../support/terms.js';

/** The rewrite, with its equalities as such: brute force then has few faces to try. */
function exactly(request) {
  const { A, b, bUpper, ...rest } = rewrite({ c: request.squares.M[0].map(() => 0), ...request });
  const pick = (list, isEquality) => list.filter((_, i) => (b[i] === bUpper[i]) === isEquality);
  return bruteForce({
    ...rest,
    A: pick(A, false),
    b: pick(b, false),
    bUpper: pick(bUpper, false),
    Aeq: pick(A, true),
    beq: pick(b, true),
  });
}

function polynomialFit(random, [origin, degree], noise) {
  const points = times(degree + random.integer(2, 4), (i) => origin + 3 * i + random.integer(0, 2));
  const M = points.map((point) => times(degree + 1, (power) => point ** power));
  const y = points.map((point) => 1 + (point - origin) / 4 + noise * random.normal());
  const slopes = [points[0], points.at(-1)].map((point) =>
    times(degree + 1, (power) => power && power * point ** (power - 1)),
  );
  const constraints = random.pick([
    {},
    { A: slopes, b: [0.3, 0.3] },
    { Aeq: [M[0]], beq: [1] },
    { lower: times(degree + 1, (power) => (power === degree ? 0 : null)) },
    { lower: times(degree + 1, (power) => (power > 0 ? 0 : null)) },
  ]);
  return { squares: { M, y, weights: points.map(() => random.pick([1, 1, 4])) }, ...constraints };
}

const sent = (request, random) =>
  random.chance(0.3)
    ? { ...request, squares: { ...request.squares, M: sparseOf(request.squares.M) } }
    : request;

const WITHIN_REACH = [
  [0, 3],
  [100, 2],
  [100, 3],
  [2000, 1],
  [2000, 2],
  [2000, 3],
  [1e5, 2],
  [1.7e9, 1],
];
const AT_THE_EDGE = [
  [2000, 4],
  [1e5, 3],
  [1e6, 3],
  [1e7, 2],
  [1e8, 2],
  [1.7e9, 2],
  [1.7e12, 1],
  [1e15, 1],
];

forSeeds(
  t,
  'a fit whose normal equations are lost is solved to the last digits of x',
  80,
  (random, solve) => {
    const request = polynomialFit(random, random.pick(WITHIN_REACH), 1);
    const known = exactly(request);
    const answer = solve(sent(request, random));
    assert.equal(answer.status, known.status);
    if (known.status !== 'optimal') return;
    assertClose(answer.objective, known.objective, 1e-6, 'the objective');
    const terms = (x) => request.squares.M[0].map((value, j) => (value || 1) * x[j]);
    const error = maxAbs(terms(answer.x.map((value, j) => value - known.x[j])));
    assert.ok(error <= 1e-9 * maxAbs(terms(known.x)), `x is off by ${error / maxAbs(terms(known.x))}`);
  },
);

forSeeds(t, 'a fit with no noise is solved', 40, (random, solve) => {
  const { squares } = polynomialFit(random, random.pick(WITHIN_REACH), 0);
  const { status, objective } = solve({ squares });
  assert.ok(status === 'optimal' && objective < 1e-12, `${status}, at ${objective}`);
});

forSeeds(t, 'a fit that doubles cannot settle is right, or says that it may not be', 80, (random, solve) => {
  const request = polynomialFit(random, random.pick(AT_THE_EDGE), 1);
  const answer = solve(sent(request, random));
  if (answer.status === 'inaccurate' || warnsOfConditioning(answer)) return;
  const known = exactly(request);
  assert.equal(answer.status, known.status);
  if (known.status !== 'optimal') return;
  assert.ok(Math.abs(answer.objective - known.objective) <= 1e-6 * known.objective, 'the objective is off');
});

forSeeds(t, 'large targets and uneven weights lose nothing', 60, (random, solve) => {
  const [n, origin] = [random.integer(1, 3), random.pick([1e6, 1.7e9])];
  const M = times(n + 3, () => times(n, () => random.integer(-3, 3)));
  const y = M.map((row) => row.reduce((sum, value) => sum + value * origin, random.normal()));
  const request = {
    squares: { M, y, weights: M.map(() => random.pick([1, 1, 1e-6, 1e6])) },
    lower: random.pick([null, origin]),
  };
  const [answer, known] = [solve(request), exactly(request)];
  if (warnsOfConditioning(answer)) return;
  assert.equal(answer.status, 'optimal');
  // No double near the origin may come closer to an objective that is all but 0.
  assertClose(answer.objective, known.objective, 1e-6, 'the objective');
});

forSeeds(t, 'columns that are exactly dependent draw no warning', 60, (random, solve) => {
  const groups = random.integer(2, 6);
  const M = times(30, (i) => {
    const [measured, count] = [random.normal(), random.integer(2000, 2020)];
    return [
      1,
      ...times(groups, (group) => Number(i % groups === group)),
      measured,
      4 * measured,
      count,
      3 * count + 7,
    ];
  });
  const answer = solve({
    squares: { M, y: M.map(() => random.normal()), weights: M.map(() => random.pick([0, 1, 1, 3])) },
  });
  assert.deepEqual([answer.status, answer.diagnostics.warnings], ['optimal', []]);
});
