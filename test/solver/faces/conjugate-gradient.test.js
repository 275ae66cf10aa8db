import assert from 'node:assert/strict';
import { checkNondegeneracy, solve } from 'facewalk';
import t from 'tap';
import { dot } from '../../support/model.js';
import { paperProblem, plantedProblem } from '../../support/problems.js';
import { assertClose, forSeeds, warnsOfConditioning, withOptions } from '../../support/property.js';
import { times } from '../../support/random.js';
import { verify } from '../../support/verify.js';

const byGradients = (request, options) => withOptions(request, { method: 'faces-cg', ...options });

forSeeds(t, 'the walk is the same as with system (2)', 100, (random, solve) => {
  const request = withOptions(paperProblem(random, random.integer(2, 12)), { trace: true });
  const expected = solve(withOptions(request, { method: 'faces' })).trace;
  const { trace } = solve(byGradients(request));
  assert.deepEqual(
    trace.map(({ face }) => face),
    expected.map(({ face }) => face),
  );
  trace.forEach(({ x }, k) => assertClose(x, expected[k].x, 1e-9, `x after step ${k}`));
});

forSeeds(t, 'planted optima are found at any rank of D', 60, (random, solve) => {
  const n = random.integer(5, 30);
  const { request } = plantedProblem(random, n, { rank: random.integer(0, n), tight: 0.3, idle: 0.2 });
  verify(request, solve(byGradients(request)), { status: 'optimal' });
});

/** Σ eigenvalue × vvᵀ over the columns v of a random reflection. */
function withEigenvalues(random, eigenvalues) {
  const w = eigenvalues.map(random.normal);
  const Q = w.map((a, i) => w.map((b, j) => Number(i === j) - (2 * a * b) / dot(w, w)));
  return Q.map((p) => Q.map((q) => eigenvalues.reduce((sum, value, k) => sum + value * (p[k] * q[k]), 0)));
}

forSeeds(t, 'a small eigenvalue is not taken for a ray', 40, (random, solve) => {
  const n = random.integer(3, 30);
  const D = withEigenvalues(
    random,
    times(n, (k) => 10 ** ((-11 * k) / (n - 1))),
  );
  const x = times(n, random.normal);
  const request = { D, c: D.map((row) => -dot(row, x)) };
  verify(request, solve(byGradients(request)), { status: 'optimal' });
});

forSeeds(t, 'a ray is found among eigenvalues of many sizes', 60, (random, solve) => {
  const n = random.integer(3, 30);
  const D = withEigenvalues(
    random,
    times(n, (k) => (k % 3 === 0 ? 0 : 10 ** random.uniform(-6, 0))),
  );
  const request = { D, c: times(n, random.normal) };
  const answer = solve(byGradients(request));
  // The zero eigenvalues are rounded, and may all have come out positive.
  const isDefinite = () =>
    checkNondegeneracy({ D, options: { exact: true } }).positiveDefinite.verdict === 'holds';
  if (!(warnsOfConditioning(answer) && isDefinite())) verify(request, answer, { status: 'unbounded' });
});

t.test('rounding in a least-squares problem of low rank makes no ray', async (t) => {
  const columns = times(400, (j) => times(100, (i) => 100 * i + j));
  const observed = times(100, (i) => 1e4 * Math.sin(i));
  const request = {
    D: columns.map((p) => columns.map((q) => dot(p, q))),
    c: columns.map((p) => -dot(p, observed)),
  };
  t.ok(verify(request, solve(byGradients(request)), { status: 'optimal' }));
});

t.test('a large sparse problem stays sparse', async (t) => {
  const n = 6000;
  const diagonal = times(n, (j) => j);
  const D = {
    shape: [n, n],
    rows: [...diagonal, ...diagonal.slice(1)],
    cols: [...diagonal, ...diagonal.slice(0, -1)],
    values: [...times(n, () => 4), ...times(n - 1, () => -1)],
    symmetric: true,
  };
  const c = times(n, (j) => (j % 1000 === 0 ? -50 : Math.sin(j)));
  const Aeq = { shape: [1, n], rows: [0, 0, 0], cols: [1, 2500, 5999], values: [1, 1, 1] };
  const request = { D, c, Aeq, beq: [0], upper: 5 };
  const answer = solve(byGradients(request), { maxMemoryMb: 64 });
  verify(request, answer, { status: 'optimal' });
  t.equal(answer.activeSet.upper.length, 6);
});
