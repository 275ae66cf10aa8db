import { checkNondegeneracy } from 'facewalk';
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { times } from '../support/random.js';
import { BASE, read, refusal, sparse } from './support.js';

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
  t.match(refusal(() => read({ ...BASE, options: { range: [0, 1] } })).message, 'at the top level');
});

t.test("another solver's field comes with what else must change", async (t) => {
  const changes = {
    dvec: /"c".*change the signs/,
    a: /"c".*change the signs/,
    Amat: /transpose/,
    meq: /"Aeq" and "beq"/,
    bounds: /"lower" and "upper"/,
    H: /A x ≥ b/,
    G: /Aeq x = beq/,
  };
  for (const [key, change] of Object.entries(changes)) {
    t.match(refusal(() => read({ ...BASE, [key]: [1] })).message, change, key);
  }
});

t.test('a body for solving can be checked as it is', async (t) => {
  const solving = { start: { x: [0, 0] }, options: { method: 'faces', trace: true, maxIterations: 5 } };
  t.same(checkNondegeneracy({ ...BASE, ...solving }).independence, checkNondegeneracy(BASE).independence);
});

t.test('an option in the wrong place is named', async (t) => {
  t.match(refusal(() => read({ ...BASE, method: 'faces' })).message, 'inside "options"');
  t.match(refusal(() => checkNondegeneracy(BASE, { timeLimitMs: 5 })).message, /timeLimitMs.*options/);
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
