// Every file in examples/, through the library.
import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import * as facewalk from 'facewalk';
import t from 'tap';
import { EXAMPLES } from '#src/playground/examples.js';
import { bruteForce } from './support/brute-force.js';
import { assertTrue, enumerate } from './support/integers.js';
import { emptySet } from './support/model.js';
import { runCommand } from './support/service.js';
import { verifyOptimum } from './support/terms.js';
import { verify } from './support/verify.js';

const FOLDER = new URL('../examples/', import.meta.url);
const read = (file) => readFileSync(new URL(file, FOLDER), 'utf8');
const rounded = (values) => values.map((value) => Number(value.toFixed(6)) + 0);

const solves = (status, check) => (t, text) => {
  const request = JSON.parse(text);
  const answer = facewalk.solve(request);
  t.ok(verify(request, answer, { status }), `is proved ${status}`);
  check?.(t, answer, request);
};

const degenerateAt = (x) => (t, text) => {
  const { nondegenerate, positiveDefinite, independence } = facewalk.checkNondegeneracy(JSON.parse(text));
  t.same([nondegenerate, positiveDefinite.verdict, rounded(independence.witness.x)], [false, 'holds', x]);
  solves('optimal', (t, answer) => t.ok(answer.diagnostics.degenerate))(t, text);
};

const withTerms = (check) => (t, text) => {
  const request = JSON.parse(text);
  const answer = facewalk.solve(request);
  verifyOptimum(request, answer);
  check(t, answer, request);
};

/** The page of recipes must show the very request. */
const recipe = (check) => (t, text) => {
  const request = JSON.parse(text);
  const shown = [...read('../docs/recipes.md').matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json);
  t.ok(shown.some((json) => isDeepStrictEqual(JSON.parse(json), request)));
  if (request.range) return check(t, facewalk.solvePath(request), request);
  withTerms(check)(t, text);
};

const CHECKS = {
  'monotone-fit.json': recipe((t, { activeSet }) => t.same(activeSet.rows, [1])),
  'factor-model.json': recipe((t, { x, kinks }) => t.same([kinks, x[0], x[1]], [[0, 1], 0.25, 0.25])),
  'soft-control.json': recipe((t, { x, violations }, request) => {
    t.same(rounded([...x, ...violations]), [-1, -1, -0.5, 0, 1.5, 0.5, 0, 0]);
    t.equal(facewalk.solve({ ...request, soft: null }).status, 'infeasible');
  }),
  'lasso.json': recipe((t, { breakpoints }, { squares }) => {
    for (const point of breakpoints) verifyOptimum({ squares, absolutes: { weights: point.t } }, point);
    t.same(rounded(breakpoints.map(({ t }) => t)), [0, 0.611111, 4.5, 9, 10]);
  }),
  'volatility-cap.json': recipe((t, { status, breakpoints }, request) => {
    t.equal(status, 'optimal');
    for (const point of breakpoints)
      verifyOptimum({ ...request, c: request.direction.c.map((rate) => rate * point.t) }, point);
  }),
  'walk.json': solves('optimal', (t, { x, trace }, request) => {
    t.same(rounded(x), rounded(bruteForce(request).x));
    t.equal(trace.length, 8);
  }),
  'portfolio.json': solves('optimal'),
  // Falling neighbours are pooled at their mean, and the last is capped.
  'least-squares.json': withTerms((t, { x }) => t.same(rounded(x), [12, 29, 29, 55, 55, 55, 100])),
  'levels.json': withTerms((t, { x }) => t.ok(new Set(rounded(x)).size < x.length / 3, 'has few levels')),
  'control.json': solves('optimal'),
  'infeasible.json': solves('infeasible', (t, { certificate }) =>
    t.same(certificate.conflict, { ...emptySet(), rows: [0], rowsUpper: [1, 2] }),
  ),
  'unbounded.json': solves('unbounded'),
  'degenerate-corner.json': degenerateAt([4, 3]),
  'pyramid.json': degenerateAt([0, 0, 1]),

  'fair-split.json'(t, text) {
    const { integers, ...relaxed } = JSON.parse(text);
    const { status, x, objective, bound } = facewalk.solve({ ...relaxed, integers });
    t.same([status, [...new Set(x)].sort(), Math.round(bound)], ['optimal', [0, 1], objective]);
    t.equal(facewalk.solve({ ...relaxed, lower: x, upper: x }).objective, objective);
  },

  'dispatch.qps'(t, input) {
    const answer = JSON.parse(runCommand(['solve', '-'], { input }).stdout);
    const D = { shape: [3, 3], rows: [0, 1, 2], cols: [0, 1, 2], values: [0.04, 0.06, 0.1] };
    const rows = { A: [[0.9, 0.4, 0]], bUpper: [300], Aeq: [[1, 1, 1]], beq: [600] };
    const request = { D, c: [18, 32, 8], ...rows, lower: [100, 0, 0], upper: [400, 300, 150] };
    t.ok(verify(request, answer, { status: 'optimal' }));
    t.same(answer.names.variables, ['COAL', 'GAS', 'HYDRO']);
  },

  'blend.lp'(t, input) {
    const readme = read('../README.md');
    t.ok(readme.includes(input), 'the README shows it');
    t.ok(readme.includes(runCommand(['solve', '-', '--report'], { input }).stdout), 'with its report');
    const rows = {
      A: [
        [0.09, 0.45, 0.15],
        [0.02, 0.06, 0.11],
      ],
      b: [20, null],
      bUpper: [null, 5],
    };
    const request = {
      c: [0.3, 0.9, 0.2],
      ...rows,
      Aeq: [[1, 1, 1]],
      beq: [100],
      lower: 0,
      upper: [null, 40, null],
    };
    t.ok(verify(request, JSON.parse(runCommand(['solve', '-'], { input }).stdout), { status: 'optimal' }));
  },

  'scenarios.json'(t, text) {
    const { cases, ...base } = JSON.parse(text);
    const { results } = facewalk.solveBatch({ ...base, cases });
    cases.forEach((change, k) => {
      const status = k === cases.length - 1 ? 'infeasible' : 'optimal';
      t.ok(verify({ ...base, ...change }, results[k], { status }), `case ${k} is ${status}`);
    });
  },

  'holdings.json'(t, text) {
    const request = JSON.parse(text);
    const [c, lower, upper] = [0, request.lower, request.upper].map((value) => request.D.map(() => value));
    const known = enumerate({ ...request, c, lower, upper });
    t.doesNotThrow(() => assertTrue({ ...request, c, lower, upper }, facewalk.solve(request), known));
    t.ok(
      facewalk.solve({ ...request, maxNonzeros: null }).objective < 0.999 * known.objective,
      'the limit binds',
    );
  },

  'frontier.json'(t, text) {
    const request = JSON.parse(text);
    const { status, breakpoints } = facewalk.solvePath(request);
    t.same([status, breakpoints[0].t, breakpoints.at(-1).t], ['optimal', ...request.range]);
    for (const point of breakpoints) t.ok(verify({ ...request, beq: [1, point.t] }, { status, ...point }));
  },
};

t.test('every example is checked here, described, and offered by the playground', async (t) => {
  const files = readdirSync(FOLDER)
    .filter((file) => file !== 'README.md')
    .sort();
  t.same(Object.keys(CHECKS).sort(), files);
  t.same(EXAMPLES.map(({ file }) => file).sort(), files);
  t.same(
    files.filter((file) => !read('README.md').includes(`\`${file}\``)),
    [],
  );
});

for (const [file, check] of Object.entries(CHECKS)) t.test(file, async (t) => check(t, read(file)));
