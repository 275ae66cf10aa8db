// Known answers to problems in which one number dwarfs its neighbours.
import { checkNondegeneracy, solve, solvePath } from 'facewalk';
import t from 'tap';
import { dot } from '../support/model.js';
import { assertClose, METHODS, warnsOfConditioning, withOptions } from '../support/property.js';
import { times } from '../support/random.js';

const diagonal = (...entries) => entries.map((value, i) => entries.map((_, j) => (i === j ? value : 0)));
const tableOf = (...entries) => [entries.slice(0, 2), entries.slice(2)];
const TIME = 1.7e9;

const KNOWN = {
  'a deadline missed by a second': [
    { c: [0, 0], A: [[-1, 1]], b: [5], lower: [TIME + 3, null], upper: [null, TIME + 7] },
    { status: 'infeasible' },
  ],
  'a big-M row missed by 1': [
    { c: [0, 0], A: [[1, 1e9]], bUpper: [1e9 + 4], lower: [5, 1] },
    { status: 'infeasible' },
  ],
  'multipliers that could cancel beside a heavy cost': [
    {
      D: diagonal(0, 0, 1),
      c: [-1, 0, 1e8],
      Aeq: [[0, 1, 0]],
      beq: [3],
      lower: [null, null, 0],
      upper: [1, 3, null],
    },
    { objective: -1, x: [1, 3, 0] },
  ],
  'a light cost beside a heavy one': [
    { D: diagonal(0, 1), c: [-1, 1e10], lower: [null, 0], upper: [1, null] },
    { objective: -1, x: [1, 0] },
  ],
  'a light ray beside a heavy cost': [{ c: [-1, 1e15], lower: 0 }, { status: 'unbounded' }],
  'a row that spans sixteen orders': [
    { D: diagonal(1, 1), A: [[1e8, -1e-8]], bUpper: [0], lower: [1e-8, 0] },
    { x: [1e-8, 1e8] },
  ],
  'a row with a slack of 1 at a time in milliseconds': [
    { D: [[1]], c: [-1700000000011], A: [[1]], b: [1700000000010] },
    { x: [1700000000011], rows: [] },
  ],
  'equalities at an angle of 1e-11': [
    { D: diagonal(1, 1), Aeq: tableOf(1, 1, 1, 1 + 2 ** -36), beq: [0, 2 ** -36] },
    { x: [-1, 1], methods: ['auto'] },
  ],
  'a D that is singular in decimals, though definite in doubles': [
    { D: tableOf(0.1, 0.3, 0.3, 0.9), c: [1, 0] },
    { status: 'unbounded' },
  ],
  'limits that were computed as 0 among large ones': [
    { c: [1, 1], A: tableOf(1, 0, 0, 1), b: [2e-13, 5e4], upper: [0, null] },
    { x: [0, 5e4] },
  ],
};

for (const [name, [request, { status = 'optimal', x, objective, rows, methods = METHODS }]] of Object.entries(
  KNOWN,
)) {
  t.test(name, async (t) => {
    for (const method of methods) {
      const answer = solve(withOptions(request, { method }));
      t.equal(answer.status, status, method);
      x?.forEach((value, j) => assertClose(answer.x[j] / (value || 1), value && 1, 1e-9, `x[${j}]`));
      if (objective !== undefined) t.equal(answer.objective, objective);
      if (rows) t.same(answer.activeSet.rows, rows);
    }
  });
}

t.test('a definite D is never unbounded', async (t) => {
  for (const bits of [44, 48, 52]) {
    const answer = solve({ D: tableOf(1, 1, 1, 1 + 2 ** -bits), c: [0, -1] });
    t.ok(['optimal', 'inaccurate'].includes(answer.status) && warnsOfConditioning(answer), `2^-${bits}`);
  }
});

t.test('a cubic over calendar years, by normal equations, is not settled in doubles', async (t) => {
  const columns = times(4, (k) => times(21, (i) => (2000 + i) ** k));
  const y = times(21, (i) => Math.tanh((i - 10) / 3));
  const D = columns.map((u) => columns.map((v) => dot(u, v)));
  const { status, diagnostics } = solve({ D, c: columns.map((u) => -dot(u, y)), constant: dot(y, y) / 2 });
  t.ok(['optimal', 'inaccurate'].includes(status));
  t.match(diagnostics.warnings, [
    { code: 'ill_conditioned', message: /digit.* can be trusted\. .*[Ss]hift the origin/ },
  ]);
});

t.test('a tiny entry beside a zero diagonal is rounded data', async (t) => {
  const request = { D: tableOf(2, 8e-9, 8e-9, 0), c: [-2, 0], Aeq: [[1, -1]], beq: [0] };
  t.match(solve(request), { status: 'optimal', diagnostics: { warnings: [{ code: 'rounded_curvature' }] } });
  t.equal(solve({ ...request, D: tableOf(2, 1e-6, 1e-6, 0) }).status, 'nonconvex');
});

t.test('a witness is tight in fact, and not just beside large limits', async (t) => {
  const times = {
    c: [0, 0],
    A: [[-1, 1]],
    b: [6],
    lower: [TIME + 4, TIME + 5],
    upper: [TIME + 11, TIME + 16],
  };
  t.equal(checkNondegeneracy(times).independence.verdict, 'holds');
  t.match(checkNondegeneracy({ ...times, b: [5] }).independence, {
    verdict: 'fails',
    witness: { x: [TIME + 11, TIME + 16] },
  });
});

t.test('a path over timestamps ends where its deadline is missed', async (t) => {
  const request = { c: [0, 1], A: [[-1, 1]], b: [0], lower: [TIME + 3, null], upper: [null, TIME + 7] };
  const { breakpoints, gaps } = solvePath({ ...request, direction: { b: [1] }, range: [0, 6] });
  t.match(breakpoints.at(-1), { t: 4, x: [TIME + 3, TIME + 7] });
  t.match(gaps, [{ from: 4, to: 6, status: 'infeasible' }]);
});
