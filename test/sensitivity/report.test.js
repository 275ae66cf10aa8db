import assert from 'node:assert/strict';
import { solve, solvePath } from 'facewalk';
import t from 'tap';
import { assertClose, forSeeds, METHODS } from '../support/property.js';
import { times } from '../support/random.js';
import { faceOf, randomProblem, valueAt, warningsOf, withValue } from '../support/sensitivity.js';

const reported = (request, method) => ({ ...request, options: { report: true, method } });

const rounded = (data) =>
  JSON.parse(JSON.stringify(data), (_, value) => (typeof value === 'number' ? +value.toFixed(9) : value));

/** Each range, with the path to the number that it is about. */
function rangesOf(request, { report }) {
  const limitOf = ({ value }, i) => {
    const [low, high] = [request.b[i] ?? -Infinity, request.bUpper[i] ?? Infinity];
    return [value - low <= high - value ? 'b' : 'bUpper', i];
  };
  return [
    ...report.variables.map(({ costRange }, j) => [['c', j], costRange]),
    ...report.rows.map((row, i) => [limitOf(row, i), row.limitRange]),
    ...report.equalities.map(({ limitRange }, i) => [['beq', i], limitRange]),
  ].filter(([path]) => valueAt(request, path) !== null);
}

function hasFace(request, face) {
  try {
    const answer = solve(request);
    return answer.status === 'optimal' && faceOf(answer) === face;
  } catch (error) {
    if (error.code !== 'crossed_limits') throw error;
    return false;
  }
}

/** Calls `visit` for each end with the problems just inside it and, if it is finite, just outside. */
function eachEnd(request, ranges, visit) {
  for (const [path, range] of ranges) {
    const now = valueAt(request, path);
    range.forEach((end, k) => {
      const heading = k === 0 ? -1 : 1;
      const reach = end === null ? 100 * (1 + Math.abs(now)) : heading * (end - now);
      assert.ok(reach >= 0, 'The range leaves out the present value.');
      const at = (share) => withValue(request, path, now + heading * share * reach);
      if (reach > 1e-5) visit(at(0.999), end === null ? undefined : at(1.001), path[0]);
    });
  }
}

const FAMILIES = [
  ['small problems', 80, {}, 20],
  ['problems with terms', 120, { terms: true }, 20],
  ['sparse problems', 3, { n: 220 }, 4],
];
for (const [name, seeds, kind, count] of FAMILIES) {
  let ends = 0;
  forSeeds(
    t,
    `the face holds just inside each range and not just outside, on ${name}`,
    seeds,
    (random, run) => {
      const request = randomProblem(random, kind);
      const answer = run(reported(request, kind.n ? 'auto' : random.pick(METHODS)));
      assert.deepEqual([answer.status, ...warningsOf(answer)], ['optimal']);
      const holds = (other) => hasFace(other, faceOf(answer));
      const ranges = random.shuffle(rangesOf(request, answer)).slice(0, count);
      for (const [, [from, to]] of ranges) assert.ok(from === null || from !== to, 'A range is one point.');
      eachEnd(request, ranges, (inside, outside, field) => {
        assert.ok(holds(inside), `The face is lost inside a range of ${field}.`);
        assert.ok(!outside || !holds(outside), `The face outlasts a range of ${field}.`);
        ends++;
      });
    },
  );
  t.ok(ends > 5 * seeds, `${ends} ends were tried`);
}

for (const [seeds, n] of [[120], [1, 160]]) {
  forSeeds(
    t,
    'with ties, an optimum that keeps the active set lasts through each range',
    seeds,
    (random, run) => {
      const request = randomProblem(random, { whole: true, n });
      const answer = run(reported(request));
      assert.ok(warningsOf(answer).every((code) => code === 'degenerate_ranges'));
      const ranges = random.shuffle(rangesOf(request, answer)).slice(0, 12);
      eachEnd(request, ranges, (moved, _outside, field) => {
        const inside = solve(moved);
        assert.equal(inside.status, 'optimal');
        // The same problem with every tight constraint made an equality has the same optimal value.
        const { rows, rowsUpper, lower, upper } = answer.activeSet;
        for (const i of rows) moved.bUpper[i] = moved.b[i];
        for (const i of rowsUpper) moved.b[i] = moved.bUpper[i];
        for (const j of lower) moved.upper[j] = moved.lower[j];
        for (const j of upper) moved.lower[j] = moved.upper[j];
        assertClose(
          solve(moved).objective,
          inside.objective,
          1e-7,
          `the objective on the face, for ${field}`,
        );
      });
    },
  );
}

t.test('a textbook plan', async (t) => {
  const { report } = solve(
    reported({
      c: [3, 5],
      sense: 'maximize',
      A: [
        [1, 0],
        [0, 2],
        [3, 2],
        [1, 1],
      ],
      bUpper: [4, 12, 18, null],
      lower: 0,
      names: { variables: ['doors', 'windows'] },
    }),
  );
  t.strictSame(rounded(report), {
    variables: [
      { name: 'doors', value: 2, multiplier: 0, at: null, costRange: [0, 7.5] },
      { name: 'windows', value: 6, multiplier: 0, at: null, costRange: [2, null] },
    ],
    rows: [
      { value: 2, multiplier: 0, at: null, slack: 2, limitRange: [2, null] },
      { value: 12, multiplier: 1.5, at: 'upper', slack: 0, limitRange: [6, 18] },
      { value: 18, multiplier: 1, at: 'upper', slack: 0, limitRange: [12, 24] },
      { value: 8, multiplier: 0, at: null, slack: null, limitRange: [null, null] },
    ],
    equalities: [],
  });
});

t.test('a soft row that is missed has a negative slack', async (t) => {
  const { report } = solve(reported({ D: [[1]], A: [[1]], b: [5], soft: { linear: 2 } }));
  t.strictSame(rounded(report.rows), [
    { value: 2, multiplier: 2, at: null, slack: -3, limitRange: [2, null] },
  ]);
});

t.test('a degenerate optimum says so, and its costs still have ranges', async (t) => {
  for (const n of [2, 300]) {
    const indices = times(n, (j) => j);
    const A = { shape: [1, n], rows: indices.map(() => 0), cols: indices, values: indices.map(() => 1) };
    const answer = solve(reported({ c: indices.map(() => 1), A, bUpper: [0], lower: 0 }));
    t.strictSame(warningsOf(answer), ['degenerate_ranges']);
    t.ok(answer.report.variables.every(({ costRange: [from, to] }) => from < 1 && to === null));
  }
});

t.test('rows too nearly parallel to range get a warning, and no range of one point', async (t) => {
  const Aeq = [
    [1, 1],
    [1, 1 + 2 ** -36],
  ];
  const answer = solve(
    reported({
      D: [
        [1, 0],
        [0, 1],
      ],
      Aeq,
      beq: [2, 2 + 2 ** -36],
    }),
  );
  const ranges = answer.report.equalities.map(({ limitRange }) => limitRange);
  const isWhole = ranges.every((range) => range?.every((end) => end === null));
  t.ok(isWhole || warningsOf(answer).some((code) => /sensitivity_unfinished|degenerate_ranges/.test(code)));
});

t.test('a path has no report, and says so', async (t) => {
  const answer = solvePath(reported({ D: [[1]], direction: { c: [1] }, range: [0, 1] }));
  t.strictSame(warningsOf(answer), ['report_ignored']);
});

t.test('time that runs out after the optimum leaves the ranges that were found', async (t) => {
  const request = reported({
    D: [
      [2, 1],
      [1, 2],
    ],
    c: [1, 1],
  });
  const seen = new Set();
  // A clock that ticks at each reading stops the work at each place in turn.
  let now = 0;
  t.capture(performance, 'now', () => now++);
  for (let maxTimeMs = 0; maxTimeMs < 40; maxTimeMs++) {
    const answer = solve(request, { maxTimeMs });
    if (answer.status !== 'optimal') continue;
    const found = answer.report.variables.filter(({ costRange }) => costRange).length;
    t.strictSame(warningsOf(answer), found < 2 ? ['sensitivity_unfinished'] : []);
    seen.add(found);
  }
  t.strictSame([...seen], [0, 1, 2]);
});
