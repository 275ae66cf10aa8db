import assert from 'node:assert/strict';
import { solve, solveBatch } from 'facewalk';
import t from 'tap';
import { plantedProblem, smallProblem } from '../support/problems.js';
import { assertClose, forSeeds } from '../support/property.js';
import { createRandom, times } from '../support/random.js';
import { verify } from '../support/verify.js';

const nudged = (random, values, by) =>
  values.map((value) => (value === null ? null : value + by * random.normal()));

forSeeds(t, 'each case has the answer that it would have alone', 400, (random) => {
  const base = smallProblem(random);
  const changes = [
    () => ({ c: base.c.map(() => random.integer(-5, 5)) }),
    () => ({ lower: null, upper: null }),
    () => ({ lower: random.integer(-2, 0), upper: random.integer(0, 2) }),
    () => ({ A: [base.c], b: [random.integer(-3, 3)], bUpper: null }),
    () => ({}),
  ];
  const cases = times(6, () => random.pick(changes)());
  solveBatch({ ...base, cases }).results.forEach((answer, k) => {
    const request = { ...base, ...cases[k] };
    const alone = solve(request);
    verify(request, answer, { status: alone.status });
    if (alone.status === 'optimal') assertClose(answer.objective, alone.objective, 1e-8, 'the objective');
  });
});

forSeeds(t, "a nearby case starts from its neighbour's face", 10, (random) => {
  const { request } = plantedProblem(random, 40);
  const cases = times(10, () => ({ c: nudged(random, request.c, 1e-4) }));
  const [, ...later] = solveBatch({ ...request, cases }).results;
  assert.ok(later.every(({ status, diagnostics }) => status === 'optimal' && diagnostics.iterations <= 3));
});

t.test('a case that runs out of time or iterations spoils no other', async (t) => {
  const { request } = plantedProblem(createRandom(1), 80);
  const stopped = [{ timeLimitMs: 1e-9 }, { maxIterations: 0 }].map((options) => ({ options }));
  const { results } = solveBatch({ ...request, cases: [{}, stopped[0], {}, stopped[1], {}] });
  t.same(
    results.map(({ status }) => status),
    ['optimal', 'time_limit', 'optimal', 'iteration_limit', 'optimal'],
  );
});

t.test("the batch's time limit covers every case", async (t) => {
  const { results } = solveBatch(
    { D: [[1]], cases: [{ c: [1] }, { c: [2], options: { timeLimitMs: 1000 } }] },
    { maxTimeMs: 1e-9 },
  );
  t.same(
    results.map(({ status }) => status),
    ['time_limit', 'time_limit'],
  );
});
