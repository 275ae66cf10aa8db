// Problems with answers known by hand, each the smallest of a kind that is easy to get wrong.
import { solve } from 'facewalk';
import t from 'tap';
import { assertClose, METHODS, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import { verify } from '../support/verify.js';

const IDENTITY = [
  [1, 0],
  [0, 1],
];

const KNOWN = {
  'a zero row whose limit is a computed zero': [
    { D: IDENTITY, c: [0, 0], A: [[0, 0]], bUpper: [-7e-18] },
    { x: [0, 0] },
  ],
  'limits that cross by rounding': [{ c: [1], A: [[1], [-1]], b: [0.1 + 0.2, -0.3] }, { x: [0.3] }],
  'rows that miss by a ten-thousandth': [{ c: [1], A: [[1], [-1]], b: [1e-4, 0] }, { status: 'infeasible' }],
  'rows in tiny units': [{ D: IDENTITY, c: [0, 0], A: [[1e-13, 1e-13]], b: [2e-13] }, { x: [1, 1] }],
  'a vertex at the origin': [
    {
      D: IDENTITY,
      c: [1, 0.7],
      A: [
        [0.3, 0.1],
        [0.1, 0.9],
      ],
      b: [0, 0],
    },
    { x: [0, 0] },
  ],
  "Beale's cycling example": [
    {
      c: [-0.75, 150, -0.02, 6],
      A: [
        [0.25, -60, -0.04, 9],
        [0.5, -90, -0.02, 3],
        [0, 0, 1, 0],
      ],
      bUpper: [0, 0, 1],
      lower: 0,
      start: { x: [0, 0, 0, 0] },
    },
    { x: [0.04, 0, 1, 0] },
  ],
  'least squares of rank 2 with nearly equal columns': [
    {
      D: times(30, (i) => times(30, (j) => 1e8 + 1e3 * (i + j) + 2 * i * j)),
      c: times(30, (j) => 1e4 + 0.1 * j),
    },
    {},
  ],
  'a start far beyond every limit': [
    { c: [1], A: [[1], [-1]], b: [1, 0], start: { x: [1e15] } },
    { status: 'infeasible' },
  ],
  'a zero on the diagonal beside a nonzero': [
    {
      D: [
        [0, 1e-3],
        [1e-3, 5],
      ],
      lower: 0,
    },
    { status: 'nonconvex' },
  ],
  'a negative eigenvalue of 1e-4': [
    {
      D: [
        [1, 1.0001],
        [1.0001, 1],
      ],
      lower: 0,
    },
    { status: 'nonconvex' },
  ],
};

for (const [name, [request, { status = 'optimal', x }]] of Object.entries(KNOWN)) {
  t.doesNotThrow(() => {
    for (const method of METHODS) {
      const answer = solve(withOptions(request, { method }));
      verify(request, answer, { status });
      if (x) assertClose(answer.x, x, 1e-12, `x by ${method}`);
    }
  }, name);
}

t.test('a negative eigenvalue of 1e-7 is rounded data', async (t) => {
  const answer = solve({
    D: [
      [1, 1 + 1e-7],
      [1 + 1e-7, 1],
    ],
    c: [-1, -2],
    lower: 0,
  });
  t.match(answer, { status: 'optimal', diagnostics: { warnings: [{ code: 'rounded_curvature' }] } });
  t.same(answer.x, [0, 2]);
});

t.test('degeneracy is reported, and every tight row is listed', async (t) => {
  const corner = { D: IDENTITY, c: [1, 1], A: [[1, 1]], lower: 0 };
  const crowded = solve({ ...corner, b: [0] });
  t.same(crowded.activeSet, { rows: [0], rowsUpper: [], equalities: [], lower: [0, 1], upper: [] });
  t.equal(crowded.diagnostics.degenerate, true);
  t.equal(solve({ ...corner, b: [-1] }).diagnostics.degenerate, false);
  t.equal(
    solve({
      D: IDENTITY,
      A: [
        [1, 1],
        [2, 2],
      ],
      b: [1, 2],
    }).diagnostics.degenerate,
    true,
  );
});

t.test('the walk, worked by hand', async (t) => {
  const request = {
    D: IDENTITY,
    c: [-4, -1],
    A: [
      [1, 0],
      [0, 1],
      [-1, 0],
    ],
    b: [0, 0, -2],
    start: { x: [0, 0] },
  };
  const { trace } = solve(withOptions(request, { method: 'faces', trace: true }));
  t.same(
    trace.map(({ face, step, x, dropped }) => [face.rows, step, x, dropped?.rows]),
    [
      [[0, 1], 1, [0, 0], [0]],
      [[1], 0.5, [2, 0], undefined],
      [[1, 2], 1, [2, 0], [1]],
      [[2], 1, [2, 1], []],
    ],
  );
});

t.test('a long trace is cut, with a warning, and the answer is whole', async (t) => {
  const n = 600;
  const index = times(n, (j) => j);
  const D = { shape: [n, n], rows: index, cols: index, values: index.map(() => 1) };
  const answer = solve({ D, c: index.map(() => -1), lower: 0, options: { method: 'faces', trace: true } });
  t.match(answer, {
    status: 'optimal',
    objective: -n / 2,
    diagnostics: { warnings: [{ code: 'trace_cut' }] },
  });
  t.ok(answer.trace.length > 0 && answer.trace.length < answer.diagnostics.iterations);
});

t.test('an objective that overflows is no claim, and puts no null in the answer', async (t) => {
  const answer = solve({ c: [-1.7e308], lower: 2, upper: 4, options: { trace: true } });
  t.equal(answer.status, 'inaccurate');
  t.strictSame(JSON.parse(JSON.stringify(answer)), answer);
});
