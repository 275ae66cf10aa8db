// The interior attempt with no other to fall back on, and then through `solve` at sizes that choose it.
import assert from 'node:assert/strict';
import { LimitError, solve } from 'facewalk';
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { equilibrate } from '#src/solver/scaling/scaling.js';
import { attemptNamed, solveBy } from '../../support/attempts.js';
import { bandedProblem } from '../../support/banded.js';
import { bruteForce } from '../../support/brute-force.js';
import { objectiveAt, readModel } from '../../support/model.js';
import { curvatures, plantedProblem, smallProblem } from '../../support/problems.js';
import { assertClose, assertSolves, forSeeds, withOptions } from '../../support/property.js';
import { createRandom, times } from '../../support/random.js';
import { asGiven, rescaled } from '../../support/restate.js';
import { verify, verifyFeasible } from '../../support/verify.js';

const interiorAlone = (request) => solveBy([attemptNamed('interior on sparse (ruiz)')], request);

for (const curvature of curvatures) {
  forSeeds(t, `it agrees with brute force: ${curvature}`, 200, (random, run) => {
    const request = smallProblem(random, curvature);
    assertSolves((given) => run(given, interiorAlone), request, bruteForce(request), asGiven(request), {});
  });
}

forSeeds(
  t,
  'it finds planted optima: sparse, singular, degenerate and in uneven units',
  40,
  (random, run) => {
    const n = random.integer(20, 100);
    const rank = random.pick([0, n >> 2, n]);
    const { request, x } = plantedProblem(random, n, {
      rank,
      tight: random.uniform(0.1, 0.7),
      idle: 0.3,
      density: 0.1,
    });
    const known = { status: 'optimal', x, objective: objectiveAt(readModel(request), x), unique: rank === n };
    const restated = rescaled(request, random, { rows: 2, variables: 2 });
    assertSolves((given) => run(given, interiorAlone), request, known, restated, {});
  },
);

t.test('an entry of D that underflows in scaling leaves its pattern symmetric', async (t) => {
  const D = [
    [4, -3, 0],
    [-3, 1.7e308, 1e-160],
    [0, 1e-160, 5],
  ];
  const scaled = scoped(() => [
    ...equilibrate(readSolveRequest({ D, c: [2, 1, -1] }).problem).problem.D.values,
  ]);
  t.same(
    scaled,
    times(9, (p) => scaled[3 * (p % 3) + Math.floor(p / 3)]),
  );
  t.ok(scaled[1] !== 0 && scaled.every(Number.isFinite));
});

/** Adds [row, column, value] entries to a sparse matrix, which takes the new shape. */
const extended = (M, shape, entries) => ({
  shape,
  rows: [...M.rows, ...entries.map(([i]) => i)],
  cols: [...M.cols, ...entries.map(([, j]) => j)],
  values: [...M.values, ...entries.map(([, , value]) => value)],
});

function solved(request, status, limits) {
  const answer = solve(request, limits);
  verify(request, answer, { status });
  return answer;
}

const n = 6000;
const m = n / 2;
const { request: banded, x: planted } = bandedProblem(n);
/** A dense n × n matrix would take 275 MB. */
const SPARSE_MEMORY = { maxMemoryMb: 40 };

t.test('a large banded problem is solved in the memory of its nonzeros', async (t) => {
  const { x, diagnostics } = solved(banded, 'optimal', SPARSE_MEMORY);
  assertClose(x, planted, 1e-10, 'x');
  t.equal(diagnostics.start, 'interior');
});

t.test('so it is with a dense row and a dense column', async (t) => {
  const entries = [...times(n, (j) => [m, j, 1]), ...times(m, (i) => [i, n, 1])];
  const request = {
    D: extended(banded.D, [n + 1, n + 1], []),
    c: [...banded.c, 100],
    A: extended(banded.A, [m + 1, n + 1], entries),
    b: [...banded.b, n / 4],
    lower: [...banded.lower, null],
  };
  t.ok(solved(request, 'optimal', SPARSE_MEMORY).multipliers.rows[m] > 0);
});

t.test('a large problem with no optimum gets its certificate', async (t) => {
  const firstRow = times(3, (j) => [m, j, -banded.A.values[j]]);
  const clashing = {
    ...banded,
    A: extended(banded.A, [m + 1, n], firstRow),
    b: [...banded.b, 1e-3 - banded.b[0]],
  };
  t.ok(solved(clashing, 'infeasible', SPARSE_MEMORY).certificate.conflict.rows.includes(m));

  const sliding = {
    ...banded,
    D: extended(banded.D, [n + 1, n + 1], []),
    c: [...banded.c, -1e-3],
    A: extended(banded.A, [m, n + 1], [[7, n, 1]]),
    lower: [...banded.lower, 0],
  };
  t.equal(solved(sliding, 'unbounded', SPARSE_MEMORY).certificate.direction[n], 1);
});

t.test('an answer sent back solves its problem in one step, and a nearby one in a few', async (t) => {
  // Without its bounds the problem is nondegenerate, so the face alone gives the multipliers.
  const free = { ...banded, lower: null };
  const startOf = ({ x, activeSet }) => ({ x, activeSet });
  const again = solved({ ...free, start: startOf(solve(free)) }, 'optimal').diagnostics;
  t.same([again.start, again.iterations], ['hint', 1]);
  const c = banded.c.map((value, j) => value + 0.05 * Math.sin(j));
  const nearby = solved({ ...banded, c, start: startOf(solve(banded)) }, 'optimal').diagnostics;
  t.equal(nearby.start, 'hint');
  t.ok(nearby.iterations <= 6, `${nearby.iterations} iterations`);
});

t.test('a senseless hint changes nothing', async (t) => {
  const start = {
    x: times(n, (j) => 1e6 * Math.sin(j)),
    activeSet: { rows: times(m, (i) => i), lower: times(n, (j) => j) },
  };
  t.doesNotThrow(() => assertClose(solved({ ...banded, start }, 'optimal').x, planted, 1e-10, 'x'));
});

t.test("the paper's walk runs on a sparse face", async (t) => {
  const { request, x } = bandedProblem(2600);
  const start = { x: x.map((value, j) => value + (j < 40 && value > request.lower[j] ? 1e-9 : 0)) };
  const answer = solved(withOptions({ ...request, start }, { method: 'faces' }), 'optimal', SPARSE_MEMORY);
  t.doesNotThrow(() => assertClose(answer.x, x, 1e-9, 'x'));
});

t.test('the iteration limit holds in the interior, and the point returned is feasible', async (t) => {
  const { x } = solve({ ...banded, c: banded.c.map((value) => -value) });
  for (const maxIterations of [1, 4, 8]) {
    const answer = solve(withOptions({ ...banded, start: { x } }, { maxIterations }));
    t.same([answer.status, answer.diagnostics.iterations], ['iteration_limit', maxIterations]);
    t.doesNotThrow(() => verifyFeasible(banded, answer.x));
  }
});

t.test('a sparse problem whose factor would not fit is refused', async (t) => {
  const random = createRandom(1);
  const scattered = times(8 * m, (k) => [k % m, random.integer(0, n - 1), 1]);
  const request = { ...banded, A: extended(banded.A, [m, n], scattered) };
  assert.throws(() => solve(request, { maxMemoryMb: 15 }), LimitError);
  t.equal(solve(banded, { maxMemoryMb: 15 }).status, 'optimal');
});
