import assert from 'node:assert/strict';
import { prepare, solve, solveBatch, solvePath } from 'facewalk';
import { Matrix, QrDecomposition } from 'ml-matrix';
import t from 'tap';
import { assertClose, forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import { sparseOf } from '../support/terms.js';
import { verify } from '../support/verify.js';

const options = { convexify: true };
const codes = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);

/** Matrices with one random basis of eigenvectors, so that the nearest semidefinite one is known. */
function withEigenvalues(n, random) {
  const Q = new QrDecomposition(new Matrix(times(n, () => times(n, random.normal)))).orthogonalMatrix;
  return (values) => {
    const D = Q.mmul(Matrix.diag(values)).mmul(Q.transpose());
    return Matrix.add(D, D.transpose()).div(2).to2DArray();
  };
}

forSeeds(t, 'the answer is that of the planted nearest matrix', 60, (random) => {
  const n = random.integer(2, 12);
  const values = times(n, (j) => (j === 0 ? -0.5 : random.pick([-0.1, 0, 1, 3])));
  const [matrix, sign] = [withEigenvalues(n, random), random.pick([1, -1])];
  const sense = sign > 0 ? 'minimize' : 'maximize';
  const D = matrix(values.map((value) => sign * value));
  const request = {
    D: random.pick([D, sparseOf(D)]),
    c: times(n, random.normal),
    sense,
    lower: -1,
    upper: 2,
  };
  assert.match(solve(request).message, /convexify/);

  const answer = solve({ ...request, options });
  verify({ ...request, D: matrix(values.map((value) => sign * Math.max(0, value))) }, answer, {
    status: 'optimal',
  });
  const change = Math.hypot(...values.filter((value) => value < 0));
  assert.ok(answer.diagnostics.warnings[0].message.includes(`a change of ${Number(change.toPrecision(3))} `));

  const others = [
    solveBatch({ ...request, options, cases: [{ upper: 1 }, {}] }).results[1],
    prepare({ ...request, options }).solve(),
    solvePath({ ...request, options, direction: { upper: 1 }, range: [0, 1] }).breakpoints[0],
  ];
  for (const { objective } of others) assertClose(objective, answer.objective, 1e-9, 'the objective');
});

/** Tridiagonal, and indefinite if `link` is over ½. */
const chain = (n, link) => ({
  shape: [n, n],
  rows: [...times(n, (j) => j), ...times(n - 1, (j) => j + 1)],
  cols: [...times(n, (j) => j), ...times(n - 1, (j) => j)],
  values: [...times(n, () => 1), ...times(n - 1, () => link)],
  symmetric: true,
});

t.test('a convex D is left alone, whatever its size', async (t) => {
  const answer = solve({ D: chain(2000, 0.4), options });
  t.same([answer.status, codes(answer)], ['optimal', []]);
});

t.test('a D that is too large, or too large for the time limit, is refused at once', async (t) => {
  const refusal = (message) => ({ code: 'size_limit', path: '/options/convexify', message });
  t.throws(() => solve({ D: chain(1001, 1), options }), refusal(/at most 1000 variables/));
  t.throws(
    () => solve({ D: chain(1000, 1), options }, { maxTimeMs: 2000 }),
    refusal(/Raise options.timeLimitMs/),
  );
});
