import assert from 'node:assert/strict';
import { prepare, solve, solveBatch, solvePath } from 'facewalk';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import t from 'tap';
import { withMessage } from '#src/messages/index.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

const BLEND = {
  c: [2, 3],
  A: [[0.1, 0.5]],
  b: [30],
  Aeq: [[1, 1]],
  beq: [100],
  lower: 0,
  upper: [null, 20],
  names: { variables: ['corn', 'soy'], rows: ['protein'], equalities: ['mass'] },
};

t.test('a conflict is given in names and numbers, by every way to solve', async (t) => {
  const { message } = solve(BLEND);
  t.match(message, 'No point meets "protein" >= 30, "mass" = 100 and "soy" <= 20 together.');
  t.match(message, /lowering the limit of "protein" to about 18 .*"soft"/);
  t.equal(solveBatch({ ...BLEND, cases: [{}] }).results[0].message, message);
  t.equal(prepare(BLEND).solve().message, message);
  t.equal(solve({ ...BLEND, absolutes: {} }).message, message);
  t.match(solve({ ...BLEND, names: null }).message, 'row 0 >= 30, equality 0 = 100 and x[1] <= 20');
  t.notOk('message' in solve({ ...BLEND, upper: null }));
});

forSeeds(t, 'the limit that a message offers is the one that ends the conflict', 100, (random, run) => {
  const n = random.integer(1, 4);
  const A = times(n, () => times(n, random.normal));
  const weights = times(n, () => random.uniform(0.1, 2));
  A.push(times(n, (j) => -A.reduce((sum, row, i) => sum + weights[i] * row[j], 0)));
  const request = { c: times(n, () => 0), A, b: A.map(() => random.uniform(0.1, 3)) };
  const { status, message } = run(request);
  // Rounding may leave the rows a feasible point, far away.
  if (status !== 'infeasible') return;
  const [i, limit] = /lowering the limit of row (\d+) to about (\S+)/.exec(message).slice(1).map(Number);
  const statusAt = (change) => solve({ ...request, b: request.b.with(i, limit + change) }).status;
  assert.deepEqual([statusAt(-1e-3), statusAt(1e-3)], ['optimal', 'infeasible']);
});

t.test('a ray names the variables that run away', async (t) => {
  const names = { variables: ['corn', 'soy'] };
  t.match(
    solve({ c: [2, 0], names }).message,
    /falls without limit as "corn" falls\. Variables are free unless "lower"/,
  );
  const { message } = solve({ c: [0, 3], sense: 'maximize', lower: 0, names });
  t.match(message, /rises without limit as "soy" rises\. Add the bound/);
  const n = 40;
  const Aeq = times(n - 1, (i) => times(n, (j) => Number(j === i) - Number(j === i + 1)));
  t.match(solve({ c: times(n, () => 1), Aeq, beq: Aeq.map(() => 0) }).message, /falls and 32 more\./);
});

forSeeds(t, "a nonconvexity's size is D's worst eigenvalue", 60, (random, run) => {
  const n = random.integer(2, 40);
  const root = new Matrix(times(n, () => times(n, random.normal)));
  const convex = root.mmul(root.transpose());
  const least = Math.min(...new EigenvalueDecomposition(convex).realEigenvalues);
  const fault = random.uniform(1, 3);
  const sign = random.pick([1, -1]);
  const D = convex
    .sub(Matrix.eye(n).mul(least + fault))
    .mul(sign)
    .to2DArray();
  const { message } = run({ D, sense: sign > 0 ? 'minimize' : 'maximize' });
  const size =
    -sign * Number(/eigenvalue of about (\S+) or (below|above).*options\.convexify/.exec(message)[1]);
  assert.ok(size <= 1.005 * fault && size >= 0.8 * fault, `The size is ${size}, not ${fault}.`);
});

t.test('a concave objective suggests the other sense', async (t) => {
  t.match(solve({ D: [[-2]] }).message, /about -2 or below.*set it to "maximize"/);
});

t.test('a limit says what is left undone', async (t) => {
  const request = { ...BLEND, upper: null, options: { maxIterations: 0 } };
  t.match(solve(request).message, /iteration limit .* before a feasible point .* options\.maxIterations/);
  t.match(solve({ ...request, start: { x: [0, 100] } }).message, /objective 300, but is not proved optimal/);
  const late = solveBatch({ ...BLEND, cases: [{}] }, { maxTimeMs: -1 }).results[0];
  t.match(late.message, /time limit .* options\.timeLimitMs/);
});

t.test('an inaccurate answer says by how much', async (t) => {
  const messageOf = (residuals) =>
    withMessage({}, { status: 'inaccurate', diagnostics: { residuals } }).message;
  t.match(messageOf({ primal: 1.234e-5, dual: 0, gap: 2 }), /misses a constraint by 0\.000012 .* Rescale/);
  t.match(messageOf(null), /Rounding kept every attempt/);
});

t.test('a path has a message too', async (t) => {
  const path = { direction: { c: [1, 0] }, range: [0, 1] };
  t.match(
    solvePath({ ...BLEND, ...path }).message,
    /t = 0 to 1, no point meets the limits of "protein", "mass" and "soy"/,
  );
  t.match(solvePath({ c: [1, 0], ...path }).message, /without limit as x\[0\] falls/);
  t.match(
    solvePath({
      D: [
        [1, 0],
        [0, -1],
      ],
      ...path,
    }).message,
    /not convex/,
  );
  t.match(
    solvePath({ ...BLEND, ...path, options: { maxIterations: 0 } }).message,
    /before an optimum was found/,
  );
});

t.test('names stay text, and short', async (t) => {
  const name = `a\n\x1b[2J\x9b\u202e"${'b'.repeat(1000)}`;
  const { message } = solve({ c: [1], names: { variables: [name] } });
  t.match(message, String.raw`"a\n\u001b[2J\u009b\u202e\"bbb`);
  t.ok(message.length < 300);
});
