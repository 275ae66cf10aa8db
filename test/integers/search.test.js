import { prepare, solve, solveBatch } from 'facewalk';
import t from 'tap';
import { gramOf } from '../support/integers.js';
import { marketSplit } from '../support/long-work.js';
import { assertClose } from '../support/property.js';
import { createRandom, times } from '../support/random.js';

const all = (n) => times(n, (j) => j);
const fill = (n, value) => times(n, () => value);
const codesOf = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);

/** The relaxation's optimum is (1.4, 2.6). */
const NEAREST = { squares: { y: [1.4, 2.6] }, integers: [0, 1] };
/** x[0] is both even and odd, which no finite tree shows. */
const ENDLESS = {
  c: [0, 0, 0],
  Aeq: [
    [1, -2, 0],
    [1, 0, -2],
  ],
  beq: [0, 1],
  integers: [0, 1, 2],
};

t.test('an answer has exact integers, a bound and a count of nodes', async (t) => {
  const answer = solve({ ...NEAREST, A: [[1, 1]], bUpper: [3.5], names: { variables: ['a', 'b'] } });
  t.match(answer, { status: 'optimal', names: { variables: ['a', 'b'] }, diagnostics: { nodes: Number } });
  t.strictSame(
    [answer.x, answer.activeSet.lower],
    [
      [1, 2],
      [0, 1],
    ],
  );
  assertClose([answer.objective, answer.bound], [0.26, 0.26], 1e-6, 'the objective');
  t.notOk('bound' in solve({ ...NEAREST, integers: [] }), 'an empty list is no integers');
  t.strictSame(solve({ ...NEAREST, upper: 0.3 / 0.1 }).x, [1, 3], 'a bound may be whole but for rounding');
});

t.test('a big-M row is not met by a binary that is nearly 0', async (t) => {
  for (const big of [1e6, 1e9, 1e12, 1e15]) {
    const request = { c: [0, 100], A: [[-1, big]], b: [0], lower: [1, 0], upper: [null, 1], integers: [1] };
    t.match(solve(request), { status: 'optimal', objective: 100 }, `at ${big}`);
    const optional = solve({
      ...request,
      D: [
        [2, 0],
        [0, 0],
      ],
      c: [-4, 100],
      lower: 0,
    });
    t.strictSame([optional.status, optional.x], ['optimal', [0, 0]]);
  }
});

t.test('large terms that cancel do not hide the best point', async (t) => {
  const origin = 1e10;
  const M = [
    [1, 0.9],
    [0, 0.5],
  ];
  const y = M.map(([a, b]) => a * (origin + 0.45) + b * (origin + 0.4));
  const answer = solve({ squares: { M, y }, integers: [0, 1] });
  t.strictSame([answer.status, answer.x], ['optimal', [origin + 1, origin]]);
});

/** ½ (x − big z)² for a binary z. Its terms cancel at z = 1. */
const valley = (big) => ({
  D: [
    [1, -big],
    [-big, big * big],
  ],
  lower: [null, 0],
  upper: [null, 1],
  integers: [1],
});

t.test('a slope that is slight beside its terms still counts over a whole step', async (t) => {
  t.strictSame(solve({ ...valley(1e4), c: [-1, 1e4 - 1e-6] }).x, [10_001, 1]);
});

t.test('a rival choice whose objective is mostly rounding draws the warning', async (t) => {
  const answer = solve({ ...valley(1e9), c: [0, 1], squares: { M: [[0, 1]], y: [0.45], weights: 100 } });
  t.strictSame([answer.status, answer.x, codesOf(answer)], ['optimal', [0, 0], ['ill_conditioned']]);
  t.ok(answer.bound < 0.99 * answer.objective);
});

t.test('infeasible has a certificate only if the relaxation has one', async (t) => {
  const request = { c: [1, 1], Aeq: [[2, 4]], beq: [1], integers: [0, 1] };
  const exhausted = solve(request);
  t.match(exhausted, { status: 'infeasible', certificate: undefined, message: /o point .* integers whole/ });
  t.match(solve({ ...request, lower: 1 }), {
    status: 'infeasible',
    certificate: { conflict: { equalities: [0] } },
  });
  const capped = { c: fill(60, 1), Aeq: [fill(60, 1)], beq: [1], lower: 0, upper: 0.1, maxNonzeros: 9 };
  t.match(solve({ ...capped, options: { maxNodes: 10 } }), {
    status: 'infeasible',
    message: /at most 9 nonzeros.*maxNonzeros/,
  });
});

t.test('a relaxation may be unbounded where the problem is not', async (t) => {
  const request = { c: [-1, -1], A: [[1, -1]], b: [-1], bUpper: [1] };
  t.match(solve({ ...request, maxNonzeros: 1 }), { status: 'optimal', objective: -1 });
  t.match(solve({ ...request, integers: [0, 1] }), {
    status: 'unbounded',
    certificate: { direction: [1, 1] },
  });
  t.equal(
    solve({
      D: [
        [1, 0],
        [0, -1],
      ],
      lower: 0,
      upper: 1,
      integers: [0],
    }).status,
    'nonconvex',
  );
});

t.test('a search with no end is stopped, and says why', async (t) => {
  const message = /no end while an integer lacks a bound: give both to x\[0\], x\[1\] and x\[2\]/;
  t.match(solve({ ...ENDLESS, options: { timeLimitMs: 50 } }), {
    status: 'time_limit',
    x: undefined,
    message,
  });
});

t.test('limits return the best point and the bound', async (t) => {
  const request = marketSplit();
  const stopped = solve({ ...request, options: { maxNodes: 500 } });
  t.match(stopped, {
    status: 'iteration_limit',
    message: /after 500 nodes. x is feasible.*no choice does better/,
  });
  t.ok(stopped.x.every(Number.isInteger) && stopped.bound < stopped.objective);
  const resumed = solve({ ...request, start: { x: stopped.x }, options: { maxNodes: 0 } });
  t.strictSame(resumed.x, stopped.x, 'a start is the first best point');
  t.match(solve(request, { maxTimeMs: 0 }), { status: 'time_limit', x: undefined, bound: undefined });
});

t.test('the tree lives within the memory limit', async (t) => {
  const request = { ...marketSplit(), options: { maxNodes: 20_000 } };
  const narrow = solve(request, { maxMemoryMb: 1 });
  t.strictSame([narrow.diagnostics.nodes, codesOf(narrow)], [20_000, []], 'by going depth first');
  const cut = solve(ENDLESS, { maxMemoryMb: 0.2 });
  t.match(cut, { status: 'iteration_limit', message: /ran out of memory.*MAX_MEMORY_MB/ });
  t.strictSame(codesOf(cut), ['tree_cut']);
});

t.test('independent blocks add their trees, and share the gap', async (t) => {
  const { normal } = createRandom(1);
  const [size, count] = [4, 30];
  const parts = times(count, () => ({
    D: gramOf(
      times(size, () => times(size, normal)),
      size,
    ),
    c: times(size, normal),
  }));
  const spread = (row, b) => times(size * count, (j) => (Math.floor(j / size) === b ? row[j % size] : 0));
  const box = { lower: -2, upper: 2 };
  const sum = parts.reduce(
    (total, part) => total + solve({ ...part, ...box, integers: all(size) }).objective,
    0,
  );
  const answer = solve({
    D: parts.flatMap(({ D }, b) => D.map((row) => spread(row, b))),
    c: parts.flatMap(({ c }) => c),
    constant: 0.01 - sum,
    ...box,
    integers: all(size * count),
    options: { gap: 0.5, maxNodes: 2000 },
  });
  t.equal(answer.status, 'optimal');
  t.ok(answer.objective <= 0.02 && answer.bound >= answer.objective / 2);
});

t.test("the spare part of D's diagonal keeps a nearly separable tree small", async (t) => {
  const y = times(100, createRandom(1).normal);
  const { status, x } = solve({ squares: { y }, maxNonzeros: 20, options: { maxNodes: 500 } });
  const least = y.map(Math.abs).sort((a, b) => b - a)[19];
  t.strictSame([status, x.map(Boolean)], ['optimal', y.map((value) => Math.abs(value) >= least)]);
});

t.test('a face too large for the pivoting method is left to the sparse solver', async (t) => {
  const n = 400;
  const rows = times(2 * (n - 1), (p) => p >> 1);
  const M = {
    shape: [n - 1, n],
    rows,
    cols: rows.map((i, p) => i + (p & 1)),
    values: rows.map((_, p) => (p & 1 ? 1 : -1)),
  };
  const request = {
    squares: [{ y: times(n, (j) => 3 * Math.sin(j / 9)) }, { M, weights: 9 }],
    integers: [7, 11, 15, 300],
  };
  const [roomy, narrow] = [solve(request), solve(request, { maxMemoryMb: 2 })];
  t.strictSame([roomy.status, narrow.status], ['optimal', 'optimal']);
  assertClose(narrow.x, roomy.x, 1e-9, 'x');
});

t.test('a batch and a prepared problem may change or remove the choices', async (t) => {
  const cases = [{}, { integers: [1] }, { maxNonzeros: 1 }, { integers: null }];
  const expected = [
    [1, 3],
    [1.4, 3],
    [0, 3],
    [1.4, 2.6],
  ];
  const prepared = prepare(NEAREST);
  t.strictSame(
    solveBatch({ ...NEAREST, cases }).results.map(({ x }) => x),
    expected,
  );
  t.strictSame(
    cases.map((changes) => prepared.solve(changes).x),
    expected,
  );
});

t.test('convexify repairs D once, and says so once', async (t) => {
  const answer = solve({
    D: [
      [1, 2],
      [2, 1],
    ],
    c: [-2, 0],
    lower: 0,
    upper: 3,
    integers: [0, 1],
    options: { convexify: true },
  });
  t.strictSame([answer.x, codesOf(answer)], [[1, 0], ['convexified']]);
});
