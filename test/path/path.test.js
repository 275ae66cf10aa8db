import { solve, solvePath } from 'facewalk';
import t from 'tap';
import { MAX_PATH_NUMBERS } from '#src/path/breakpoints.js';
import { frontier } from '../../bench/support/families.js';
import { dot } from '../support/model.js';
import { verifyPath, verifyPieces } from '../support/path.js';
import { assertClose, withOptions } from '../support/property.js';
import { createRandom, times } from '../support/random.js';
import { verify } from '../support/verify.js';

const random = createRandom(1);

function traced(request, limits) {
  const answer = solvePath(request, limits);
  verifyPath(request, answer, random, solve);
  return answer;
}

const round = (value) => Number(value.toFixed(10)) + 0;
const outline = ({ breakpoints }) => breakpoints.map(({ t, x }) => [t, ...x].map(round));
const spans = ({ gaps }) => gaps.map(({ from, to, status }) => [round(from), round(to), status]);
const codes = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);

const clipped = { D: [[1]], c: [0], lower: [1], upper: [2], direction: { c: [-1] }, range: [0, 3] };

t.test('x = t, clipped to its bounds', async (t) => {
  const answer = traced(clipped);
  t.same(outline(answer), [
    [0, 1],
    [1, 1],
    [2, 2],
    [3, 2],
  ]);
  t.same(
    answer.breakpoints.map(({ multipliers }) => multipliers.bounds[0]),
    [1, 0, 0, -1],
  );
  t.same(codes(answer), []);
});

t.test('a range of no length has one breakpoint', async (t) => {
  t.same(outline(traced({ ...clipped, range: [1.5, 1.5] })), [[1.5, 1.5]]);
});

t.test('a vast range loses no accuracy in the middle', async (t) => {
  const answer = traced({ ...clipped, c: [0.1], direction: { c: [-0.3] }, range: [-1e12, 1e12] });
  t.same(outline(answer).slice(1, 3), [
    [round(11 / 3), 1],
    [7, 2],
  ]);
});

t.test('a linear program jumps from vertex to vertex, but not at the ends of the range', async (t) => {
  const request = { c: [-1, 0], A: [[1, 1]], b: [null], bUpper: [1], lower: 0, direction: { c: [1, -1] } };
  t.same(outline(traced({ ...request, range: [0, 1] })), [
    [0, 1, 0],
    [0.5, 1, 0],
    [0.5, 0, 1],
    [1, 0, 1],
  ]);
  t.same(outline(traced({ ...request, range: [0.5, 1] })), [
    [0.5, 0, 1],
    [1, 0, 1],
  ]);
  t.same(outline(traced({ ...request, range: [0, 0.5] })), [
    [0, 1, 0],
    [0.5, 1, 0],
  ]);
});

t.test('the multipliers jump where one row takes over from a parallel one', async (t) => {
  const answer = traced({ D: [[1]], A: [[1], [2]], b: [1, 0], direction: { b: [0, 2] }, range: [0, 2] });
  t.same(outline(answer), [
    [0, 1],
    [1, 1],
    [1, 1],
    [2, 2],
  ]);
  t.same(
    answer.breakpoints.map(({ multipliers }) => multipliers.rows.map(round)),
    [
      [1, 0],
      [1, 0],
      [0, 0.5],
      [0, 1],
    ],
  );
});

t.test('a range that is infeasible at both ends', async (t) => {
  const answer = traced({
    D: [[1]],
    Aeq: [[3]],
    beq: [0],
    lower: [1],
    upper: [2],
    direction: { beq: [1] },
    range: [-50, 900],
  });
  t.same(outline(answer), [
    [3, 1],
    [6, 2],
  ]);
  t.same(spans(answer), [
    [-50, 3, 'infeasible'],
    [6, 900, 'infeasible'],
  ]);
  t.same(codes(answer), ['range_infeasible', 'range_infeasible']);
});

t.test('equalities that agree at one t only', async (t) => {
  const answer = traced({
    D: [[1]],
    Aeq: [[1], [1]],
    beq: [1, 0],
    direction: { beq: [0, 3] },
    range: [0, 1],
  });
  t.same(outline(answer), [[round(1 / 3), 1]]);
  t.equal(answer.gaps.length, 2);
});

t.test('limits that cross', async (t) => {
  const answer = traced({ ...clipped, direction: { lower: [0.5] } });
  t.same(outline(answer), [
    [0, 1],
    [2, 2],
  ]);
  t.match(answer.gaps, [{ from: 2, to: 3, status: 'infeasible', crossed: { lower: [0], upper: [0] } }]);
});

t.test('a range that turns unbounded, and then infeasible', async (t) => {
  const request = {
    c: [1, 0],
    A: [[0, 1]],
    b: [0],
    lower: [0, 0],
    upper: [null, 2],
    direction: { c: [-1, 0], b: [1] },
  };
  t.same(spans(traced({ ...request, range: [0, 3] })), [
    [1, 2, 'unbounded'],
    [2, 3, 'infeasible'],
  ]);
  t.equal(traced({ ...request, range: [1.5, 3] }).status, 'unbounded');
  t.equal(traced({ ...request, range: [2.5, 3] }).status, 'infeasible');
});

t.test('a nonconvex problem gets its direction', async (t) => {
  const request = { ...clipped, D: [[-1]] };
  verify(request, solvePath(request), { status: 'nonconvex' });
  t.same(solvePath(request).breakpoints, []);
});

t.test('names come back, and a trace is declined', async (t) => {
  const answer = solvePath({ ...clipped, names: { variables: ['level'] }, options: { trace: true } });
  t.same(answer.names.variables, ['level']);
  t.same(codes(answer), ['trace_ignored']);
});

t.test('a frontier runs from one single asset to another', async (t) => {
  for (let seed = 1; seed <= 12; seed++) {
    const request = frontier(30, seed);
    const { breakpoints, gaps } = traced(request);
    t.same(gaps, []);
    assertClose(
      [breakpoints[0], breakpoints.at(-1)].map(({ x }) => Math.max(...x)),
      [1, 1],
      1e-9,
      'the holding',
    );
  }
});

/** ½‖y − Xβ‖² + t‖β‖₁, with β split into its positive and negative parts. */
function lasso(columns, y, range) {
  const split = [...columns, ...columns.map((column) => column.map((value) => -value))];
  const D = split.map((p) => split.map((q) => dot(p, q)));
  return { D, c: split.map((p) => -dot(p, y)), lower: 0, direction: { c: split.map(() => 1) }, range };
}

t.test('the lasso on orthonormal columns is soft thresholding', async (t) => {
  const columns = times(3, (i) => times(3, (j) => Number(i === j)));
  const { breakpoints } = traced(lasso(columns, [3, -1, 1], [0, 4]));
  const coefficients = breakpoints.map(({ t, x }) => [t, ...times(3, (j) => x[j] - x[3 + j])].map(round));
  t.same(coefficients, [
    [0, 3, -1, 1],
    [1, 2, 0, 0],
    [3, 0, 0, 0],
    [4, 0, 0, 0],
  ]);
});

t.test('a lasso with more columns than observations, two of them the same', async (t) => {
  const [y, ...columns] = times(21, () => times(12, random.normal));
  const { breakpoints } = traced(lasso([...columns, columns[0]], y, [0, 100]));
  const firstZero = breakpoints.find(({ x }) => x.every((value) => Math.abs(value) < 1e-12));
  assertClose(
    firstZero.t,
    Math.max(...columns.map((column) => Math.abs(dot(column, y)))),
    1e-12,
    'the last knot',
  );
  t.ok(breakpoints.length > 12);
});

t.test('an assignment problem, whose every vertex is degenerate, does not cycle', async (t) => {
  for (const size of [4, 6, 8, 16]) {
    const cells = times(size * size, (j) => [Math.floor(j / size), size + (j % size)]);
    const Aeq = times(2 * size, (i) => cells.map((lines) => Number(lines.includes(i))));
    const [c, rates] = times(2, () => cells.map(() => random.integer(-2, 2)));
    const request = { c, Aeq, beq: Aeq.map(() => 1), lower: 0, direction: { c: rates }, range: [0, 5] };
    t.ok(traced(request).breakpoints.length > 2);
  }
});

/** n variables that leave their bounds one after another, `moving` of them within the range. */
function staircase(n, moving) {
  const diagonal = times(n, (j) => j);
  const D = { shape: [n, n], rows: diagonal, cols: diagonal, values: times(n, () => 1) };
  return {
    D,
    c: times(n, (j) => j + 1),
    lower: 0,
    direction: { c: times(n, () => -1) },
    range: [0, moving + 0.5],
  };
}

t.test('a large sparse path stays sparse', async (t) => {
  const { status, breakpoints } = solvePath(staircase(10_000, 5), { maxMemoryMb: 64 });
  t.equal(status, 'optimal');
  t.same(
    breakpoints.map(({ t }) => round(t)),
    [0, 1, 2, 3, 4, 5, 5.5],
  );
});

t.test('an iteration limit keeps the breakpoints so far', async (t) => {
  const request = staircase(30, 30);
  const answer = solvePath(withOptions(request, { maxIterations: 12 }));
  t.equal(answer.status, 'iteration_limit');
  t.ok(answer.breakpoints.length > 5 && answer.breakpoints.at(-1).t < 30);
  t.same(codes(answer), ['path_unfinished']);
  verifyPieces(request, answer, random, solve);
});

t.test('a time limit is an answer, not an error', async (t) => {
  t.equal(solvePath(staircase(2000, 2000), { maxTimeMs: 1 }).status, 'time_limit');
});

t.test('a path too long for one answer is cut', async (t) => {
  const n = 20_000;
  const answer = solvePath(staircase(n, 1000));
  t.equal(answer.status, 'iteration_limit');
  t.equal(answer.breakpoints.length, Math.floor(MAX_PATH_NUMBERS / (3 * n)));
  t.same(codes(answer), ['path_cut']);
});

t.test('so is one whose breakpoints would not fit in memory', async (t) => {
  const answer = solvePath(staircase(500, 500), { maxMemoryMb: 8 });
  t.same(codes(answer), ['path_cut']);
  t.ok(answer.breakpoints.length > 20 && 16 * 500 * answer.breakpoints.length < (8 * 2 ** 20) / 3);
});
