import fc from 'fast-check';
import t from 'tap';
import { parseJson } from '#src/formats/json/parse.js';
import { Table } from '#src/input/lists.js';
import { f64, i32, scoped, u8 } from '#src/linalg/arena.js';
import { kernels } from '#src/linalg/wasm.js';
import { createRandom, times } from '../support/random.js';
import { refusal } from '../input/support.js';

function unpacked(value) {
  if (value instanceof Table) {
    return times(value.rows, (i) => [...value.values.subarray(i * value.cols, (i + 1) * value.cols)]);
  }
  if (value instanceof Float64Array || Array.isArray(value)) return Array.from(value, unpacked);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, unpacked(field)]));
}

const parse = (text) => scoped(() => unpacked(parseJson(Buffer.from(text))));

function misread(numerals) {
  const { c } = parse(`{"c":[${numerals.join(',')}]}`);
  return numerals.filter((numeral, k) => !Object.is(c[k], Number(numeral))).slice(0, 5);
}

const random = createRandom(1);
const digits = (count) => times(count, () => random.integer(0, 9)).join('');

t.test('numbers are rounded as Number rounds them', async (t) => {
  const anyDouble = () => random.normal() * 2 ** random.integer(-1074, 1020);
  const families = {
    'shortest forms': () => String(random.normal() * 10 ** random.integer(-7, 7)),
    'every exponent': () => String(anyDouble()),
    'fixed precision': () => anyDouble().toExponential(random.integer(0, 45)),
    'fixed places': () => (random.normal() * 10 ** random.integer(-20, 20)).toFixed(random.integer(0, 40)),
    'any digits': () =>
      `${random.integer(1, 9)}${digits(random.integer(0, 24))}.${digits(random.integer(1, 36))}E${random.integer(-350, 270)}`,
    'near the end of 64 bits': () =>
      `0.${'0'.repeat(random.integer(0, 14))}184${digits(random.integer(15, 18))}`,
    'at and beside a tie': () => {
      const tie = (2n ** 53n + 2n * BigInt(digits(15)) + 1n) * 5n ** BigInt(random.integer(0, 3));
      const places = String(tie).length - 16;
      return `${tie * 1000n + BigInt(random.integer(-1, 1))}e-${places + 3}`;
    },
  };
  for (const [name, make] of Object.entries(families)) t.same(misread(times(20_000, make)), [], name);
  const edges =
    '0 -0 -0.0 0e999 1e22 1e23 9007199254740993 18446744073709551615 18446744073709551616 4.9e-324 2e-324 ' +
    '2.2250738585072011e-308 2.2250738585072014e-308 1.7976931348623157e308 1.7976931348623159e308 1e309 ' +
    '1e-400 1e000001 1e+2 1e99999999999 1.00000000000000011102230246251565404236316680908203125 ' +
    `1.00000000000000011102230246251565404236316680908203126 0.${'0'.repeat(400)}1e400 1${'0'.repeat(400)}e-400`;
  t.same(misread(edges.split(' ')), [], 'edge cases');
});

t.test('the kernel itself settles nearly every ordinary number', async (t) => {
  const settled = (numeral) =>
    scoped(() => {
      const text = u8(96);
      text.set(Buffer.from(numeral));
      return kernels.scanNumbers(text.byteOffset, i32(1).byteOffset, f64(1).byteOffset);
    });
  const counts = times(5000, () => settled(String(random.normal() * 10 ** random.integer(-300, 300))));
  t.ok(counts.filter((count) => count === 1).length > 4950);
});

t.test('documents are read as JSON.parse reads them', async (t) => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true });
  const rows = fc.nat(3).chain((size) => fc.array(fc.array(number, { minLength: size, maxLength: size })));
  const field = fc.oneof(
    fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }),
    fc.array(number),
    rows,
    fc.array(fc.array(fc.option(number))),
  );
  const document = fc.dictionary(fc.constantFrom('D', 'c', 'A', 'b', 'x', 'names', 'é"'), field);
  fc.assert(
    fc.property(document, fc.constantFrom('', ' ', '\t', '\r\n'), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      return JSON.stringify(parse(text)) === JSON.stringify(JSON.parse(text));
    }),
    { seed: 1, numRuns: 1000 },
  );
  const long = { D: times(400, () => times(400, random.normal)), c: [1], b: [2, 3, 4] };
  t.equal(JSON.stringify(parse(JSON.stringify(long))), JSON.stringify(long), 'a text too long to keep');
});

t.test('text is refused exactly when JSON.parse refuses it', async (t) => {
  const pieces = [
    '[',
    ']',
    '[',
    ']',
    ',',
    ',',
    '1',
    '0',
    '25',
    '.',
    '-',
    '+',
    'e',
    ' ',
    '"',
    '\\',
    'null',
    '\0',
    '{}',
  ];
  const accepts = (read, text) => refusal(() => read(text)).name === 'accepted';
  const texts = times(
    20_000,
    () => `{"A":[${times(random.integer(0, 6), () => random.pick(pieces)).join('')}]}`,
  );
  t.same(
    texts.filter((text) => accepts(parse, text) !== accepts(JSON.parse, text)),
    [],
  );
});

t.test("Python's words for what is not finite", async (t) => {
  t.strictSame(parse('{"b": [1, -Infinity, Infinity], "constant": Infinity}'), {
    b: [1, -Infinity, Infinity],
    constant: Infinity,
  });
  t.ok(Number.isNaN(parse('{"c": [[1], [NaN]]}').c[1][0]));
});

t.test('errors give the place and the cause', async (t) => {
  const cases = [
    ['{\n  "é": [1,\n  "é", 2,]}', /line 3, column 10: .*Remove the comma/],
    ['{"c": [1, 2', /column 12: it ends .* cut off/],
    ['{"c": "ab', /cut off/],
    ["{'c': [1]}", /column 2: .*double quotes/],
    ['{"c": [None]}', /null, true and false/],
    ['{"c": [.5]}', /0\.5/],
    ['{"c": [1] // cost\n}', /no comments/],
    ['{"b": [-inf]}', /Infinity/],
    ['{"c": [−1]}', /typographic/],
    ['{"c": [1]}{"c": [2]}', /column 11: expected the end/],
    ['{"c": [1], "c": [2]}', /column 12: the field "c" appears twice/],
    ['{"names": "a\\q"}', /bad escape/],
    [Buffer.from('{"names": "caf\xe9"}', 'latin1'), /not UTF-8/],
  ];
  for (const [text, message] of cases)
    t.match(
      refusal(() => parse(text)),
      { code: 'invalid_json', message },
    );
});

t.test('limits', async (t) => {
  t.match(
    refusal(() => parse(`{"D":${'['.repeat(100_000)}`)),
    { name: 'LimitError', message: /nesting limit of 32/ },
  );
  t.match(
    refusal(() => parse(`[${'0,'.repeat(10_000_000)}0]`)),
    { name: 'LimitError', message: /entries/ },
  );
  const wide = JSON.stringify(Object.fromEntries(times(101, (k) => [`k${k}`, 0])));
  t.match(
    refusal(() => parse(wide)),
    { name: 'LimitError', message: /limit is 100\./ },
  );
  t.match(
    refusal(() => parse(`[${'[],'.repeat(2_000_000)}[]]`)),
    { name: 'LimitError', message: /arrays and objects/ },
  );
});
