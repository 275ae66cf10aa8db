// Whatever is done to a body, it is refused with a RequestError or read into a sound Problem.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { RequestError } from '#src/errors.js';
import { readBatchRequest } from '#src/input/batch.js';
import { readPathRequest } from '#src/input/path.js';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { forSeeds } from '../support/property.js';
import { parse, plain, refusal, SAMPLE_LP, SAMPLE_MPS } from '../input/support.js';

const REQUEST = {
  D: { shape: [2, 2], rows: [0, 1, 1], cols: [0, 0, 1], values: [2, 0.5, 1e1], symmetric: true },
  c: [1, -1.25],
  constant: 2,
  sense: 'minimize',
  A: [
    [1, 2],
    [3, 4],
  ],
  b: [0, null],
  bUpper: ['inf', 5],
  Aeq: [[1, 1]],
  beq: [1],
  lower: 0,
  upper: [[1], [2]],
  names: { variables: ['x', 'y'] },
  start: { x: [0, 1], activeSet: { rows: [0], lower: [0] } },
  options: { method: 'faces', tolerance: 1e-8 },
};
const ROUTES = {
  solve: [REQUEST, (request) => [readSolveRequest(request)]],
  batch: [
    {
      ...REQUEST,
      cases: [
        { c: [0, 1] },
        {
          D: [
            [1, 0],
            [0, 1],
          ],
          b: [1, 1],
        },
      ],
    },
    (request) => readBatchRequest(request).cases,
  ],
  path: [
    { ...REQUEST, direction: { c: [1, 0], beq: [1], lower: 1 }, range: [0, 1] },
    (request) => [readPathRequest(request)],
  ],
};
const VALUES = [
  null,
  true,
  '',
  'inf',
  0,
  -1,
  0.5,
  3,
  1e20,
  1e308,
  2e9,
  [],
  [[]],
  {},
  [0],
  [[1]],
  [1, 2],
  [
    [1, 2],
    [3, 4],
  ],
  [null],
  [{}],
  { shape: [2, 2] },
];
const WORDS = [
  '',
  'NaN',
  '-Infinity',
  '1e999',
  '1e30',
  '-1',
  '$',
  '*',
  '\n',
  '\0',
  'é',
  "'MARKER'",
  'ENDATA',
  'RHS',
  'QMATRIX',
  'OBJSENSE',
  'X',
  'CAP',
  '__proto__',
  '[',
  ']',
  ',',
  ...'+ - ^ 2 / : <= >= = -> ; ( \\ /* inf free End Bounds st gen max'.split(' '),
];

function mutateValue(value, random) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || random.chance(0.15))
    return random.pick([random.pick(VALUES), random.pick(VALUES), [value], undefined]);
  const copy = structuredClone(value);
  const key = random.pick(keys);
  copy[key] = mutateValue(value[key], random);
  return copy;
}

function mutateText(text, { integer, pick }) {
  const pieces = text.split(pick([/(?<=\n)/, /(?<=[\s,:[\]{}"])|(?=[\s,:[\]{}"])/, /\b/]));
  pieces.splice(integer(0, pieces.length - 1), integer(0, 1), pick([pick(WORDS), pick(pieces), '']));
  return pieces.join('');
}

function mutateBytes(bytes, { integer, chance }) {
  const copy = Buffer.from(bytes);
  copy[integer(0, copy.length - 1)] = integer(0, 255);
  return chance(0.2) ? copy.subarray(0, integer(0, copy.length)) : copy;
}

function repeat(mutate, value, random) {
  for (let k = random.integer(1, 3); k > 0; k--) value = mutate(value, random);
  return value;
}

function assertSound({ problem: { n, m, D, c, constant, A, low, high } }, mayCross) {
  assert.deepEqual([D.length, c.length, A.length, low.length, high.length], [n, n, m, m + n, m + n]);
  assert.ok(n > 0 && [D, c, constant, A].flat(2).every(Number.isFinite));
  assert.ok(D.every((row, i) => row.every((value, j) => value === D[j][i])));
  assert.ok(
    low.every((value, k) => value < Infinity && high[k] > -Infinity && (mayCross || value <= high[k])),
  );
}

/** The tasks, or the refusal's code and path. */
function outcome(route, makeRequest) {
  try {
    const tasks = scoped(() => ROUTES[route][1](makeRequest()).map(plain));
    for (const task of tasks) assertSound(task, route === 'path');
    return tasks;
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    assert.ok(error.message.length < 500);
    return { code: error.code, path: error.path };
  }
}

for (const [route, [request]] of Object.entries(ROUTES)) {
  forSeeds(t, `${route}: a mutated request reads alike from bytes and from an object`, 1000, (random) => {
    const text = JSON.stringify(repeat(mutateValue, request, random) ?? null);
    assert.deepEqual(
      outcome(route, () => parse(text)),
      outcome(route, () => JSON.parse(text)),
      text,
    );
  });
  forSeeds(t, `${route}: mutated JSON text`, 500, (random) => {
    outcome(route, () => parse(repeat(mutateText, JSON.stringify(request, null, 1), random)));
  });
}

forSeeds(t, 'mutated MPS text', 2000, (random) => {
  outcome('solve', () => parse(repeat(mutateText, SAMPLE_MPS, random), { contentType: 'text/x-mps' }));
});

forSeeds(t, 'mutated LP text is read soundly, or refused at one of its lines', 3000, (random) => {
  const text = repeat(mutateText, SAMPLE_LP, random);
  const { code } = outcome('solve', () => parse(text, { contentType: 'text/x-lp' }));
  if (!code?.endsWith('_lp')) return;
  const line = Number(
    /^LP line (\d+): /.exec(refusal(() => parse(text, { contentType: 'text/x-lp' })).message)[1],
  );
  assert.ok(line >= 1 && line <= text.split('\n').length);
});

forSeeds(t, 'mutated bytes in each wrapping', 1500, (random) => {
  const text = random.pick([JSON.stringify(REQUEST), SAMPLE_MPS, SAMPLE_LP]);
  const form = `--edge\r\nContent-Disposition: form-data; name="file"\r\n\r\n${text}\r\n--edge--\r\n`;
  const [bytes, contentType] = random.pick([
    [text],
    [gzipSync(text)],
    [Buffer.from(text, 'utf16le')],
    [form, 'multipart/form-data; boundary=edge'],
  ]);
  outcome('solve', () => parse(repeat(mutateBytes, bytes, random), { contentType }));
});
