import t from 'tap';
import {
  cappedSimplex,
  check,
  checkBySearch,
  cutCube,
  identity,
  kleeMinty,
  roundPolytope,
  triplets,
} from '../support/nondegeneracy.js';
import { withOptions } from '../support/property.js';
import { createRandom, times } from '../support/random.js';

const independence = (request, options, limits) => check(withOptions(request, options), limits).independence;

function inBothModes(t, name, request, expected) {
  for (const exact of [false, true])
    t.has(independence(request, { exact }), expected, `${name}, exact: ${exact}`);
}
const HOLDS = { verdict: 'holds', feasible: true };
const FAILS = { verdict: 'fails', feasible: true };
const EMPTY = { verdict: 'holds', feasible: false };

const D = identity(2);
const pyramid = {
  D: identity(3),
  A: [
    [0, 0, 1],
    [1, 0, -1],
    [-1, 0, -1],
    [0, 1, -1],
    [0, -1, -1],
  ],
  b: [0, -1, -1, -1, -1],
};

t.test('the reason names the constraints and the mend', async (t) => {
  const reason = (request) => independence(request).reason;
  t.same(independence(pyramid).witness.x, [0, 0, 1]);
  t.match(reason(pyramid), /row 1, row 2, row 3 and row 4 are tight.*None of them follows/);
  t.match(
    reason({ D, A: [[1, 1]], bUpper: [2], upper: 1, names: { rows: ['budget'], variables: ['p', 'q'] } }),
    /upper bound of variable 1 \("q"\).*The others imply row 0 \("budget"\)/,
  );
  t.match(
    reason({ D, A: [[1, 1]], b: [1], bUpper: [2], upper: [0.5, 1.5], lower: 0.1 }),
    /imply the upper limit of row 0/,
  );
  t.match(
    reason({
      D,
      A: [
        [1, 1],
        [-1, -1],
      ],
      b: [1, -1],
    }),
    /state them as equalities/,
  );
  t.match(
    reason({
      D,
      Aeq: [
        [1, 1],
        [2, 2],
      ],
      beq: [1, 2],
    }),
    /imply equality 1: remove it/,
  );
  t.match(reason({ D, A: [[0, 0]], b: [0] }), /Row 0 is all zeros/);
  t.match(reason({ D, A: [[1, 1]], b: [3], upper: 1 }), /No point meets.*rule out row 0, by 1\./);
  t.match(reason(cappedSimplex(30, 0.1)), /and 26 more are tight/);
});

t.test('a near tie fails within the tolerance, and holds exactly', async (t) => {
  const cut = (limit) => ({ D, A: [[1, 1]], bUpper: [limit], upper: [0.1, 0.2] });
  t.has(independence(cut(0.3), { exact: true }), FAILS);
  t.has(independence(cut(0.30000000000001), { exact: true }), HOLDS);
  t.has(independence(cut(0.30000000000001)), FAILS);
  t.has(independence(cut(0.3000001)), HOLDS);
  t.has(independence(cut(0.3000001), { tolerance: 1e-5 }), FAILS);
});

t.test('exact sums repeated entries as decimals', async (t) => {
  const twice = (entries) => ({
    D,
    A: triplets([2, 2], [...entries, [0, 1, 1], [1, 0, 0.3], [1, 1, 1]]),
    b: [1, 1],
    bUpper: [1, 1],
    options: { exact: true },
  });
  const rankOf = (entries) => check({ ...twice(entries), x: [0, 1] }).atPoint.rank;
  t.equal(
    rankOf([
      [0, 0, 0.1],
      [0, 0, 0.2],
    ]),
    1,
  );
  t.equal(rankOf([[0, 0, 0.1 + 0.2]]), 2);
  t.equal(
    rankOf([
      [0, 0, 0.3],
      [0, 0, 1e-30],
    ]),
    2,
  );
  t.has(
    independence(
      twice([
        [0, 0, 0.1],
        [0, 0, 0.2],
      ]),
    ),
    FAILS,
  );
  t.has(
    independence(
      twice([
        [0, 0, 0.3],
        [0, 0, 1e-30],
      ]),
    ),
    HOLDS,
  );
});

t.test('rows that meet only very far away are not taken for parallel', async (t) => {
  const A = [
    [1, 1],
    [-1, -1.000000000001],
    [-2, -2.000000000002],
  ];
  inBothModes(t, 'a far vertex', { D, A, b: [1, 0, 0] }, FAILS);
});

t.test('numbers too extreme for error bounds are judged in integers', async (t) => {
  const tiny = (limit) => ({ D, A: [[1e-200, 1e-200]], bUpper: [limit], lower: 0, upper: 1 });
  inBothModes(t, 'through a corner', tiny(1e-200), FAILS);
  inBothModes(t, 'past the corners', tiny(1.5e-200), HOLDS);
  inBothModes(t, 'below them all', tiny(-1e-200), EMPTY);
});

t.test('a box and one row', async (t) => {
  const random = createRandom(1);
  for (const n of [12, 30, 100]) {
    inBothModes(t, `${n} widths with a subset at the limit`, cutCube(random, n, 0), FAILS);
    inBothModes(t, `${n} even widths and an odd limit`, cutCube(random, n, 1), {
      ...HOLDS,
      verticesVisited: 0,
    });
  }
  // Each width exceeds the sum of those before it, so no sum falls in the gap below the widest.
  const widths = times(24, (j) => 2.1 ** j);
  const gapped = { D: identity(24), A: [widths], bUpper: [0.95 * widths[23]], lower: 0, upper: 1 };
  inBothModes(t, 'widths with no common measure', gapped, { ...HOLDS, verticesVisited: 0 });
  for (const [cap, expected] of [
    [null, HOLDS],
    [1, FAILS],
    [0.05, FAILS],
    [0.03, HOLDS],
    [0.004, EMPTY],
  ]) {
    inBothModes(t, `200 shares capped at ${cap}`, cappedSimplex(200, cap), expected);
  }
  const twoCaps = (cap) =>
    cappedSimplex(
      300,
      times(300, (j) => (j % 2 ? 0.35 : cap)),
    );
  inBothModes(t, 'two caps that make up 1', twoCaps(0.3), FAILS);
  inBothModes(t, 'two caps that do not', twoCaps(0.31), HOLDS);
});

t.test('the search visits each vertex once', async (t) => {
  t.has(checkBySearch(kleeMinty(10)).independence, { ...HOLDS, verticesVisited: 1024 });
  const random = createRandom(2);
  t.has(checkBySearch(cutCube(random, 10, 1)).independence, HOLDS);
  t.has(checkBySearch(cutCube(random, 10, 0)).independence, FAILS);
  // 61 planes in 60 dimensions bound a simplex if the last faces all the others.
  const { A, b } = roundPolytope(random, 60, 60);
  const lid = A[0].map((_, j) => -A.reduce((sum, row) => sum + row[j], 0));
  inBothModes(
    t,
    'a dense simplex',
    { D: identity(60), A: [...A, lid], b: [...b, -1] },
    { ...HOLDS, verticesVisited: 61 },
  );
});

t.test('in a set too large to list, a redundant row that touches it is found', async (t) => {
  const { D, A, b } = roundPolytope(createRandom(3), 20, 90);
  const sum = A[70].map((value, j) => value + A[80][j]);
  t.has(independence({ D, A: [...A, sum], b: [...b, b[70] + b[80]] }), FAILS);
  const large = roundPolytope(createRandom(4), 60, 400);
  const repeated = { ...large, A: [...large.A, large.A[9]], b: [...large.b, large.b[9]] };
  t.has(independence(repeated), { ...FAILS, verticesVisited: 0 }, 'by the solver, when the table is large');
});

t.test('blocks', async (t) => {
  const { A, b } = kleeMinty(40);
  const beside = (rows, limits) => ({
    D: identity(43),
    A: [...A.map((row) => [...row, 0, 0, 0]), ...rows.map((row) => [...times(40, () => 0), ...row])],
    b: [...b, ...limits],
  });
  inBothModes(t, 'one that cannot be finished does not hide a failure', beside(pyramid.A, pyramid.b), FAILS);
  const clash = {
    D: identity(4),
    A: [
      [1, 1, 0, 0],
      [2, 2, 0, 0],
      [0, 0, 1, 1],
      [0, 0, -1, -1],
      [0, 0, 1, 2],
    ],
    b: [0, 0, 1, 0, 0],
  };
  inBothModes(t, 'an empty one outweighs a failure', clash, EMPTY);
});

t.test('large sparse rows that are independent need no search', async (t) => {
  const n = 3000;
  const banded = (m, band) => ({
    D: identity(n),
    A: triplets([m, n], times(m, (i) => band.map((value, k) => [i, (i + k) % n, value])).flat()),
    b: times(m, () => 0),
    bUpper: times(m, () => 1),
  });
  inBothModes(t, 'second differences', banded(n - 2, [1, -2, 1]), { ...HOLDS, verticesVisited: 0 });
  inBothModes(t, 'a ring', banded(n, [1, 4, 1]), { ...HOLDS, verticesVisited: 0 });
});

t.test('a spent budget is undetermined, and says which', async (t) => {
  for (const exact of [false, true]) {
    const answer = check(withOptions(kleeMinty(40), { exact, timeLimitMs: 30 }));
    t.match(answer, { nondegenerate: null, independence: { verdict: 'undetermined', reason: /time limit/ } });
  }
  t.match(independence(kleeMinty(40), {}, { maxTimeMs: 30 }), { verdict: 'undetermined' });
  t.match(independence(kleeMinty(40), {}, { maxMemoryMb: 2 }), {
    verdict: 'undetermined',
    feasible: true,
    reason: /memory limit/,
  });
  t.has(check({ ...kleeMinty(40), D: null, c: times(40, () => 1), options: { timeLimitMs: 0 } }), {
    nondegenerate: false,
  });
});

t.test('a limit that is zero but for rounding counts as zero', async (t) => {
  const request = {
    D: identity(3),
    A: [
      [1, -1, 0],
      [1, 1, 1],
    ],
    b: [-1e-16, 1],
    lower: 0,
    x: [0, 0, 2],
  };
  t.has(independence(request), FAILS);
  t.has(independence(request, { exact: true }), HOLDS);
});

t.test('a sparse block too large for a table is left to the solver', async (t) => {
  const n = 3000;
  const chain = (limit) => ({
    D: identity(n),
    A: triplets(
      [n - 1, n],
      times(n - 1, (i) => [
        [i, i, -1],
        [i, i + 1, 1],
      ]).flat(),
    ),
    b: times(n - 1, () => limit),
    lower: 0,
  });
  t.has(independence(chain(0)), FAILS);
  t.has(independence({ ...chain(1), upper: 100 }), EMPTY);
  t.match(independence(chain(1)), { verdict: 'undetermined', feasible: true, reason: /not searched/ });
});
