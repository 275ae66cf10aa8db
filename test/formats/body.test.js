import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { scoped } from '#src/linalg/arena.js';
import { times } from '../support/random.js';
import { BASE, parse, read, readBody, refusal } from '../input/support.js';

const REQUEST = { ...BASE, lower: 0, names: { variables: ['é', '𝑥'] } };
const JSON_TEXT = JSON.stringify(REQUEST, null, 2);
const MPS_TEXT = 'NAME\nROWS\n N COST\nCOLUMNS\n é COST 1\nENDATA\n';

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();

async function upload(fields) {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  const message = new Response(form);
  return [await message.arrayBuffer(), { contentType: message.headers.get('content-type') }];
}

for (const [format, text] of Object.entries({ JSON: JSON_TEXT, MPS: MPS_TEXT })) {
  t.test(`${format} reads the same however it is saved or sent`, async (t) => {
    const expected = format === 'JSON' ? read(REQUEST) : readBody(text);
    const bodies = {
      plain: [text],
      'a wrong type': [text, { contentType: format === 'JSON' ? 'text/x-mps' : 'application/json' }],
      'a byte-order mark': [`\ufeff${text}`],
      CRLF: [text.replaceAll('\n', '\r\n')],
      CR: [text.replaceAll('\n', '\r')],
      'UTF-16': [Buffer.from(`\ufeff${text}`, 'utf16le')],
      'UTF-16 with no mark': [Buffer.from(text, 'utf16le')],
      'big-endian UTF-16': [utf16be(`\ufeff${text}`)],
      'big-endian UTF-16 with no mark': [utf16be(text)],
      'a gzip file': [gzipSync(text)],
      'gzip encoding': [gzipSync(text), { contentEncoding: 'GZIP' }],
      'deflate encoding': [deflateSync(text), { contentEncoding: 'deflate' }],
      'br encoding': [brotliCompressSync(text), { contentEncoding: 'br' }],
      'an upload': await upload([['file', new Blob([text])]]),
      'an upload of gzipped UTF-16': await upload([['model', new Blob([gzipSync(utf16be(text))])]]),
      "a browser's form": await upload([
        ['_charset_', 'UTF-8'],
        ['problem', text],
      ]),
      'a form field': await upload([['problem', text]]),
    };
    for (const [name, body] of Object.entries(bodies)) t.strictSame(readBody(...body), expected, name);
  });
}

t.test('a text of many pieces reads as one', async (t) => {
  const variables = times(20_000, (j) => `𝑥${j}${'é'.repeat(j % 17)}`);
  const mps = `ROWS\n N C\nCOLUMNS\n${variables.map((name) => ` ${name} C 1\n`).join('')}ENDATA`;
  const namesIn = (body) => scoped(() => parse(body).names.variables.join());
  for (const body of [mps, mps.replaceAll('\n', '\r'), Buffer.from(mps, 'utf16le'), utf16be(mps)])
    t.ok(namesIn(body) === variables.join());
  t.match(refusal(() => parse(mps.replace('ENDATA', ' y C z'))).message, 'line 20004:');
});

t.test("other languages' JSON", async (t) => {
  const expected = read({
    D: [
      [2, 0],
      [0, 4],
    ],
    c: [1, -1],
    constant: 3,
    A: [[1, 2]],
    b: [1],
    Aeq: [[0, 5]],
    beq: [0],
    lower: 0,
    upper: [null, 9],
    sense: 'minimize',
    names: { rows: ['cap'] },
    start: { activeSet: { lower: [1] } },
    options: { trace: true, method: 'faces' },
  });
  const bodies = {
    NumPy: `{"D": [[2.0, 0.0], [0.0, 4.0]], "c": [[1.0, -1.0]], "constant": 3.0, "A": [[1, 2]], "b": [[1.0]],
      "bUpper": [Infinity], "Aeq": [[0.0, 5.0]], "beq": [0.0], "lower": [[0.0], [0.0]], "upper": [[Infinity], [9.0]],
      "names": {"rows": ["cap"]}, "start": {"x": null, "activeSet": {"lower": [1]}},
      "options": {"trace": true, "method": "faces", "tolerance": null}}`,
    MATLAB: `{"D":[[2,0],[0,4]],"c":[1,-1],"constant":3,"A":[1,2],"b":1,"bUpper":null,
      "Aeq":{"shape":[1,2],"rows":0,"cols":1,"values":5},"beq":0,"lower":0,"upper":[null,9],
      "names":{"rows":"cap"},"start":{"x":[],"activeSet":{"lower":1,"rows":[]}},"options":{"trace":true,"method":"faces"}}`,
    R: `{"D":{"shape":[2,2],"rows":[0,1],"cols":[0,1],"values":[2,4],"symmetric":[true]},"c":[1,-1],"constant":[3],
      "A":[[1,2]],"b":[1],"bUpper":{},"Aeq":[[0,5]],"beq":[0],"lower":[0],"upper":["Inf",9],"sense":["minimize"],
      "names":{"rows":["cap"]},"start":{"activeSet":{"lower":[1]}},"options":{"trace":[true],"method":["faces"]}}`,
  };
  for (const [name, body] of Object.entries(bodies))
    t.same(JSON.stringify(readBody(body)), JSON.stringify(expected), name);
  t.strictSame(
    readBody('{"D":2,"c":1,"A":[1,3],"b":[0,1]}'),
    read({ D: [[2]], c: [1], A: [[1], [3]], b: [0, 1] }),
    'one variable in MATLAB',
  );
});

t.test('options from the query string and the form', async (t) => {
  const body = JSON.stringify({ c: [1], options: { method: 'faces', trace: false } });
  const optionsOf = (query) => readBody(body, { query }).options;
  t.strictSame(optionsOf({ tolerance: '1e-6', trace: 'True', maxIterations: 5 }), {
    method: 'faces',
    trace: true,
    tolerance: 1e-6,
    maxIterations: 5,
  });
  t.strictSame(readBody(MPS_TEXT, { query: { trace: '' } }).options, { trace: true });
  t.strictSame(
    readBody(
      ...(await upload([
        ['method', 'faces'],
        ['file', new Blob([MPS_TEXT])],
      ])),
    ).options,
    { method: 'faces' },
  );
  for (const query of [
    { timeLimitMs: '5s' },
    { timeLimitMs: '0x10' },
    { maxIterations: '1.5' },
    { trace: 'yes' },
    { tol: '1' },
  ]) {
    t.equal(refusal(() => optionsOf(query)).path, `/options/${Object.keys(query)[0]}`);
  }
  t.match(refusal(() => optionsOf({ trace: ['true', 'false'] })).message, /more than once/);
});

t.test('refusals', async (t) => {
  const [form, formOptions] = await upload([['file', new Blob([JSON_TEXT])]]);
  const cases = [
    [[' \n'], 'empty_body', /empty/],
    [['{"c": [1, NaN]}'], 'invalid_number', /c\[1\] is NaN/],
    [['{"D": [[1e999]]}'], 'invalid_number', /D\[0\]\[0\] is Infinity/],
    [['{"c": [1], "__proto__": {"lower": 0}}'], 'unknown_field', /__proto__/],
    [['problem.json'], 'invalid_json', /@FILE/],
    [['examples/least-squares.json'], 'invalid_json', /@FILE/],
    [['minimize.lp'], 'invalid_json', /@FILE/],
    [['hello', { contentType: 'text/x-lp' }], 'invalid_lp', /line 1/],
    [['hello', { contentType: 'text/x-mps; charset=utf-8' }], 'invalid_mps', /line 1/],
    [[MPS_TEXT.replaceAll('\n', '')], 'invalid_mps', /curl -d strips the newlines.*--data-binary/],
    [[gzipSync(JSON_TEXT).subarray(0, 30)], 'invalid_encoding', /gzip/],
    [[Buffer.from([0xff, 0xfe, 0x7b])], 'invalid_encoding', /UTF-16.*--data-binary/],
    [[Buffer.from([0x7b, 0, 0, 0, 0x7d, 0, 0, 0])], 'unsupported_encoding', /UTF-32/],
    [['PK\x03\x04'], 'unsupported_encoding', /zip/],
    [[JSON_TEXT, { contentEncoding: 'lzma' }], 'unsupported_encoding', /lzma/],
    [[JSON_TEXT, { maxBytes: 10 }], 'body_limit', /MAX_BODY_BYTES/],
    [[gzipSync(Buffer.alloc(1e6, ' ')), { maxBytes: 1e5 }], 'body_limit', /decompressed/],
    [[form.slice(0, -20), formOptions], 'invalid_multipart', /cut off/],
    [[form, { contentType: 'multipart/form-data' }], 'invalid_multipart', /no boundary/],
    [
      await upload([
        ['a', new Blob(['{}'])],
        ['b', new Blob(['{}'])],
      ]),
      'invalid_multipart',
      /2 files/,
    ],
  ];
  for (const [body, code, message] of cases)
    t.match(
      refusal(() => readBody(...body)),
      { code, message },
    );
});
