// Each term against a rewrite by hand, on every route that solves.
import assert from 'node:assert/strict';
import { prepare, solveBatch, solvePath } from 'facewalk';
import t from 'tap';
import { assertClose, forSeeds, METHODS, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import {
  hardPart,
  listOf,
  rewrite,
  smallModel,
  sparseOf,
  termRows,
  verifyOptimum,
} from '../support/terms.js';
import { verify, verifyFeasible } from '../support/verify.js';

function objectiveAt(request, x, solve) {
  const fixed = solve(
    rewrite({ ...request, lower: x, upper: x, A: request.soft && request.A, Aeq: [], beq: [] }),
  );
  return fixed.objective;
}

function assertRight(request, answer, solve) {
  const known = solve(rewrite(request));
  assert.equal(answer.status, known.status);
  if (known.status === 'infeasible') verify(hardPart(request), answer);
  if (known.status === 'unbounded') {
    const far = (step) => answer.x.map((value, j) => value + step * answer.certificate.direction[j]);
    verifyFeasible(hardPart(request), far(1e3));
    const gain = objectiveAt(request, far(1e3), solve) - objectiveAt(request, far(2e3), solve);
    assert.ok((request.sense === 'maximize' ? -gain : gain) > 1e-3, 'the ray gains nothing');
  }
  if (known.status !== 'optimal') return;
  assertClose(answer.objective, known.objective, 1e-9, 'the objective');
  verifyOptimum(request, answer);
}

for (const kinds of [['squares'], ['absolutes'], ['soft'], undefined]) {
  forSeeds(t, `${kinds ?? 'all together'}: as the rewrite`, 400, (random, solve) => {
    const request = withOptions(smallModel(random, kinds), { method: random.pick(['auto', ...METHODS]) });
    assertRight(request, solve(request), solve);
  });
}

/** Large enough for the interior start and the sparse faces, and for each way of writing the squares. */
function largeModel(random) {
  const n = random.pick([30, 60, 210]);
  const matrix = (rows, density) =>
    times(rows, () => times(n, () => (random.chance(density) ? random.normal() : 0)));
  const term = (rows) => {
    const M = matrix(rows, random.pick([1, 3 / n]));
    if (random.chance(0.3)) for (const row of M) row[1] = row[0];
    return {
      M: random.pick([M, sparseOf(M)]),
      y: times(rows, random.normal),
      weights: times(rows, () => random.pick([0, 1, 3])),
    };
  };
  return {
    c: times(n, () => 0),
    squares: [
      term(random.pick([5, 20, n < 100 ? 3 * n : 10])),
      ...(random.chance(0.4) ? [{ weights: 0.1 }] : []),
    ],
    absolutes: random.pick([undefined, { weights: 0.3 }, { y: times(n, random.normal) }, term(15)]),
    A: matrix(8, 0.3),
    b: times(8, random.normal),
    soft: random.pick([undefined, { linear: 0.5 }, { quadratic: 2 }]),
    lower: random.pick([null, -1, -3]),
  };
}

forSeeds(t, 'larger problems: as the rewrite', 40, (random, solve) => {
  const request = largeModel(random);
  assertRight(request, solve(request), solve);
});

forSeeds(
  t,
  'an answer sent back as the start draws no warning, and any start gives the same',
  300,
  (random, solve) => {
    const request = smallModel(random);
    const { status, x, activeSet, multipliers } = solve(request);
    if (status !== 'optimal') return;
    const again = solve({ ...request, start: { x, activeSet, multipliers } });
    assert.deepEqual(again.diagnostics.warnings, []);
    assertRight(request, again, solve);
    const start = random.pick([{ x: x.map(random.normal) }, { activeSet }, { multipliers }]);
    assertRight(request, solve({ ...request, start }), solve);
  },
);

function changesTo(request, random) {
  const n = request.c.length;
  const move = (terms) => listOf(terms).map((term) => ({ ...term, y: random.integer(-3, 3) }));
  return random.pick([
    { c: times(n, () => random.integer(-3, 3)) },
    { squares: move(request.squares) },
    { absolutes: move(request.absolutes) },
    { absolutes: { weights: times(n, () => random.pick([0, 1, 2])) } },
    { squares: { weights: random.pick([0, 1, 2]) } },
    { squares: null, absolutes: null, soft: null },
    {
      soft:
        request.A.length > 0
          ? { linear: random.pick([0, 1, null]), quadratic: random.pick([0, 2, null]) }
          : null,
    },
    { b: request.b.map((limit) => (limit === null || random.chance(0.3) ? null : limit - 1)) },
  ]);
}

forSeeds(t, 'batches and prepared problems: as separate solves', 150, (random, solve) => {
  const request = smallModel(random);
  const cases = times(5, () => changesTo(request, random));
  const { results } = solve({ ...request, cases }, solveBatch);
  const prepared = prepare(request);
  cases.forEach((changes, k) => {
    const whole = JSON.parse(JSON.stringify({ ...request, ...changes }));
    assertRight(whole, results[k], solve);
    assertRight(whole, prepared.solve(changes), solve);
  });
  prepared.dispose();
});

forSeeds(t, 'a trace has only what the caller stated', 200, (random, solve) => {
  const request = withOptions(smallModel(random), { trace: true, method: 'faces' });
  const { status, trace, objective } = solve(request);
  const [n, equalities] = [request.c.length, request.Aeq.length];
  for (const { x, face, multipliers } of trace) {
    assert.equal(x.length, n);
    assert.ok(
      [...face.lower, ...face.upper].every((j) => j < n) && face.equalities.every((i) => i < equalities),
    );
    if (multipliers)
      assert.deepEqual([multipliers.bounds.length, multipliers.equalities.length], [n, equalities]);
  }
  if (status === 'optimal' && trace.length > 0)
    assertClose(trace.at(-1).objective, objective, 1e-8, 'the last step');
});

forSeeds(t, 'a stopped solve gives a feasible point, with its true objective', 200, (random, solve) => {
  const request = withOptions(smallModel(random), { maxIterations: random.integer(0, 2) });
  const { status, x, objective, diagnostics } = solve(request);
  assert.ok(diagnostics.iterations <= request.options.maxIterations);
  if (status !== 'iteration_limit' || !x) return;
  verifyFeasible(hardPart(request), x);
  assertClose(objective, objectiveAt(request, x, solve), 1e-8, 'the objective');
});

/** The terms of a field at t, one for each row. */
const termsAt = (terms, rates, n, t) =>
  listOf(terms).flatMap((term, k) =>
    termRows(term, n).map(({ cols, values, y, weight }, i) => ({
      M: { shape: [1, n], rows: cols.map(() => 0), cols, values },
      y: y + t * rates[k].y[i],
      weights: weight + t * (rates[k].weights ?? 0),
    })),
  );

forSeeds(
  t,
  'paths: at each breakpoint, between them and in each gap, as the rewrite',
  300,
  (random, solve) => {
    const request = smallModel(random);
    const n = request.c.length;
    const y = (term) => termRows(term, n).map(() => random.integer(-2, 2));
    const direction = {
      c: times(n, () => random.pick([0, 0, 1, -1])),
      beq: request.beq.map(() => random.pick([0, 1])),
      b: request.b.map(() => random.pick([0, -1])),
      squares: listOf(request.squares).map((term) => ({ y: y(term) })),
      absolutes: listOf(request.absolutes).map((term) => ({ y: y(term), weights: random.pick([0, 1]) })),
    };
    const moved = (key, t) =>
      request[key].map((value, k) => (value === null ? null : value + t * direction[key][k]));
    const at = (t) => ({
      ...request,
      ...Object.fromEntries(['c', 'b', 'beq'].map((key) => [key, moved(key, t)])),
      ...Object.fromEntries(
        ['squares', 'absolutes'].map((key) => [key, termsAt(request[key], direction[key], n, t)]),
      ),
    });
    const { status, breakpoints, gaps } = solve({ ...request, direction, range: [0, 3] }, solvePath);
    assert.ok(['optimal', 'infeasible', 'unbounded'].includes(status), status);
    const ends = [...breakpoints.map(({ t }) => t), ...gaps.flatMap(({ from, to }) => [from, to])];
    assert.deepEqual([Math.min(...ends), Math.max(...ends)], [0, 3]);
    breakpoints.forEach((point, k) => {
      verifyOptimum(at(point.t), point);
      const next = breakpoints[k + 1];
      if (!next) return;
      const [between, x] = [at((point.t + next.t) / 2), point.x.map((value, j) => (value + next.x[j]) / 2)];
      assertClose(objectiveAt(between, x, solve), solve(rewrite(between)).objective, 1e-8, 'the objective');
    });
    for (const gap of gaps.filter(({ from, to }) => to - from > 1e-6))
      assertRight(
        at(0.375 * gap.from + 0.625 * gap.to),
        gap.status === 'infeasible' ? gap : solve(at(0.375 * gap.from + 0.625 * gap.to)),
        solve,
      );
  },
);

forSeeds(
  t,
  'absolute values of single variables under a dense D: as the rewrite, with no slacks',
  150,
  (random, solve) => {
    const n = random.integer(40, 50);
    const some = (...choices) => times(n, () => random.pick(choices));
    const M = times(n, (i) => times(n, (j) => (i === j ? random.pick([1, 1, -2]) : 0)));
    const request = {
      c: times(n, () => 8 * random.normal()),
      squares: [{ M: times(6, () => times(n, random.normal)) }, { weights: 1 }],
      absolutes: { M: random.pick([undefined, M]), y: some(0, 0, 1, -2), weights: some(0, 1, 8) },
      ...(random.chance(0.5) && { Aeq: [times(n, () => 1)], beq: [3] }),
      lower: some(null, 0, -1),
      upper: some(null, 0, 1, 1),
    };
    const answer = solve(request);
    assertRight(request, answer, solve);
    assert.notEqual(answer.diagnostics.start, 'interior');
  },
);

forSeeds(t, 'a lasso path from weight 0 is soft thresholding', 30, (random, solve) => {
  const y = times(random.integer(1, 6), () => random.uniform(-3, 3));
  const lasso = { squares: { y }, absolutes: { weights: 0 } };
  const path = solve({ ...lasso, direction: { absolutes: { weights: 1 } }, range: [0, 4] }, solvePath);
  assert.equal(path.status, 'optimal');
  for (const { t, x } of path.breakpoints)
    y.forEach((value, j) =>
      assertClose(x[j], Math.sign(value) * Math.max(0, Math.abs(value) - t), 1e-9, 'x'),
    );
});
