import { Matrix } from 'ml-matrix';
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import assert from 'node:assert/strict';
import { read, refusal } from './support.js';

const BASE = {
  D: [
    [2, 1],
    [1, 4],
  ],
  c: [1, -1],
  A: [[1, 2]],
  b: [1],
};
const sparse = (shape, rows, cols, values, more) => ({ shape, rows, cols, values, ...more });
const kinds = (request) =>
  scoped(() => {
    const { D, A } = readSolveRequest(request).problem;
    return [D.kind, A.kind];
  });

t.test('constraints are numbered rows, equalities, bounds', async (t) => {
  const request = { ...BASE, bUpper: [5], Aeq: [[3, 4]], beq: [7], lower: 0, upper: [null, 9], constant: 6 };
  const problem = {
    n: 2,
    m: 2,
    inequalities: 1,
    sense: 1,
    D: BASE.D,
    c: BASE.c,
    constant: 6,
    A: [
      [1, 2],
      [3, 4],
    ],
    low: [1, 7, 0, 0],
    high: [5, 7, Infinity, 9],
  };
  t.strictSame(read(request).problem, problem);
  t.strictSame(read({ ...request, sense: 'maximize' }).problem, {
    ...problem,
    sense: -1,
    D: [
      [-2, -1],
      [-1, -4],
    ],
    c: [-1, 1],
    constant: -6,
  });
});

t.test('absent parts', async (t) => {
  const expected = read({ c: [1, 2] });
  t.match(expected.problem, {
    n: 2,
    m: 0,
    D: [
      [0, 0],
      [0, 0],
    ],
    low: [-Infinity, -Infinity],
  });
  for (const nothing of [undefined, null, [], [[]], {}]) {
    const fields = 'D A b bUpper Aeq beq lower upper constant sense names start options'.split(' ');
    t.strictSame(read({ c: [1, 2], ...Object.fromEntries(fields.map((key) => [key, nothing])) }), expected);
  }
  t.strictSame(read({ c: [1, 2], A: sparse([0, 2], [], [], []) }), expected);
  t.strictSame(read({ D: [[1]] }).problem.c, [0]);
});

t.test('every way to write no limit', async (t) => {
  const lower = [null, '-inf', '-Infinity', '-Inf', -Infinity, -1e20, -9e19];
  const upper = [null, 'inf', 'Infinity', 'Inf', Infinity, 1e30, 9e19];
  const { problem, warnings } = read({ c: times(7, () => 1), lower, upper });
  t.strictSame(problem.low, [...times(6, () => -Infinity), -9e19]);
  t.strictSame(problem.high, [...times(6, () => Infinity), 9e19]);
  t.strictSame(warnings, []);
  t.match(read({ c: [1], lower: ['inf'] }), {
    problem: { low: [-Infinity] },
    warnings: ['contrary_infinity'],
  });
});

t.test("a program's own containers", async (t) => {
  const expected = read(BASE);
  const frozen = (value) => Object.freeze(Array.isArray(value) ? value.map(frozen) : value);
  for (const changes of [
    {
      D: new Matrix(BASE.D),
      c: Matrix.columnVector(BASE.c),
      A: new Matrix([[1], [2]]).transpose(),
      b: Matrix.rowVector([1]),
    },
    {
      D: BASE.D.map((row) => Float64Array.from(row)),
      c: Int8Array.of(1, -1),
      A: [Float32Array.of(1, 2)],
      b: Uint8Array.of(1),
    },
    { A: sparse(Int32Array.of(1, 2), Int32Array.of(0, 0), Uint32Array.of(1, 0), Float64Array.of(2, 1)) },
    { D: frozen(BASE.D), c: frozen(BASE.c) },
  ]) {
    t.strictSame(read({ ...BASE, ...changes }), expected);
  }
});

t.test('dense stays dense and sparse stays sparse', async (t) => {
  const Aeq = sparse([1, 2], [0], [1], [5]);
  t.strictSame(kinds({ ...BASE, Aeq: [[0, 5]], beq: [1] }), ['dense', 'dense']);
  t.strictSame(kinds({ ...BASE, D: null, Aeq, beq: [1] }), ['sparse', 'sparse']);
  t.strictSame(read({ ...BASE, Aeq, beq: [1] }).problem.A, [
    [1, 2],
    [0, 5],
  ]);
  t.strictSame(
    kinds({ D: sparse([1e6, 1e6], [5], [5], [1]), lower: 0 }),
    ['sparse', 'dense'],
    'a million variables',
  );
});

forSeeds(t, 'triplets in any order, with repeats, give compressed rows', 300, ({ integer, chance }) => {
  const n = integer(1, 7);
  const symmetric = chance(0.5);
  const expected = times(n, () => times(n, () => 0));
  const D = sparse([n, n], [], [], [], { symmetric });
  const add = (i, j, value) => {
    D.rows.push(i);
    D.cols.push(j);
    D.values.push(value);
  };
  for (let k = integer(0, 20); k > 0; k--) {
    const [i, j] = [integer(0, n - 1), integer(0, n - 1)].sort();
    const value = integer(-2, 2);
    expected[j][i] = expected[i][j] += value;
    // Each entry may be in either triangle, so long as its mirror image is not stored too.
    if ((i + j) % 2 === 0 || (!symmetric && i !== j)) add(i, j, value);
    if (i !== j && ((i + j) % 2 === 1 || !symmetric)) add(j, i, value);
  }
  assert.deepEqual(read({ D }).problem.D, expected);
  scoped(() => {
    const { starts, indices, values } = readSolveRequest({ D }).problem.D;
    assert.deepEqual(
      [...indices],
      expected.flatMap((row) => [...row.keys()].filter((j) => row[j] !== 0)),
    );
    assert.equal(starts[n], values.length);
  });
});

forSeeds(t, 'asymmetry is found wherever it is', 300, ({ integer, chance }) => {
  const n = integer(2, 70);
  const dense = times(n, (i) => times(n, (j) => Math.cos(i * j)));
  const i = integer(0, n - 1);
  const j = (i + integer(1, n - 1)) % n;
  const place = times(n * n, (p) => p);
  const triplets = () =>
    sparse(
      [n, n],
      place.map((p) => Math.floor(p / n)),
      place.map((p) => p % n),
      dense.flat(),
    );
  const request = chance(0.8) ? () => ({ D: dense }) : () => ({ D: triplets() });
  assert.deepEqual(read(request()).warnings, []);
  dense[i][j] += 0.9e-8;
  const { problem, warnings } = read(request());
  assert.deepEqual(warnings, ['symmetrised']);
  assert.deepEqual(
    [problem.D[i][j], problem.D[j][i]],
    times(2, () => (dense[i][j] + dense[j][i]) / 2),
  );
  dense[i][j] += 0.2e-8;
  assert.match(
    refusal(() => read(request())).message,
    new RegExp(`\\(${Math.min(i, j)}, ${Math.max(i, j)}\\)`),
  );
});

t.test('a bad entry is found at any place in a row', async (t) => {
  for (const bad of [NaN, Infinity, null, '1', true, undefined, [1], 1n]) {
    const row = (j) => times(9, (k) => (k === j ? bad : 1.5));
    const paths = times(9, (j) => refusal(() => read({ c: row(-1), A: [row(j)], b: [0] })).path);
    t.strictSame(
      paths,
      times(9, (j) => `/A/0/${j}`),
    );
  }
  const vast = times(5, () => 1e308);
  t.strictSame(read({ c: vast, A: [vast], b: [0] }).problem.A, [vast], 'and vast entries are not bad');
});

t.test('refusals name the field and the mend', async (t) => {
  const cases = [
    [{ D: null, c: null }, 'missing_field', '/c', /Give D, c or both/],
    [{ b: null }, 'missing_field', '/b', /bUpper for A x ≤/],
    [{ Aeq: [[1, 1]] }, 'missing_field', '/beq', /each row of Aeq/],
    [{ A: null }, 'wrong_size', '/b', /A has no rows/],
    [{ b: [1, 2] }, 'wrong_size', '/b', /2 entries, but needs 1/],
    [{ c: [1, 2, 3] }, 'wrong_size', '/c', /each variable/],
    [{ upper: [1, 2, 3] }, 'wrong_size', '/upper', /each variable/],
    [{ D: [[1, 0], [0]] }, 'wrong_size', '/D/1', /first row has 2/],
    [{ D: [[1, 0]] }, 'wrong_size', '/D', /square/],
    [{ D: [1, 0, 0, 1] }, 'wrong_size', '/D', /ambiguous/],
    [{ A: [1, 2, 3, 4], b: [0, 0] }, 'wrong_size', '/A', /ambiguous/],
    [{ A: [[1], [2]] }, 'wrong_size', '/A', /transposed/],
    [{ names: { variables: ['x'] } }, 'wrong_size', '/names/variables', /needs 2/],
    [{ D: 'I' }, 'wrong_type', '/D', /array of rows/],
    [{ D: [[1, 0], 1] }, 'wrong_type', '/D/1', /must be a row/],
    [{ c: '1,2' }, 'wrong_type', '/c', /array of numbers/],
    [{ c: BASE.D }, 'wrong_type', '/c', /2 × 2 matrix/],
    [{ c: [1, null] }, 'invalid_number', '/c/1', /never read as 0/],
    [{ c: [1, '2'] }, 'invalid_number', '/c/1', /without quotes/],
    [{ c: Float64Array.of(1, NaN) }, 'invalid_number', '/c/1', /NaN/],
    [{ c: BigInt64Array.of(1n, 2n) }, 'invalid_number', '/c/0', /bigint/],
    [{ b: [NaN] }, 'invalid_number', '/b/0', /NaN/],
    [{ b: ['NA'] }, 'invalid_number', '/b/0', /missing value/],
    [{ lower: [0, false] }, 'invalid_number', '/lower/1', /null for no limit/],
    [{ Aeq: [[1, 1]], beq: [1e30] }, 'invalid_number', '/beq/0', /no limit/],
    [{ A: sparse([1, 2], [0, 0], [0, 0], [1e308, 1e308]) }, 'invalid_number', '/A/values', /overflows/],
    [{ lower: [0, 2], upper: 1 }, 'crossed_limits', '/lower/1', /above upper\[1\]/],
    [{ bUpper: [0] }, 'crossed_limits', '/b/0', /above bUpper\[0\]/],
    [
      {
        D: [
          [4, 1],
          [0, 2],
        ],
      },
      'asymmetric',
      '/D',
      /"symmetric": true.*\(D \+ Dᵀ\) \/ 2/,
    ],
    [
      { D: sparse([2, 2], [0, 1], [1, 0], [1, 1], { symmetric: true }) },
      'asymmetric',
      '/D/symmetric',
      /both/,
    ],
    [{ A: sparse([1, 2], [0], [2], [1]) }, 'invalid_index', '/A/cols/0', /start at 0/],
    [{ A: sparse([1, 2], [0.5], [0], [1]) }, 'invalid_index', '/A/rows/0', /whole number/],
    [{ A: sparse([1, 2], [2 ** 32], [0], [1]) }, 'invalid_index', '/A/rows/0', /from 0 to 0/],
    [{ A: sparse([1, 2], [0], [0, 1], [1]) }, 'wrong_size', '/A/cols', /needs 1/],
    [
      { A: sparse([1, 2], [0], [0], [1], { symmetric: true }) },
      'invalid_value',
      '/A/symmetric',
      /only for D/,
    ],
    [{ A: sparse([1], [0], [0], [1]) }, 'invalid_value', '/A/shape', /array of 2 numbers/],
    [{ A: { shape: [1, 2], rows: [0], cols: [0] } }, 'missing_field', '/A/values', /missing/],
    [{ A: { shape: [1, 2], row: [0], col: [0], data: [1] } }, 'unknown_field', '/A/row', /"rows"/],
    [{ sense: 'max' }, 'invalid_value', '/sense', /"minimize" or "maximize"/],
    [{ constant: Infinity }, 'invalid_value', '/constant', /finite/],
    [{ start: Float64Array.of(1, 2) }, 'invalid_value', '/start', /x, activeSet/],
    [{ options: { tolerance: 1 } }, 'invalid_value', '/options/tolerance', /1e-13 to 0.001/],
    [{ options: { maxIterations: 1.5 } }, 'invalid_value', '/options/maxIterations', /whole number/],
    [{ options: { trace: 'true' } }, 'invalid_value', '/options/trace', /true or false/],
    [{ options: { max_iter: 5 } }, 'unknown_field', '/options/max_iter', /"maxIterations"/],
    [{ 'a/b': 1 }, 'unknown_field', '/a~1b', /The fields here are D, c/],
  ];
  for (const [changes, code, path, message] of cases) {
    const error = refusal(() => read({ ...BASE, ...changes }));
    t.strictSame([error.name, error.code, error.path], ['RequestError', code, path], path);
    t.match(error.message, message);
  }
  for (const request of [null, undefined, 5, 'text', []])
    t.match(
      refusal(() => read(request)),
      { message: /must be an object/ },
    );
});

t.test('an unknown field is met with the likely one', async (t) => {
  const likely = {
    lb: 'lower',
    ub: 'upper',
    P: 'D',
    Q: 'D',
    H: 'D',
    q: 'c',
    f: 'c',
    G: 'A',
    h: 'bUpper',
    u: 'bUpper',
    A_eq: 'Aeq',
    uper: 'upper',
    x0: 'start',
    tol: 'tolerance',
  };
  for (const [key, field] of Object.entries(likely)) {
    t.match(
      refusal(() => read({ ...BASE, [key]: [1] })),
      { path: `/${key}`, message: `Did you mean "${field}"` },
    );
  }
  t.match(refusal(() => read({ ...BASE, cases: [] })).message, '/solve-batch');
});

t.test('a vast shape is refused before memory is taken', async (t) => {
  const withOneMb = (request) => refusal(() => scoped(() => readSolveRequest(request), 1));
  t.match(withOneMb({ D: sparse([2e9, 2e9], [], [], []) }), {
    name: 'LimitError',
    code: 'size_limit',
    path: '/D',
  });
  t.match(withOneMb({ c: [1], A: sparse([1e300, 1], [], [], []) }), {
    name: 'LimitError',
    code: 'size_limit',
    path: '/A',
  });
  t.match(withOneMb({ D: times(5000, (i) => times(i === 0 ? 5000 : 0, () => 1)) }), { code: 'wrong_size' });
});

t.test('hints', async (t) => {
  const request = { ...BASE, Aeq: [[1, 0]], beq: [0], lower: [0, 3], upper: [1, 3] };
  const hinted = (start) => {
    const { hint, warnings } = read({ ...request, start });
    return [hint?.x, hint?.sides, warnings.length];
  };
  t.strictSame(hinted({ x: [1, 2], activeSet: { rows: [0], equalities: [0], upper: [0, 1] } }), [
    [1, 2],
    [1, 1, -1, 1],
    0,
  ]);
  for (const x of [[1], [1, NaN], [1, null], [1e300, 1]])
    t.strictSame(hinted({ x }), [undefined, undefined, 1]);
  for (const misfit of [
    { rows: [1] },
    { rows: [-1] },
    { rows: [0.5] },
    { rowsUpper: [0] },
    { equalities: [1] },
    { upper: [0] },
  ]) {
    t.strictSame(hinted({ activeSet: { lower: [0, 0], ...misfit } }), [undefined, [0, 0, 1, 0], 1]);
  }
  t.match(
    refusal(() => hinted({ x: ['a', 1] })),
    { path: '/start/x/0' },
  );
});
