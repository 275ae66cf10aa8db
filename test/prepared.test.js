import assert from 'node:assert/strict';
import { LimitError, prepare, RequestError, solve, solveBatch } from 'facewalk';
import { Matrix } from 'ml-matrix';
import t from 'tap';
import { bandedProblem } from './support/banded.js';
import { bruteForce } from './support/brute-force.js';
import { plantedProblem, smallProblem } from './support/problems.js';
import { assertClose, forSeeds, METHODS, withOptions } from './support/property.js';
import { createRandom, times } from './support/random.js';
import { verify } from './support/verify.js';

forSeeds(t, 'each call has the answer that it would have alone', 250, (random) => {
  const base = withOptions(smallProblem(random), { method: random.pick(METHODS) });
  const other = () => smallProblem(random);
  const changes = [
    () => ({ c: base.c.map(() => random.integer(-5, 5)) }),
    () => ({ lower: null, upper: null }),
    () => ({ lower: base.c.map(() => random.integer(-2, 0)), upper: base.c.map(() => random.integer(0, 2)) }),
    () => ({ beq: base.beq.map(() => random.integer(-2, 2)) }),
    () => ({ A: [base.c], b: [random.integer(-3, 3)], bUpper: null }),
    () => ({ D: null }),
    () => ({ ...other(), ...(random.chance(0.5) && { options: { method: 'auto' } }) }),
    () => ({}),
  ];
  const prepared = prepare(base);
  for (let call = 0; call < 8; call++) {
    const change = random.pick(changes)();
    if ('D' in change) change.D ??= null;
    const request = { ...base, ...change };
    const [answer, known] = [prepared.solve(change), bruteForce(request)];
    verify(request, answer, { status: known.status });
    if (known.status === 'optimal') assertClose(answer.objective, known.objective, 1e-9, 'the objective');
  }
});

const KINDS = {
  'dense and definite': (random) => plantedProblem(random, 50, { tight: 0.5, idle: 0.3 }).request,
  'small and singular': (random) => plantedProblem(random, 30, { rank: 5, tight: 0.5, idle: 0.3 }).request,
  'a degenerate linear program': (random) =>
    plantedProblem(random, 120, { rank: 0, tight: 0.7, idle: 0.3, density: 0.05 }).request,
  sparse: (random) => bandedProblem(2 * random.integer(200, 400)).request,
};

for (const [kind, make] of Object.entries(KINDS)) {
  forSeeds(t, `a repeated solve takes at most two iterations: ${kind}`, 6, (random) => {
    const request = make(random);
    const prepared = prepare(request);
    const { x, activeSet, multipliers, objective } = prepared.solve();
    const repeats = [
      prepared.solve(),
      solve({ ...request, start: { x, activeSet, multipliers } }),
      ...solveBatch({ ...request, cases: [{}, {}, {}] }).results.slice(1),
    ];
    for (const answer of repeats) {
      const { start, iterations } = answer.diagnostics;
      assert.ok(start === 'hint' && iterations <= 2, `${iterations} iterations from ${start}`);
      assertClose(answer.objective, objective, 1e-9, 'the objective');
    }
  });

  t.test(`a call with no optimum does not spoil the next: ${kind}`, async (t) => {
    const request = make(createRandom(1));
    const prepared = prepare(request);
    const { objective } = prepared.solve();
    t.equal(
      prepared.solve({ lower: 1e3, upper: 1e3, b: request.b.map(() => 1e9), bUpper: null }).status,
      'infeasible',
    );
    t.equal(prepared.solve({ options: { maxIterations: 0 } }).status, 'iteration_limit');
    t.throws(() => prepared.solve({ c: [1, 2] }), { code: 'wrong_size', path: '/c' });
    const again = prepared.solve();
    assertClose(again.objective, objective, 1e-9, 'the objective');
    t.ok(again.diagnostics.iterations <= 2, `${again.diagnostics.iterations} iterations`);
  });
}

t.test('several are alive at once, between other calls, even one that grows the memory', async (t) => {
  const requests = Object.values(KINDS).map((make) => make(createRandom(2)));
  const all = requests.map((request) => prepare(request));
  const large = { c: times(1_000_000, () => 1), lower: 0, options: { maxIterations: 0 } };
  for (let round = 0; round < 3; round++) {
    all.forEach((prepared, k) => {
      const constant = 10 * round + k;
      t.doesNotThrow(() =>
        verify({ ...requests[k], constant }, prepared.solve({ constant }), { status: 'optimal' }),
      );
    });
    solve(round === 0 ? large : requests[round]);
  }
  all[0].dispose();
  t.throws(() => all[0].solve(), { code: 'disposed' });
  t.equal(all[1].solve().status, 'optimal');
});

t.test("it shares no array with its caller, and takes the request's start once", async (t) => {
  const request = {
    D: Matrix.eye(2),
    c: Float64Array.of(-1, -2),
    A: [[1, 1]],
    bUpper: [9],
    start: { x: [1, 2, 3] },
  };
  const prepared = prepare(request);
  request.c[0] = request.A[0][0] = request.bUpper[0] = -7;
  request.D.set(0, 0, -1);
  const first = prepared.solve();
  t.match(first, { x: [1, 2], diagnostics: { warnings: [{ code: 'start_ignored' }] } });
  first.x.fill(NaN);
  t.same(prepared.solve({ Aeq: [[0, 1]], beq: [8] }).x, [1, 8]);
  t.same(prepared.solve().diagnostics.warnings, []);
});

t.test('its faults and limits are those of solve', async (t) => {
  t.throws(() => prepare({ c: [1], A: [[1]] }), RequestError);
  t.throws(() => prepare(KINDS.sparse(createRandom(1)), { maxMemoryMb: 0.1 }), LimitError);
  t.equal(prepare({ D: [[1]] }, { maxTimeMs: 1e-9 }).solve().status, 'time_limit');
  t.equal(prepare({ D: [[-1]] }).solve({ c: [1] }).status, 'nonconvex');
});

t.test('multipliers that do not fit are ignored with a warning', async (t) => {
  const request = { D: [[2]], c: [-6], upper: 1 };
  const warningsOf = (multipliers) => solve({ ...request, start: { multipliers } }).diagnostics.warnings;
  t.same(warningsOf({ bounds: [-4] }), []);
  t.same(warningsOf({ bounds: [4] }), [], 'one on an absent limit is just dropped');
  for (const bounds of [[1, 2], [null]]) t.match(warningsOf({ bounds }), [{ code: 'start_ignored' }]);
  t.throws(() => warningsOf({ bounds: ['x'] }), { path: '/start/multipliers/bounds/0' });
});

forSeeds(t, 'a trace changes nothing else', 200, (random, solve) => {
  const request = { ...smallProblem(random, 'definite'), lower: -1, upper: 2 };
  const [plain, traced] = [false, true].map((trace) => solve(withOptions(request, { trace })));
  assert.deepEqual([traced.x, traced.diagnostics.iterations], [plain.x, plain.diagnostics.iterations]);
});
