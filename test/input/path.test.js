import t from 'tap';
import { readPathRequest } from '#src/input/path.js';
import { scoped } from '#src/linalg/arena.js';
import { refusal } from './support.js';

const BASE = {
  c: [1, 1],
  A: [[1, 2]],
  b: [1],
  bUpper: [2],
  Aeq: [[1, 0]],
  beq: [0],
  lower: 0,
  upper: [5, null],
  range: [0, 1],
};

const readPath = (changes) =>
  scoped(() => {
    const { direction, warnings } = readPathRequest({ ...BASE, ...changes });
    return {
      c: [...direction.c],
      low: [...direction.low],
      high: [...direction.high],
      warnings: warnings.map(({ code }) => code),
    };
  });

t.test("the direction follows the problem's numbering and sense", async (t) => {
  const direction = { c: [1, 2], b: [3], bUpper: [4], beq: [5], lower: 6, upper: [7, 0] };
  const expected = { c: [1, 2], low: [3, 5, 6, 6], high: [4, 5, 7, 0], warnings: [] };
  t.strictSame(readPath({ direction }), expected);
  t.strictSame(readPath({ direction, sense: 'maximize' }), { ...expected, c: [-1, -2] });
  t.match(readPath({ direction: { upper: 1 } }), { high: [0, 0, 1, 0], warnings: ['direction_ignored'] });
});

t.test('limits may be crossed outside the range', async (t) => {
  const moving = { b: [3], direction: { bUpper: [1] } };
  t.match(readPath({ ...moving, range: [1, 2] }), { high: [1, 0, 0, 0] });
  t.match(
    refusal(() => readPath({ ...moving, range: [0, 0.5] })),
    { code: 'crossed_limits', path: '/b/0' },
  );
});

t.test('refusals', async (t) => {
  const cases = [
    [{}, '/direction'],
    [{ direction: { D: [[1]] } }, '/direction/D'],
    [{ direction: { b: [1, 2] } }, '/direction/b'],
    [{ direction: { c: [1, null] } }, '/direction/c/1'],
    [{ direction: {}, range: [1, 0] }, '/range'],
    [{ direction: {}, range: [1] }, '/range'],
    [{ direction: {}, range: [0, Infinity] }, '/range/1'],
  ];
  for (const [changes, path] of cases) t.equal(refusal(() => readPath(changes)).path, path);
});
