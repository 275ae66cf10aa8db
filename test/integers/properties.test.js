// The search beside enumeration, which shares no code with it.
import assert from 'node:assert/strict';
import t from 'tap';
import { assertTrue, enumerate, gramOf, smallProblem } from '../support/integers.js';
import { forSeeds, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import { verify } from '../support/verify.js';

const relaxed = (request) => ({ ...request, integers: undefined, maxNonzeros: undefined });
const seen = {};

function assertAgrees(solve, request, known = enumerate(request)) {
  const answer = solve(request);
  assertTrue(request, answer, known);
  const kind = answer.status === 'infeasible' && !answer.certificate ? 'exhausted' : answer.status;
  seen[kind] = (seen[kind] ?? 0) + 1;
  return answer;
}

forSeeds(t, 'whole variables only', 2000, (random, solve) => {
  const request = smallProblem(random, random.integer(1, 6), 0);
  const answer = assertAgrees(solve, request);
  if (answer.status !== 'infeasible') return;
  if (answer.certificate) verify(relaxed(request), answer);
  else assert.equal(solve(relaxed(request)).status, 'optimal');
});

forSeeds(t, 'whole and continuous variables, some without bounds', 1200, (random, solve) => {
  const request = smallProblem(random, random.integer(0, 3), random.integer(1, 3));
  const answer = assertAgrees(solve, request);
  if (answer.status !== 'unbounded') return;
  verify(relaxed(request), answer);
  const moved = answer.x.filter((value, j) => value !== 0 || answer.certificate.direction[j] !== 0);
  assert.ok(moved.length <= (request.maxNonzeros ?? Infinity), 'the ray has too many nonzeros');
});

for (const kind of ['optimal', 'infeasible', 'exhausted', 'unbounded'])
  t.ok(seen[kind] >= 10, `many were ${kind}`);

forSeeds(
  t,
  'the multipliers prove the optimum of the problem with the choice fixed',
  300,
  (random, solve) => {
    const request = smallProblem(random, random.integer(0, 3), random.integer(1, 4));
    const answer = solve(request);
    if (answer.status !== 'optimal') return;
    const { x } = answer;
    const isFixed = (j) => request.integers.includes(j) || (request.maxNonzeros < x.length && x[j] === 0);
    const [lower, upper] = [request.lower, request.upper].map((list) =>
      list.map((v, j) => (isFixed(j) ? x[j] : v)),
    );
    verify({ ...relaxed(request), lower, upper }, answer);
  },
);

forSeeds(t, 'squares, absolute values and soft rows', 500, (random, solve) => {
  const { integer, chance } = random;
  const request = smallProblem(random, integer(1, 5), 0);
  const term = (rows) => ({
    M: times(rows, () => request.c.map(() => integer(-3, 3))),
    y: times(rows, () => integer(-20, 20) / 4),
  });
  if (chance(0.6)) request.squares = term(integer(1, 7));
  if (chance(0.6)) request.absolutes = term(integer(1, 4));
  if (request.A.length > 0)
    request.soft = { linear: request.A.map(() => (chance(0.5) ? integer(0, 5) : null)) };
  assertAgrees(solve, request);
});

forSeeds(
  t,
  'the units of rows, continuous variables and the objective change nothing',
  500,
  (random, solve) => {
    const request = smallProblem(random, random.integer(1, 3), random.integer(0, 2));
    const unit = () => 10 ** random.uniform(-4, 4);
    const [cost, columns] = [unit(), request.c.map((_, j) => (request.integers.includes(j) ? 1 : unit()))];
    const [ofA, ofAeq] = [request.A.map(unit), request.Aeq.map(unit)];
    const rows = (M, units) => M.map((row, i) => row.map((value, j) => units[i] * columns[j] * value));
    const each = (list, factor) => list.map((value, k) => value && value * factor(k));
    const answer = solve({
      ...request,
      D: rows(request.D, columns).map((row) => each(row, () => cost)),
      c: each(request.c, (j) => cost * columns[j]),
      constant: cost * request.constant,
      ...{
        A: rows(request.A, ofA),
        b: each(request.b, (i) => ofA[i]),
        bUpper: each(request.bUpper, (i) => ofA[i]),
      },
      ...{ Aeq: rows(request.Aeq, ofAeq), beq: each(request.beq, (i) => ofAeq[i]) },
      ...{
        lower: each(request.lower, (j) => 1 / columns[j]),
        upper: each(request.upper, (j) => 1 / columns[j]),
      },
    });
    const known = enumerate(request);
    // Rounding can make a singular D definite, and so take a ray away.
    if (known.status === 'unbounded') return;
    const x = answer.x && each(answer.x, (j) => columns[j]);
    const back = x && { x, objective: answer.objective / cost, bound: answer.bound / cost };
    assertTrue(request, { status: answer.status, ...back }, known);
  },
);

forSeeds(t, 'a limit, a wide gap or a start leaves every statement true', 600, (random, solve) => {
  const { integer, pick, uniform } = random;
  const request = smallProblem(random, integer(3, 6), 0);
  const options = pick([
    { maxNodes: integer(0, 6) },
    { maxIterations: integer(0, 12) },
    { gap: pick([0, 0.2]) },
    {},
  ]);
  const start = pick([undefined, { x: request.c.map(() => uniform(-2, 3)) }]);
  const answer = solve(withOptions({ ...request, start }, options));
  assertTrue(request, answer, enumerate(request), options.gap);
  assert.ok(answer.diagnostics.nodes <= (options.maxNodes ?? Infinity));
  assert.ok(answer.diagnostics.iterations <= (options.maxIterations ?? Infinity));
});

forSeeds(t, 'deeper trees, on data that are not whole', 60, (random, solve) => {
  const { normal, uniform, pick, integer } = random;
  const n = 12;
  const row = () => times(n, normal);
  const A = times(integer(1, 5), row);
  const request = {
    D: gramOf(times(pick([0, 3, 20]), row), n),
    c: row().map((value) => 5 * value),
    ...{ A, b: A.map(() => uniform(-1, 1)), bUpper: A.map(() => uniform(1, 3)) },
    ...{ lower: times(n, () => 0), upper: times(n, () => 1), integers: times(n, (j) => j) },
  };
  assertAgrees(solve, request);
});

/** For data that the exact oracle would be slow on: the continuous solver, on each choice in turn. */
const byContinuousSolves = (solve) => (request, fixed) => {
  const [lower, upper] = [request.lower, request.upper].map((list) => list.map((v, j) => fixed[j] ?? v));
  return solve({ ...relaxed(request), lower, upper });
};

forSeeds(t, 'huge big-M rows, with a flat direction that leads out to them', 40, (random, solve) => {
  const { normal, uniform, integer } = random;
  const [half, big] = [5, 10 ** integer(8, 12)];
  const each = (ofX, ofBinary) => [...times(half, ofX), ...times(half, ofBinary)];
  const M = times(2, () => each(normal, () => 0));
  const y = M.map(() => 3 * normal());
  const link = (k, sign) =>
    each(
      (j) => (j === k ? sign : 0),
      (j) => (j === k ? big : 0),
    );
  const A = times(half, (k) => [link(k, 1), link(k, -1)]).flat();
  const request = {
    D: gramOf(M, 2 * half),
    c: each(
      (j) => -M[0][j] * y[0] - M[1][j] * y[1],
      () => uniform(0.1, 2),
    ),
    ...{
      A,
      b: A.map(() => 0),
      lower: each(
        () => null,
        () => 0,
      ),
      upper: each(
        () => null,
        () => 1,
      ),
    },
    integers: times(half, (j) => half + j),
  };
  assertAgrees(solve, request, enumerate(request, byContinuousSolves(solve)));
});

forSeeds(t, 'the best powers for an ill-conditioned polynomial fit', 30, (random, solve) => {
  const n = 7;
  const points = times(20, () => random.uniform(0, 10));
  const squares = { M: points.map((at) => times(n, (j) => at ** j)), y: points.map(Math.sin) };
  const none = times(n, () => null);
  const request = {
    squares,
    c: none.map(() => 0),
    lower: none,
    upper: none,
    maxNonzeros: random.integer(1, 4),
  };
  assertAgrees(solve, request, enumerate(request, byContinuousSolves(solve)));
});
