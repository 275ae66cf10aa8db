import assert from 'node:assert/strict';
import { Matrix } from 'ml-matrix';
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import { BASE, read, refusal, sparse } from './support.js';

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
