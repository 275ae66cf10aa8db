import assert from 'node:assert/strict';
import { prepare, solve, solveBatch } from 'facewalk';
import t from 'tap';
import { assertClose, forSeeds, METHODS } from '../support/property.js';
import { times } from '../support/random.js';
import { faceOf, pathsIn, randomProblem, valueAt, warningsOf, withValue } from '../support/sensitivity.js';

const STEP = 1e-6;

/** Returns how many derivatives were compared. A step that leaves the face, or convexity, compares nothing. */
function compareWithDifferences(request, random, run, count) {
  const gradientOf = request.c.map(random.normal);
  const method = request.c.length > 50 ? 'auto' : random.pick(METHODS);
  const answer = run({ ...request, gradientOf, options: { method } });
  assert.equal(answer.status, 'optimal');
  assert.deepEqual(warningsOf(answer), []);
  const numeric = Object.keys(request).filter((key) => typeof request[key] === 'object');
  assert.deepEqual(Object.keys(answer.gradient).sort(), numeric.sort());
  const paths = pathsIn(answer.gradient).filter((path) => valueAt(request, path) !== null);
  const [live, idle] = [true, false].map((is) =>
    paths.filter((path) => (valueAt(answer.gradient, path) !== 0) === is),
  );
  const chosen = [...random.shuffle(live).slice(0, count), ...random.shuffle(idle).slice(0, count / 2)];
  return chosen.filter((path) => {
    const value = valueAt(request, path);
    const step = STEP * Math.max(0.01, Math.abs(value));
    const ends = [-step, step].map((change) => solve(withValue(request, path, value + change)));
    if (ends.some((end) => end.status !== 'optimal' || faceOf(end) !== faceOf(answer))) return false;
    const slope = gradientOf.reduce((sum, w, j) => sum + w * (ends[1].x[j] - ends[0].x[j]), 0) / (2 * step);
    assertClose(valueAt(answer.gradient, path), slope, 1e-4, `the derivative for ${path.filter(isNaN)}`);
    return true;
  }).length;
}

const FAMILIES = [
  ['small problems', 100, {}, 8],
  ['problems with terms', 100, { terms: true }, 10],
  ['sparse problems', 2, { n: 220 }, 4],
  ['sparse problems with terms', 2, { n: 120, terms: true }, 4],
];
for (const [name, seeds, kind, count] of FAMILIES) {
  let compared = 0;
  forSeeds(t, `each derivative agrees with central differences, on ${name}`, seeds, (random, run) => {
    compared += compareWithDifferences(randomProblem(random, kind), random, run, count);
  });
  t.ok(compared > (seeds * count) / 2, `${compared} were compared`);
}

forSeeds(t, 'with ties, a gradient that comes with no warning holds on both sides', 200, (random, run) => {
  const request = randomProblem(random, { whole: true, terms: random.chance(0.3), n: random.integer(1, 4) });
  const gradientOf = request.c.map(random.normal);
  const answer = run({ ...request, gradientOf });
  if (warningsOf(answer).length > 0) return assert.deepEqual(warningsOf(answer), ['no_derivative']);
  for (const path of pathsIn(answer.gradient).filter(([field]) => ['c', 'b', 'lower'].includes(field))) {
    for (const step of valueAt(request, path) === null ? [] : [-STEP, STEP]) {
      const { x } = solve(withValue(request, path, valueAt(request, path) + step));
      const slope = gradientOf.reduce((sum, w, j) => sum + w * (x[j] - answer.x[j]), 0) / step;
      assertClose(valueAt(answer.gradient, path), slope, 1e-4, `the derivative for ${path[0]}`);
    }
  }
});

forSeeds(t, 'a batch and a prepared problem give the gradient and report of a lone solve', 40, (random) => {
  const base = { ...randomProblem(random, { terms: random.chance(0.5) }), options: { report: true } };
  const cases = times(3, () => ({
    c: base.c.map((value) => value * random.normal()),
    gradientOf: base.c.map(random.normal),
  }));
  cases.push({ ...cases[0], squares: { y: 1 } }, cases[1]);
  const numbers = ({ gradient, report }) => [
    ...pathsIn(gradient).map((path) => valueAt(gradient, path)),
    ...report.variables.flatMap(({ costRange }) => costRange.map(Math.atan)),
  ];
  const [{ results }, prepared] = [solveBatch({ ...base, cases }), prepare(base)];
  cases.forEach((changes, k) => {
    const alone = numbers(solve({ ...base, ...changes }));
    assertClose(numbers(results[k]), alone, 1e-6, 'the batch');
    assertClose(numbers(prepared.solve(changes)), alone, 1e-6, 'the prepared problem');
  });
  prepared.dispose();
});

const IDENTITY = [
  [1, 0],
  [0, 1],
];

t.test('each field keeps the shape in which it was sent', async (t) => {
  const request = {
    D: IDENTITY,
    c: [[1], [-5]],
    constant: 3,
    A: [0, 1],
    bUpper: 2,
    lower: 0,
    upper: [[9, null]],
  };
  t.strictSame(solve({ ...request, gradientOf: [3, 1] }).gradient, {
    D: [
      [0, 0],
      [0, 0],
    ],
    c: [[0], [0]],
    constant: 0,
    A: [0, -2],
    bUpper: 1,
    lower: 3,
    upper: [[0, 0]],
  });
  t.strictSame(solve({ D: 4, c: -8, gradientOf: 1 }).gradient, { D: -0.5, c: -0.25 });
  t.throws(() => solve({ ...request, gradientOf: [1] }), { code: 'wrong_size', path: '/gradientOf' });
});

t.test('where there is no derivative, a warning says why', async (t) => {
  const names = { variables: ['stock', 'bond'] };
  const cases = [
    [{ D: IDENTITY, c: [0, -1], lower: 0, names }, /leaving the limit of "stock"/, true],
    [{ D: IDENTITY, c: [-1, -3], absolutes: {} }, /an absolute value or a soft row/, true],
    [{ D: IDENTITY, c: [1, 1], A: [[1, 1]], b: [0], lower: 0 }, /dependent/, true],
    [
      {
        D: [
          [1, 0],
          [0, 0],
        ],
        c: [-1, 0],
      },
      /not unique, so/,
      true,
    ],
    [
      {
        D: [
          [1, 1],
          [1, 1],
        ],
        c: [-1, -1],
      },
      /gradient is left out/,
      false,
    ],
  ];
  for (const [request, message, hasGradient] of cases) {
    const { gradient, diagnostics } = solve({ ...request, gradientOf: [1, 0] });
    t.match(diagnostics.warnings, [{ code: 'no_derivative', message }]);
    t.equal(gradient !== undefined, hasGradient);
  }
  t.strictSame(warningsOf(solve({ ...cases[0][0], gradientOf: [0, 1] })), [], 'a kink that w does not see');
});

t.test('a repaired D is left out', async (t) => {
  const answer = solve({
    D: [
      [2, 0],
      [0, -1],
    ],
    c: [-2, 1],
    lower: 0,
    gradientOf: [1, 0],
    options: { convexify: true },
  });
  t.strictSame(warningsOf(answer), ['convexified', 'gradient_without_D']);
  t.strictSame(Object.keys(answer.gradient), ['c', 'lower']);
  assertClose(answer.gradient.c, [-0.5, 0], 1e-12, 'the gradient');
});

t.test('an ill-conditioned fit, and a D that is convex only with its squares', async (t) => {
  // The fit is linear in y, so the derivative for one target is the fit to that target alone.
  const M = times(21, (i) => times(4, (power) => (2000 + i) ** power));
  const y = M.map((_, i) => Math.sin(i));
  for (const bounds of [{}, { lower: -1e12, upper: 1e12 }]) {
    const { gradient } = solve({ squares: { M, y }, ...bounds, gradientOf: [0, 0, 0, 1] });
    const fits = y.map((_, i) => solve({ squares: { M, y: y.map((_, k) => Number(k === i)) } }).x[3]);
    assertClose(
      gradient.squares.y.map((value) => 1e4 * value),
      fits.map((value) => 1e4 * value),
      1e-4,
      'the gradient',
    );
  }
  const n = 300;
  const D = {
    shape: [n, n],
    rows: times(n, (j) => j),
    cols: times(n, (j) => j),
    values: times(n, (j) => (j ? 1 : -1)),
  };
  const squares = { M: [times(n, (j) => (j ? 1e-9 : 2))], y: 3 };
  const { gradient } = solve({ D, squares, gradientOf: times(n, (j) => Number(j === 0)) });
  t.ok(Math.abs(gradient.squares.y - 2 / 3) < 1e-9);
});

t.test('gradients and reports count against the memory limit', async (t) => {
  const n = 100;
  const D = times(n, (i) => times(n, (j) => Number(i === j)));
  const batch = (more) => () => solveBatch({ D, ...more, cases: times(200, () => ({})) }, { maxMemoryMb: 4 });
  t.doesNotThrow(batch({}));
  t.throws(batch({ gradientOf: D[0] }), { code: 'memory_limit' });
  t.throws(batch({ options: { report: true } }), { code: 'memory_limit' });
});
