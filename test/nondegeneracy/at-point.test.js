import assert from 'node:assert/strict';
import { checkNondegeneracy, RequestError } from 'facewalk';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import t from 'tap';
import { applyRow, denseRow, emptySet, maxAbs, readModel } from '../support/model.js';
import { check, identity } from '../support/nondegeneracy.js';
import { smallProblem } from '../support/problems.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

const D = identity(2);

t.test('near dependence shows in the singular values', async (t) => {
  const { atPoint } = check({
    D,
    A: [
      [1000, 0],
      [1000, 0.001],
    ],
    b: [0, 0],
    x: [0, 0],
  });
  t.has(atPoint, { feasible: true, activeSet: { ...emptySet(), rows: [0, 1] }, rank: 2, independent: true });
  t.ok(Math.abs(atPoint.smallestSingularValue - 1e-3 / Math.SQRT2) < 1e-9);
  t.ok(Math.abs(atPoint.smallestUnitSingularValue - 1e-6 / Math.SQRT2) < 1e-12);
});

t.test('noise counts as tight, except with exact', async (t) => {
  const request = { D, lower: 0, x: [-1e-17, 1] };
  t.has(check(request).atPoint, { feasible: true, rank: 1 });
  t.has(check({ ...request, options: { exact: true } }).atPoint, {
    feasible: false,
    rank: 0,
    smallestSingularValue: null,
  });
});

t.test('a point of the wrong length is refused', async (t) => {
  t.throws(() => checkNondegeneracy({ D, x: [1] }), RequestError);
  t.throws(() => checkNondegeneracy({ D, options: { exact: 'yes' } }), { path: '/options/exact' });
});

forSeeds(t, 'the rank and the dependency agree with an SVD', 600, (random) => {
  const request = smallProblem(random, 'definite', 'degenerate');
  const { n, constraints } = readModel(request);
  const x = check(request).independence.witness?.x.map(Math.round) ?? times(n, () => random.integer(-2, 2));
  const valueOf = (constraint) => applyRow(constraint, x).value;
  const tight = constraints.filter((each) => [each.low, each.high].includes(valueOf(each)));
  const rows = tight.map((each) => denseRow(each, n));
  const singular = rows.length
    ? new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true }).diagonal
    : [];
  const rank = singular.filter((value) => value > 1e-9).length;
  for (const exact of [false, true]) {
    const { atPoint } = check({ ...request, x, options: { exact } });
    assert.equal(
      atPoint.feasible,
      constraints.every((each) => each.low <= valueOf(each) && valueOf(each) <= each.high),
    );
    assert.equal(Object.values(atPoint.activeSet).flat().length, tight.length);
    assert.deepEqual([atPoint.rank, atPoint.independent], [rank, rank === tight.length]);
    if (atPoint.independent) continue;
    const weights = tight.map(({ kind, index }) => atPoint.dependency[kind][index]);
    assert.equal(maxAbs(weights), 1);
    assert.ok(maxAbs(Matrix.rowVector(weights).mmul(new Matrix(rows)).to1DArray()) < 1e-12);
  }
});
