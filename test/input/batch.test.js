import t from 'tap';
import { readBatchRequest } from '#src/input/batch.js';
import { scoped } from '#src/linalg/arena.js';
import { times } from '../support/random.js';
import { plain, read, refusal } from './support.js';

const BASE = {
  D: [
    [2, 1e-12],
    [0, 4],
  ],
  c: [1, -1],
  A: [[1, 2]],
  b: [1],
  lower: 0,
  constant: 3,
};
const readCases = (request) => scoped(() => readBatchRequest(request).cases.map(plain));

t.test('a case reads as the problem with its fields replaced', async (t) => {
  const cases = [
    {},
    { c: [3, 4] },
    { sense: 'maximize' },
    { D: null, lower: null, constant: null },
    { Aeq: [[1, 1]], beq: [2], start: { x: [1, 1] } },
    { D: [[1]], c: [1], A: [[2]], names: { variables: ['x'] } },
  ];
  t.strictSame(
    readCases({ ...BASE, cases }),
    cases.map((changes) => read({ ...BASE, ...changes })),
  );
  t.strictSame(readCases({ ...BASE, cases: [{ c: undefined }] }), [read(BASE)]);
  t.strictSame(readCases({ ...BASE, cases: { b: 2 } }), [read({ ...BASE, b: [2] })], "MATLAB's one case");
  t.match(readCases({ ...BASE, cases: [{ c: [] }] })[0], {
    problem: { c: [0, 0] },
    warnings: ['field_removed'],
  });
  t.strictSame(readCases({ ...BASE, cases: [] }), []);
});

t.test('options are replaced one by one', async (t) => {
  const request = {
    ...BASE,
    options: { method: 'faces', trace: true },
    cases: [{ options: { trace: false } }],
  };
  t.strictSame(readCases(request)[0].options, { method: 'faces', trace: false });
});

t.test('cases share the matrices that they leave alone', async (t) => {
  const shared = (request) =>
    scoped(() => {
      const [first, ...rest] = readBatchRequest(request).cases.map(({ problem }) => problem);
      return rest.map(({ D, A }) => [D === first.D, A === first.A]);
    });
  const cases = [{}, { c: [0, 0], b: [2] }, { sense: 'maximize' }, { A: [[1, 1]] }, { D: BASE.D }];
  t.strictSame(shared({ ...BASE, cases }), [
    [true, true],
    [false, true],
    [true, false],
    [false, true],
  ]);
  const incomplete = {
    A: [[1, 2]],
    cases: [
      { c: [1, 1], b: [0] },
      { c: [2, 2], bUpper: [1] },
    ],
  };
  t.strictSame(shared(incomplete), [[true, true]], 'and each may complete the base');
});

t.test('a fault is placed in its case, or in the base that has it', async (t) => {
  const pathOf = (changes, base) =>
    refusal(() => readBatchRequest({ ...BASE, ...base, cases: [{}, changes] })).path;
  t.equal(pathOf({ c: [1, null] }), '/cases/1/c/1');
  t.equal(pathOf({ lb: 0 }), '/cases/1/lb');
  t.equal(pathOf({ options: { method: 'x' } }), '/cases/1/options/method');
  t.equal(pathOf({ upper: [1, -1] }), '/cases/1/upper/1');
  t.equal(pathOf({ Aeq: [[1, 1]] }), '/cases/1/beq');
  t.equal(pathOf({ D: [[1]] }), '/cases/1');
  t.equal(pathOf(7), '/cases/1');
  t.equal(pathOf({}, { c: [1, null] }), '/c/1');
  t.equal(pathOf({}, { A: { shape: [1, 2] } }), '/A/rows');
  t.match(
    refusal(() => readBatchRequest(BASE)),
    { code: 'missing_field', path: '/cases' },
  );
});

t.test('limits', async (t) => {
  const batch = (count, base) =>
    refusal(() => readBatchRequest({ ...base, cases: times(count, () => ({})) }));
  t.equal(batch(10_000, BASE).name, 'accepted');
  t.match(batch(10_001, BASE), { name: 'LimitError', message: /limit is 10000\./ });
  const names = { variables: ['x'.repeat(1e6)] };
  t.match(
    batch(1000, { c: [1], names }),
    { name: 'LimitError', path: '/cases' },
    'a small request for a vast answer',
  );
});
