// Each way that a body can ask for much memory. `make(count)` repeats one small thing, and `most` is the count at
// which the body meets a stated limit: 64 MiB, or the most variables, rows, entries or cases.
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';

const MIB = 2 ** 20;
const BLOCK = 20_000;

/** The texts of 0 to count − 1, as bytes, without ever holding them all as strings. */
function each(count, text, separator = '') {
  const blocks = [];
  for (let from = 0; from < count; from += BLOCK) {
    let block = '';
    for (let k = from; k < Math.min(count, from + BLOCK); k++) block += (k > 0 ? separator : '') + text(k);
    blocks.push(Buffer.from(block));
  }
  return Buffer.concat(blocks);
}

const repeated = (count, text) => Buffer.alloc(count * Buffer.byteLength(text), text);
const listOf = (count, item) => repeated(count, `${item},`).subarray(0, -1);
const name = (k) => k.toString(36);

/** A template whose parts may be bytes. */
const bytes = (texts, ...parts) =>
  Buffer.concat(
    texts
      .flatMap((text, k) => [text, parts[k] ?? ''])
      .map((part) => (Buffer.isBuffer(part) ? part : Buffer.from(`${part}`))),
  );

const mps = (rows, columns, rest = '') => bytes`NAME\nROWS\n N  C\n${rows}COLUMNS\n${columns}${rest}ENDATA\n`;
const columns = (n) => each(n, (j) => ` x${name(j)} C 1\n`);
const lp = (objective, rows = '') => bytes`min\n${objective}\nst\n${rows}\nend\n`;
const indices = (n) => each(n, String, ',');
const diagonal = (n, entry = 1) =>
  bytes`{"shape":[${n},${n}],"rows":[${indices(n)}],"cols":[${indices(n)}],"values":[${listOf(n, entry)}]}`;
const packed = (count) => bytes`"float64":"${Buffer.alloc(8 * count).toString('base64')}"`;
const padded = (count) => bytes`{"c":[0]}${repeated(count, ' ')}`;

function denseQps(entries) {
  const n = Math.ceil(Math.sqrt(entries));
  const names = Array.from({ length: n }, (_, j) => ` ${name(j)}`);
  const rows = each(n, (i) => names.map((other, j) => `${names[i]}${other} ${i === j ? n : 1}\n`).join(''));
  return mps(
    '',
    each(n, (j) => `${names[j]} C 1\n`),
    bytes`QMATRIX\n${rows}`,
  );
}

/** Entries of every magnitude, so that exact arithmetic has long integers from the start. */
function unevenRows(cells) {
  const n = Math.ceil(Math.sqrt(cells));
  const entry = (p) => `${1 + (((p * p) % 97) % 9)}e${((p * 37) % 500) - 250}`;
  const rows = each(n, (i) => `[${Array.from({ length: n }, (_, j) => entry(i * n + j))}]`, ',');
  return bytes`{"c":[${listOf(n, 0)}],"A":[${rows}],"b":[${listOf(n, 1)}],"lower":0,"options":{"exact":true}}`;
}

const kind = (most, make, path = '/solve', headers = {}) => ({ most, make, path, headers });
const check = (most, make) => kind(most, make, '/check-nondegeneracy');
const batch = (most, make) => kind(most, make, '/solve-batch');

export const LARGE_BODIES = {
  'MPS columns': kind(2e6, (n) => mps('', columns(n))),
  'MPS rows': kind(4e6 - 1, (m) =>
    mps(
      each(m, (i) => ` G r${name(i)}\n`),
      ' x C 1\n',
    ),
  ),
  'MPS entries': kind(8e6, (count) => mps(' G R\n', repeated(count >> 1, ' x R 1 R 1\n'))),
  'MPS long names': kind(3e5, (n) =>
    mps(
      '',
      each(n, (j) => ` я${name(j).padEnd(200, '_')} C 1\n`),
    ),
  ),
  'MPS read twice': kind(1.5e6, (n) =>
    mps('', bytes`${each(n, (j) => `    ${name(j).padEnd(8)}  C         1\n`)}    a b       C         1\n`),
  ),
  'an MPS line': kind(63 * MIB, (count) => mps('', bytes` я${repeated(count, 'x')} C 1\n`)),
  'dense QPS': kind(5.7e6, denseQps),
  'LP variables': kind(2e6, (n) => lp(each(n, (j) => `+x${name(j)}\n`))),
  'LP rows': kind(4e6, (m) => lp('x', repeated(m, 'x>0\n'))),
  'LP products': kind(7e6, (count) => lp(repeated(count, '+2.5 x^2\n'))),
  'an LP line': kind(31e6, (count) => lp('я', bytes`${repeated(count, '+x')}>1`)),
  'JSON names': kind(
    2e6,
    (n) => bytes`{"c":[${listOf(n, 0)}],"names":{"variables":[${listOf(n, '["name-of-a-variable"]')}]}}`,
  ),
  'a JSON string': kind(
    63 * MIB,
    (count) => bytes`{"c":[0],"names":{"variables":["я\\n${repeated(count, 'x')}"]}}`,
  ),
  'JSON nulls': check(5e6 - 9, (count) => ignoring(bytes`[${listOf(count, '0.5,null')}]`)),
  'JSON arrays': check(2e6 - 9, (count) => ignoring(bytes`[${listOf(count, '[0.5]')}]`)),
  'JSON fields': check(2e6 - 9, (count) =>
    ignoring(bytes`[${each(count, (k) => `{"k${name(k)}":0.5,"x":[1]}`, ',')}]`),
  ),
  'JSON numbered fields': check(2e6 - 9, (count) => ignoring(bytes`[${listOf(count, '{"1000":0}')}]`)),
  'a JSON column': kind(2e6 - 9, (n) => bytes`{"c":[${listOf(n, 0)}],"lower":[${listOf(n, '[null]')}]}`),
  'a packed matrix': kind(
    3e6,
    (m) => bytes`{"c":[0],"Aeq":{"shape":[${m},1],${packed(m)}},"beq":{${packed(m)}}}`,
  ),
  'a packed start': kind(6e6, (count) => bytes`{"c":[0],"start":{"x":{${packed(count)}}}}`),
  'a declared shape': kind(
    2e6,
    (n) => bytes`{"D":{"shape":[${n},${n}],"rows":[],"cols":[],"values":[]},"lower":0}`,
  ),
  'gzip twice': kind(
    63 * MIB,
    (count) => gzipSync(gzipSync(padded(count), { level: 0 }), { level: 1 }),
    '/solve',
    {
      'content-encoding': 'gzip',
    },
  ),
  brotli: kind(
    63 * MIB,
    (count) => brotliCompressSync(padded(count), { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }),
    '/solve',
    { 'content-encoding': 'br' },
  ),
  'UTF-16': kind(31 * MIB, (count) =>
    Buffer.from(`{"c":[0],"names":{"variables":["${'語'.repeat(count)}"]}}`, 'utf16le'),
  ),
  'a form field': kind(
    63 * MIB,
    (count) =>
      bytes`--b\r\n; name="file"\r\n\r\n{"c":[0]}\r\n--b\r\n; name="method"\r\n\r\nя${repeated(count, 'x')}\r\n--b--`,
    '/check-nondegeneracy',
    { 'content-type': 'multipart/form-data; boundary=b' },
  ),
  "a batch's answers": batch(
    1e4,
    (count) => bytes`{"c":[${listOf(1000, 1)}],"lower":0.1234567890123456,"cases":[${listOf(count, '{}')}]}`,
  ),
  "a batch's names": batch(
    1e4,
    (count) =>
      bytes`{"c":[0],"names":{"variables":["я${repeated(15_000, 'x')}"]},"cases":[${listOf(count, '{}')}]}`,
  ),
  'a trace': kind(
    3e5,
    (n) => bytes`{"D":${diagonal(n)},"c":[${listOf(n, -2)}],"lower":0,"upper":1}`,
    '/solve?trace&method=faces',
  ),
  'lifted squares': kind(
    2e6,
    (n) =>
      bytes`{"squares":{"M":{"shape":[1,${n}],"rows":[0,0],"cols":[0,1],"values":[1,1]}},"absolutes":{}}`,
  ),
  'tall absolutes': kind(
    4e6,
    (m) => bytes`{"absolutes":{"M":{"shape":[${m},1],"rows":[0],"cols":[0],"values":[1]},"y":1}}`,
  ),
  'soft rows': kind(
    4e6,
    (m) => bytes`{"c":[1],"A":[${listOf(m, 1)}],"b":[${listOf(m, 0)}],"soft":{"linear":2}}`,
  ),
  'a report': kind(2e6, (n) => bytes`{"c":[${listOf(n, 1)}],"lower":0}`, '/solve?report'),
  'a path': kind(
    2e6,
    (n) =>
      bytes`{"D":${diagonal(n)},"lower":1,"direction":{"c":[${each(n, (j) => -1 - j, ',')}]},"range":[0,1]}`,
    '/solve-path',
  ),
  'many blocks': check(2e6, (n) => bytes`{"c":[${listOf(n, 0)}],"A":${diagonal(n)},"b":[${listOf(n, 0)}]}`),
  'one long row': check(
    2e6,
    (n) =>
      bytes`{"c":[${listOf(n, 0)}],"A":[[${listOf(n, 2)}]],"b":[2],"lower":0,"upper":1,"x":[${listOf(n, 0.5)}],"options":{"exact":true}}`,
  ),
  'long integers': check(4e6, unevenRows),
};

/** A check ignores its `start`, which may therefore be any JSON. */
function ignoring(start) {
  return bytes`{"c":[0],"start":${start}}`;
}
