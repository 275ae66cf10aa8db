import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import t from 'tap';
import { bandedProblem } from '../../support/banded.js';
import { bruteForce } from '../../support/brute-force.js';
import { PARTS, problemWith, solveReduced } from '../../support/presolve.js';
import { assertClose, forSeeds, warnsOfConditioning, withOptions } from '../../support/property.js';
import { times } from '../../support/random.js';
import { verify, verifyFeasible } from '../../support/verify.js';

/** Independent dense problems as one sparse one. */
function joined(blocks) {
  const diagonalOf = (key) => {
    const M = { shape: [0, 0], rows: [], cols: [], values: [] };
    for (const block of blocks) {
      for (const [i, row] of block[key].entries()) {
        M.rows.push(...row.map(() => M.shape[0] + i));
        M.cols.push(...row.map((_, j) => M.shape[1] + j));
        M.values.push(...row);
      }
      M.shape = [M.shape[0] + block[key].length, M.shape[1] + block.c.length];
    }
    return M;
  };
  const vectors = ['c', 'b', 'bUpper', 'lower', 'upper'].map((key) => [
    key,
    blocks.flatMap((block) => block[key]),
  ]);
  return { D: diagonalOf('D'), A: diagonalOf('A'), ...Object.fromEntries(vectors) };
}

/** With enough singleton rows beside it to be presolved. They add nothing to the objective. */
const PADDING = { D: [[0]], c: [1], A: [[2]], b: [0], bUpper: [null], lower: [null], upper: [null] };
const padded = (...blocks) => joined([...blocks, ...times(200, () => PADDING)]);
const codesOf = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);
const fixedAt = (x, D) => ({ D, c: x.map(() => 0), A: [], b: [], bUpper: [], lower: x, upper: x });

t.test('only a cold solve by auto is presolved', async (t) => {
  const request = padded();
  const answer = solve(request);
  verify(request, answer, { status: 'optimal' });
  t.match(answer.diagnostics, { start: 'none', iterations: 0, degenerate: false });
  for (const options of [{ method: 'faces' }, { method: 'faces-cg' }, { trace: true }])
    t.not(solve(withOptions(request, options)).diagnostics.start, 'none', JSON.stringify(options));
  t.equal(solve({ ...request, start: { x: answer.x } }).diagnostics.start, 'hint');
});

forSeeds(t, 'a large problem is solved, and its answer is a warm start', 4, (random, solve) => {
  const blocks = times(150, () =>
    problemWith(
      times(2, () => random.pick(Object.keys(PARTS))),
      random,
    ),
  )
    .map((block) => ({ block, ...bruteForce(block) }))
    .filter(({ status }) => status === 'optimal');
  const request = joined(blocks.map(({ block }) => block));
  const answer = solve(request);
  verify(request, answer, { status: 'optimal' });
  const { x, objective, activeSet, multipliers, diagnostics } = answer;
  assertClose(
    objective,
    blocks.reduce((sum, block) => sum + block.objective, 0),
    1e-12,
    'the objective',
  );
  assert.deepEqual(x, solveReduced(request).answer.x);
  const warm = solve({ ...request, start: { x, activeSet, multipliers } }).diagnostics;
  assert.ok(warm.iterations <= 2, `${warm.iterations} iterations`);
  assert.equal(diagnostics.degenerate, warm.degenerate);
});

t.test('convexity is judged on the variables that are gone too', async (t) => {
  const saddle = padded(
    fixedAt(
      [1, 1],
      [
        [1, 2],
        [2, 1],
      ],
    ),
  );
  verify(saddle, solve(saddle), { status: 'nonconvex' });
  const rounded = solve(
    padded(
      fixedAt(
        [1, 1],
        [
          [1, 1 + 1e-7],
          [1 + 1e-7, 1],
        ],
      ),
    ),
  );
  t.equal(rounded.status, 'optimal');
  t.same(codesOf(rounded), ['rounded_curvature']);
});

t.test('conditioning is judged on the terms that are gone too', async (t) => {
  const answer = solve(
    padded(
      fixedAt(
        [1e9, 1e9 + 100],
        [
          [1, -1],
          [-1, 1],
        ],
      ),
    ),
  );
  t.ok(warnsOfConditioning(answer));
});

t.test('a limit leaves a feasible point in the caller’s variables', async (t) => {
  const { request, x } = bandedProblem(400);
  // Every tenth variable is fixed away from 0, so the origin is no incumbent.
  const fix = (otherwise) => x.map((value, j) => (j % 10 === 0 ? value : otherwise(j)));
  const fixed = { ...request, lower: fix((j) => request.lower[j]), upper: fix(() => null) };
  t.ok(solveReduced(fixed).made.has('fixed'));
  const maxIterations = solve(fixed).diagnostics.iterations - 2;
  const answer = solve(withOptions(fixed, { maxIterations }));
  t.equal(answer.status, 'iteration_limit');
  verifyFeasible(fixed, answer.x);
});

t.test('the fallback', async (t) => {
  const block = (fields) => ({ D: times(3, () => [0, 0, 0]), ...fields });

  // x₀ comes back as a difference of large numbers, and so misses the small row that it shares with x₂.
  const cancelling = padded(
    block({
      D: [
        [0, 0, 0],
        [0, 1e-8, 1e-12],
        [0, 1e-12, 1],
      ],
      c: [0, -1, -0.3],
      A: [
        [1, 1, 0],
        [3, 0, 7],
      ],
      b: [1e8 + 0.1, 1],
      bUpper: [1e8 + 0.1, 1],
      lower: [null, null, null],
      upper: [null, null, null],
    }),
  );
  t.notOk(solveReduced(cancelling).isExact);
  const answer = solve(cancelling);
  verify(cancelling, answer, { status: 'optimal' });
  assertClose(3 * answer.x[0] + 7 * answer.x[2], 1, 1e-14, 'the small row');

  // Without the fixed variable's large term, the rows clash by more than the tolerance.
  const narrow = padded(
    block({
      c: [0, 0, 0],
      A: [
        [1, 1, 1],
        [0, 1, 1],
      ],
      b: [1000 + 1e-8, null],
      bUpper: [null, 0],
      lower: [1000, null, null],
      upper: [1000, null, null],
    }),
  );
  t.equal(solveReduced(narrow).answer, undefined);
  verify(narrow, solve(narrow), { status: 'optimal' });

  // Only a factor shows that the two tight rows are dependent.
  const repeated = padded({
    D: times(4, (i) => times(4, (j) => Number(i === j))),
    c: [0, 0, 0, 0],
    A: [
      [1, 1, 1, 1],
      [2, 2, 2, 2],
    ],
    b: [4, 8],
    bUpper: [null, null],
    lower: times(4, () => null),
    upper: times(4, () => null),
  });
  t.equal(solveReduced(repeated).answer.diagnostics.degenerate, null);
  t.equal(solve(repeated).diagnostics.degenerate, true);
});
