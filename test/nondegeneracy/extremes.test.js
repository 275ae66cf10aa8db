import assert from 'node:assert/strict';
import { Value } from '@sinclair/typebox/value';
import { checkNondegeneracy } from 'facewalk';
import t from 'tap';
import { NondegeneracyAnswer } from '#schemas/nondegeneracy.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

t.test('eigenvalues of entries 308 decades apart', async (t) => {
  const D = [
    [1.7e308, 0.5, 0],
    [0.5, 2, 0],
    [0, 0, 1],
  ];
  const { verdict, minEigenvalue } = checkNondegeneracy({ D, c: [1, -2, 0.5] }).positiveDefinite;
  t.equal(verdict, 'holds');
  t.ok(Math.abs(minEigenvalue - 1) < 1e-12);
});

forSeeds(t, 'numbers at the ends of the range get a finite, well-formed answer', 300, (random) => {
  const extreme = () => random.pick([1.7e308, 1e160, 1e99, 1e19, 1e-59, 1e-99, 1e-160, 1e-308, 5e-324]);
  const size = () => (random.chance(0.25) ? extreme() : random.integer(0, 3));
  const number = () => random.pick([1, -1]) * size();
  const n = random.integer(1, 4);
  const lower = times(n, (i) => times(i + 1, (j) => (i === j ? 4 + size() : number())));
  const A = times(random.integer(1, 4), () => times(n, number));
  const request = {
    D: times(n, (i) => times(n, (j) => lower[Math.max(i, j)][Math.min(i, j)])),
    c: times(n, number),
    A,
    b: A.map(() => (random.chance(0.5) ? 0 : Math.min(number(), 1e19))),
    x: times(n, random.pick([number, () => 0])),
    options: { exact: random.chance(0.5) },
  };
  assert.ok(Value.Check(NondegeneracyAnswer, checkNondegeneracy(request)), JSON.stringify(request));
});
