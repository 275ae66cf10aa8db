// The published schemas, judged by an independent validator, accept what the service does and nothing else.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import t from 'tap';
import { runJob } from '#src/workers/job.js';
import { OPERATIONS } from '#src/workers/operations.js';
import { startApp } from '../support/app.js';
import { float64, int32, packAll } from '../support/packed.js';
import { forSeeds } from '../support/property.js';
import { ROOT } from '../support/service.js';

const { answer: document } = await (await startApp(t)).get('/openapi.json');
const ajv = new Ajv({ strict: false }).addSchema(document, 'api');
const validatorOf = (name) => {
  const { $ref } = document.paths[OPERATIONS[name].route].post.requestBody.content['application/json'].schema;
  return ajv.getSchema(`api${$ref}`);
};

/** A time limit of 0, since only the reading matters. */
const LIMITS = { maxBodyBytes: 2 ** 20, maxTimeMs: 0, maxMemoryMb: 16 };
function refusalOf(operation, request) {
  const outcome = runJob({ operation, body: Buffer.from(JSON.stringify(request)) }, LIMITS);
  assert.notEqual(outcome.kind, 'fault');
  return outcome.error;
}

/** Whether a pointer leads into packed numbers. A bare object may stand for a list of one. */
function isInPacked(request, path = '') {
  const leadsIn = (value, [key, ...rest]) =>
    (value?.float64 ?? value?.int32) !== undefined ||
    (key !== undefined && leadsIn(key === '0' ? [value].flat()[0] : value?.[key], rest));
  return leadsIn(request, path.split('/').slice(1));
}

/** What JSON Schema cannot state, under the names that docs/formats.md gives, and the refusals for each. */
const RULES = {
  Sizes: ({ code, message }) =>
    code === 'wrong_size' || /has no variables|A has no limits|beq is missing/.test(message),
  Indices: ({ code, message }) => code === 'invalid_index' && / is \d[\de+]*\. /.test(message),
  Symmetry: ({ code }) => code === 'asymmetric',
  Order: ({ code, message }) => code === 'crossed_limits' || /smaller end first/.test(message),
  Overflow: ({ message }) => /sum overflows/.test(message),
  Packing: ({ code, path }, request) => /^invalid_(number|index)$/.test(code) && isInPacked(request, path),
  Choices: ({ code }) => code === 'continuous_only',
  Limits: ({ code }) => code === 'size_limit' || code === 'memory_limit',
};

function assertAgree(operation, request) {
  const refusal = refusalOf(operation, request);
  const isValid = validatorOf(operation)(request);
  if (!isValid) assert.ok(refusal, 'The service accepts what the schema refuses.');
  else if (refusal && !Object.values(RULES).some((breaks) => breaks(refusal, request)))
    assert.fail(`The schema accepts what the service refuses: ${refusal.message}`);
  return !refusal;
}

const PROBLEMS = JSON.parse(`[
  {
    "D": {"shape": [2, 2], "rows": [0, 1, 1], "cols": [0, 0, 1], "values": [2, 0.5, 2], "symmetric": true},
    "c": [1, -2], "constant": 1, "sense": "minimize", "A": [[1, 1], [0, 1]], "b": [1, null], "bUpper": ["inf", 2],
    "Aeq": {"shape": [1, 2], "rows": [0], "cols": [1], "values": [1], "symmetric": false}, "beq": [1],
    "lower": [[0], [0]], "upper": 4, "names": {"variables": ["x", "y"], "equalities": ["e"]},
    "start": {"x": [1, 1], "activeSet": {"rows": [0], "lower": [0, 1]}, "multipliers": {"bounds": [0, 1]}},
    "options": {"method": "faces", "tolerance": 1e-9, "maxIterations": 5, "trace": true, "timeLimitMs": 5, "report": true}
  },
  {
    "D": [[2]], "c": [1], "A": {"shape": [0, 1], "rows": [], "cols": [], "values": [], "symmetric": true},
    "Aeq": [1, 2], "beq": [[1], [2]], "lower": [0], "start": {"x": [1, 2, 3]}, "options": {}
  },
  {
    "squares": [{"M": [[1, 2], [3, 4]], "y": [1, 2], "weights": [1, 0]}, {"weights": 2}], "c": [0, 1],
    "absolutes": {"M": {"shape": [1, 2], "rows": [0], "cols": [1], "values": [1]}, "y": 1},
    "A": [[1, 1], [0, 1]], "b": [1, 2], "soft": {"linear": [null, 1], "quadratic": 2},
    "start": {"multipliers": {"absolutes": [1]}}, "options": {"convexify": true}
  },
  {"D": [[2, 0], [0, 2]], "integers": [1], "maxNonzeros": 1, "options": {"gap": 0.01, "maxNodes": 9}}
]`);
const EXTRAS = {
  solve: ({ c }) => ({ gradientOf: c }),
  checkNondegeneracy: ({ c, options }) => ({ x: c, options: { ...options, exact: true } }),
  solveBatch: (problem, random) => ({ cases: random.pick([[], [problem], [{}, { c: problem.c }], problem]) }),
  solvePath: ({ c, beq, absolutes }) => ({
    direction: { c, beq, lower: 1, absolutes: absolutes && { y: [1], weights: 1 } },
    range: [0, 1],
  }),
};

const VALUES = JSON.parse(
  `[
  null, true, false, "", "x", "inf", "-Inf", "+INFINITY", "infinite", "maximize", "auto", 0, 1, 2, -1, 0.5, 1e-9,
  1e20, -1e308, 2e9, [], [[]], [[[]]], [[], []], {}, [{}], [null], [1, 2], [[1], 2], [1, [2]], [[1, 2], [3, 4]],
  [[], 1], {"shape": [2, 2]}, {"x": 1}, {"float64": ""}, {"float64": "AAAAAAAA8D8"}, {"int32": "AQAA AA=="}
]`,
).concat(float64([-1]), float64([1, NaN]), int32([0, 1]));
const KEYS =
  'D c A b beq upper x start options names rows symmetric exact method cases range lb M y weights squares soft integers float64 int32 shape'.split(
    ' ',
  );

/** A copy with one value replaced, wrapped, unwrapped, left out or added. */
function mutate(request, { pick }) {
  const places = [];
  const top = JSON.parse(JSON.stringify({ request }), function (key, value) {
    if (key !== '') places.push([this, key]);
    return value;
  });
  const [parent, key] = pick(places);
  const value = parent[key];
  const isList = Array.isArray(value);
  const changes = [pick(VALUES), pick(VALUES), [value]];
  if (isList)
    changes.push(
      value[0],
      value.map((entry) => [entry]),
      [...value, pick(VALUES)],
    );
  else if (typeof value === 'object') changes.push({ ...value, [pick(KEYS)]: pick(VALUES) });
  parent[key] = pick([...changes, undefined]);
  return JSON.parse(JSON.stringify(top.request ?? null));
}

for (const [operation, extrasOf] of Object.entries(EXTRAS)) {
  const verdicts = { true: 0, false: 0 };
  forSeeds(t, `${operation}: the schema and the service agree on a mutated body`, 4000, (random, run) => {
    const problem = random.pick(PROBLEMS);
    let request = { ...problem, ...extrasOf(problem, random) };
    if (random.pick([true, false, false])) request = packAll(request);
    for (let k = random.pick([1, 1, 2, 3]); k > 0; k--) request = mutate(request, random);
    verdicts[run(request, () => assertAgree(operation, request))]++;
  });
  t.ok(Math.min(verdicts.true, verdicts.false) > 400, 'many were accepted, and many refused', verdicts);
}

t.test('bodies on which they could easily differ', async (t) => {
  const cases = [
    ['solveBatch', { D: 'garbage', cases: [{ D: [[2]], c: [1] }] }, false],
    ['solveBatch', { c: [1, 2, 3], cases: [{ c: [1] }] }, true],
    ['solve', { D: 2, c: -2 }, true],
    ['solve', { c: [1, 1], A: [1, 2], b: 0, bUpper: 'Inf' }, true],
    ['solve', { D: { shape: [1, 1], rows: [-1], cols: [0], values: [1] } }, false],
    ['solve', { c: [1], A: { shape: [0, 1], rows: 'garbage', cols: [], values: [] } }, false],
    ['solve', { c: [1], start: { x: ['garbage', 1] } }, false],
  ];
  for (const [operation, request, isTaken] of cases) {
    const verdicts = [validatorOf(operation)(request), !refusalOf(operation, request)];
    t.same(verdicts, [isTaken, isTaken], JSON.stringify(request));
  }
});

t.test("the parts of a request keep the names that generated clients' types have", async (t) => {
  for (const name of 'SparseMatrix Names Start SolveOptions Method BatchCase PathDirection NondegeneracyOptions'.split(
    ' ',
  ))
    t.ok(document.components.schemas[name], name);
});

t.test('the formats page lists the rules that the schemas cannot state', async (t) => {
  const page = readFileSync(`${ROOT}/docs/formats.md`, 'utf8');
  const [table] = /^\| Rule .*?\n\n/ms.exec(page);
  t.same([...table.matchAll(/^\| (\w+)/gm)].map(([, name]) => name).slice(1), Object.keys(RULES));
});
