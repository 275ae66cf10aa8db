// Packed numbers mean what the same numbers mean in lists.
import * as facewalk from 'facewalk';
import t from 'tap';
import { base64Bytes, decodeBase64 } from '#src/base64.js';
import { runJob } from '#src/workers/job.js';
import { float64, int32, packAll, packedRows } from '../support/packed.js';
import { createRandom, times } from '../support/random.js';
import { BASE, read, readBody, refusal, SAMPLE, sparse } from './support.js';

t.test("the decoder undoes Node's encoder at every length, and notices a stray anywhere", async (t) => {
  const random = createRandom(1);
  const decode = (text) => {
    const out = Buffer.alloc(base64Bytes(text));
    return decodeBase64(text, out) ? out : undefined;
  };
  const wrong = times(200, (length) => Buffer.from(times(length, () => random.integer(0, 255)))).filter(
    (bytes) => {
      const padded = bytes.toString('base64');
      const bare = padded.replaceAll('=', '');
      const strays = times(
        bare.length,
        (at) => bare.slice(0, at) + random.pick([...'-\n\u0141']) + bare.slice(at + 1),
      );
      return !bytes.equals(decode(padded)) || !bytes.equals(decode(bare)) || strays.some(decode);
    },
  );
  t.same(wrong, []);
});

const PROBLEM = {
  ...SAMPLE,
  bUpper: [10, Infinity],
  Aeq: sparse([1, 3], [0, 0], [1, 2], [-1, 1]),
  lower: [0.5, -1, -Infinity],
  upper: [Math.PI * 3],
  squares: [{ M: [[1, 2, 3]], y: [0.1], weights: [2] }, { y: [1, 2, 3] }],
  absolutes: { M: sparse([1, 3], [0], [2], [1.5]), y: [1 / 3] },
  soft: { linear: [50, 60], quadratic: [1] },
};
const start = {
  x: [1, 1, 1],
  activeSet: { rows: [0], lower: [] },
  multipliers: { bounds: [0, 0, 0], rows: [1, 0], equalities: [0] },
};
const REQUESTS = {
  solve: { ...PROBLEM, start, gradientOf: [1, 2, 3] },
  solveBatch: { ...PROBLEM, c: [9], cases: [{ c: [1, 0, 0] }, { c: [0, 1, 0], A: SAMPLE.D.slice(1) }] },
  solvePath: { ...PROBLEM, direction: { c: [1, 0, -1], absolutes: { y: [1] } }, range: [0, 3] },
  checkNondegeneracy: { ...PROBLEM, Aeq: SAMPLE.Aeq, x: [1, 1, 1], options: { exact: true } },
};
const LIMITS = { maxBodyBytes: 2 ** 26, maxTimeMs: 60_000, maxMemoryMb: 64 };
const timeless = (json) => JSON.parse(json, (key, value) => (key === 'timeMs' ? undefined : value));
const post = (operation, request, limits) =>
  runJob({ operation, body: Buffer.from(JSON.stringify(request)) }, { ...LIMITS, ...limits });

for (const [operation, request] of Object.entries(REQUESTS)) {
  t.test(`${operation} gives the same answer`, async (t) => {
    const expected = timeless(JSON.stringify(facewalk[operation](request)));
    const packed = packAll(request);
    t.match(packed, { D: { float64: String }, squares: [{ M: { float64: String } }] });
    t.strictSame(timeless(JSON.stringify(facewalk[operation](packed))), expected, 'from an object');
    t.strictSame(timeless(post(operation, packed).json), expected, 'from a body');
  });
}

t.test('a prepared problem takes them, and so do its changes', async (t) => {
  const prepared = facewalk.prepare(packAll({ ...BASE, sense: 'minimize' }));
  for (const c of [
    [3, 1],
    [-2, 5],
  ])
    t.same(
      prepared.solve({ c: float64(c) }).objective.toFixed(9),
      facewalk.solve({ ...BASE, c }).objective.toFixed(9),
    );
});

t.test("other writers' habits", async (t) => {
  const c = [-1.7976931348623157e308, 5e-324];
  const text = float64(c).float64;
  t.match(text, '/');
  const expected = read({ c });
  t.strictSame(readBody(`{"c": {"float64": "${text.replaceAll('/', '\\/')}"}}`), expected, "PHP's escapes");
  t.strictSame(read({ c: { float64: [text] } }), expected, "R's wrapping");
  t.strictSame(read({ c: { float64: text.replaceAll('=', '') } }), expected, 'no padding');
  t.strictSame(read({ c, A: { shape: [0, 2], float64: '' }, b: float64([]) }), expected, 'no rows');
});

t.test('refusals name the field and the mend', async (t) => {
  const text = float64([1, 2]).float64;
  const cases = [
    [{ c: float64([1, NaN]) }, 'invalid_number', '/c/1', /is NaN/],
    [{ lower: float64([0, NaN]) }, 'invalid_number', '/lower/1', /is NaN/],
    [{ soft: { linear: float64([NaN]) } }, 'invalid_number', '/soft/linear/0', /is NaN/],
    [
      {
        A: packedRows([
          [1, 2],
          [Infinity, 4],
        ]),
        b: [0, 0],
      },
      'invalid_number',
      '/A/1/0',
      /finite/,
    ],
    [{ Aeq: packedRows([[1, NaN]]), beq: [0] }, 'invalid_number', '/Aeq/0/1', /is NaN/],
    [{ A: sparse([1, 2], int32([0]), int32([-1]), [1]) }, 'invalid_index', '/A/cols/0', /from 0 to 1/],
    [{ c: float64([1, 2, 3]) }, 'wrong_size', '/c', /needs 2/],
    [{ c: { float64: int32([1, 2, 3]).int32 } }, 'wrong_size', '/c/float64', /12 bytes.*Convert/],
    [{ D: { shape: [2, 2], float64: text } }, 'wrong_size', '/D/float64', /2 numbers.*has 4/],
    [{ D: { shape: [2e6, 2e6], float64: '' } }, 'wrong_size', '/D/float64', /0 numbers/],
    [{ D: float64([1, 0, 0, 1]) }, 'missing_field', '/D/shape', /array of 2/],
    [{ D: { shape: [2, 2], ...int32([1, 0, 0, 1]) } }, 'unknown_field', '/D/int32', /float64/],
    [{ c: { shape: [2], float64: text } }, 'unknown_field', '/c/shape', /"float64" alone/],
    [{ c: { float64: [1, 2] } }, 'wrong_type', '/c/float64', /must be a string/],
    [{ c: { float64: `${text}\n` } }, 'invalid_base64', '/c/float64', /line breaks/],
    [{ c: { float64: `b'${text}'` } }, 'invalid_base64', '/c/float64', /decode\(\)/],
    [{ c: { float64: `_${text.slice(1)}` } }, 'invalid_base64', '/c/float64', /"_" at index 0.*URLs/],
    [{ c: { float64: float64([1]).float64.repeat(2) } }, 'invalid_base64', '/c/float64', /encode them once/],
    [{ start: { x: { float64: '?' } } }, 'invalid_base64', '/start/x/float64', /"\?"/],
  ];
  for (const [change, code, path, message] of cases)
    t.match(
      refusal(() => read({ ...BASE, ...change })),
      { code, path, message },
      `${code} at ${path}`,
    );
  t.match(
    refusal(() => readBody('{"c": {"float64": "é"}}')),
    { code: 'invalid_base64', message: '"é"' },
  );
  t.match(
    refusal(() => readBody('{"c": {"float64": "AAAA')),
    { code: 'invalid_json', message: 'cut off' },
  );
  const unread = { ...BASE, c: float64([NaN]), cases: [{ c: [1, 2] }] };
  t.match(
    refusal(() => facewalk.solveBatch(unread)),
    { code: 'invalid_number', path: '/c/0' },
  );
});

t.test('they count against the memory limit', async (t) => {
  const request = { c: [1], lower: 0, start: { x: float64(new Float64Array(2 ** 20)) } };
  t.throws(() => facewalk.solve(request, { maxMemoryMb: 6 }), { code: 'memory_limit' });
  t.equal(facewalk.solve(request, { maxMemoryMb: 32 }).status, 'optimal');
});
