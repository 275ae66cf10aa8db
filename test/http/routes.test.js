import { gzipSync } from 'node:zlib';
import t from 'tap';
import { generate } from '../../bench/support/families.js';
import { head, padded, startApp } from '../support/app.js';
import { SMALL, until } from '../support/service.js';
import { verify } from '../support/verify.js';

const app = await startApp(t);
const { answer: document } = await app.get('/openapi.json');

t.test('a body of any type, or of none, is solved', async (t) => {
  for (const type of [
    'application/json',
    'application/x-www-form-urlencoded',
    'text/plain',
    'json',
    undefined,
  ]) {
    const reply = await app.post('/solve', SMALL, { headers: type && { 'content-type': type } });
    t.match(reply, { status: 200, headers: { 'content-type': /^application\/json/ } }, String(type));
    verify(SMALL, reply.answer, { status: 'optimal' });
  }
});

t.test('the encoding, a form and the query string reach the reader', async (t) => {
  const zipped = gzipSync(padded(1e6));
  const inflated = await app.post('/solve', zipped, { headers: { 'content-encoding': 'gzip' } });
  t.equal(inflated.answer.status, 'optimal');
  const body = new FormData();
  body.set('file', new Blob([JSON.stringify(SMALL)]), 'problem.json');
  const answer = await (await fetch(`${app.url}/solve?method=faces&trace`, { method: 'POST', body })).json();
  t.match(answer, { status: 'optimal', trace: Array, diagnostics: { method: 'faces' } });
});

t.test('a tiny body gets the same answer on the main thread as in a worker', async (t) => {
  const timeless = ({ answer }) => ({ ...answer, diagnostics: { ...answer.diagnostics, timeMs: 0 } });
  for (let seed = 1; seed <= 30; seed++) {
    const options = seed % 2 ? {} : { timeLimitMs: 30_000 };
    const text = JSON.stringify({ ...generate('polytope', 8, seed), options });
    const [tiny, pooled] = await Promise.all(
      [text, text.padEnd(20_000)].map((body) => app.post('/solve', body)),
    );
    t.strictSame(timeless(tiny), timeless(pooled));
  }
});

t.test('a chunked body and a long answer cross intact', async (t) => {
  const n = 4000;
  const indices = Array.from({ length: n }, (_, j) => j);
  const problem = {
    D: { shape: [n, n], rows: indices, cols: indices, values: indices.map(() => 3) },
    c: indices.map((j) => -1 - j),
    names: { variables: indices.map((j) => `доля ${j}`) },
  };
  const { answer, headers } = await app.post('/solve', problem, {
    headers: { 'transfer-encoding': 'chunked' },
  });
  t.match(headers, { 'content-type': /json/, 'content-length': /\d/, 'x-request-id': String });
  t.equal(answer.status, 'optimal');
  t.ok(answer.x.every((value, j) => Math.abs(value - (1 + j) / 3) < 1e-9));
  t.strictSame(answer.names.variables, problem.names.variables);
});

t.test('every error has one shape', async (t) => {
  const error = (status, fields) => ({
    status,
    answer: { error: { code: String, message: String, ...fields } },
  });
  t.match(await app.post('/solve', { ...SMALL, lb: 0 }), error(400, { path: '/lb', message: /lower/ }));
  t.match(await app.post('/solve', ''), error(400));
  t.match(await app.post('/solver', SMALL), error(404, { message: /\/solve/ }));
  t.match(await app.get('/solve'), { ...error(405), headers: { allow: 'POST' } });
  t.match(await app.get('/solve', { method: 'PUT', body: '{' }), error(405));
  for (const path of ['/health', '/ready?x', '/metrics', '/', '/playground/main.js'])
    t.match(await app.post(path, SMALL), { ...error(405), headers: { allow: 'GET, HEAD' } }, path);
  t.match(await app.post('/solve', SMALL, { headers: { 'content-encoding': 'lzma' } }), {
    ...error(415, { code: 'unsupported_encoding' }),
    headers: { 'accept-encoding': /gzip/ },
  });
  t.match(await app.get('/%zz'), error(400));
  t.match(await app.get('/playground/absent.js'), error(404));
  t.match(await app.get('/playground/..%2fcli%2fmain.js'), error(/^40\d$/));
});

t.test('a client that waits for 100 Continue is asked only for a body that is wanted', async (t) => {
  const guarded = await startApp(t, { API_KEYS: 'secret', MAX_BODY_BYTES: 1000 });
  const ask = async (length, key) => {
    const more = `Expect: 100-continue\r\nAuthorization: Bearer ${key}\r\nHost`;
    const client = guarded.connect(head(length).replace('Host', more));
    t.teardown(() => client.socket.destroy());
    await until(client.received);
    return client;
  };
  t.match((await ask(1000, 'wrong')).received(), /^HTTP\/1.1 401/);
  t.match((await ask(1001, 'secret')).received(), /^HTTP\/1.1 413/);
  const { socket, received } = await ask(1000, 'secret');
  t.equal(received(), 'HTTP/1.1 100 Continue\r\n\r\n');
  socket.write(padded(1000));
  await until(() => received().includes('"optimal"'));
});

t.test("a time limit above the host's draws a warning", async (t) => {
  const codesOf = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);
  const warned = async (path, body) => {
    const { answer } = await app.post(path, body);
    return (answer.results ?? [answer]).map((each) => codesOf(each).includes('time_limit_capped'));
  };
  for (const body of [SMALL, padded(20_000)]) {
    t.same(await warned('/solve?timeLimitMs=60001', body), [true]);
    t.same(await warned('/solve?timeLimitMs=60000', body), [false]);
  }
  const options = { timeLimitMs: [1e6] };
  t.same(await warned('/check-nondegeneracy', { ...SMALL, options }), [true]);
  t.same(await warned('/solve-path', { ...SMALL, options, direction: {}, range: [0, 1] }), [true]);
  t.same(await warned('/solve-batch', { ...SMALL, cases: [{}, { options }] }), [false, true]);
});

t.test('each request has an id and one log line', async (t) => {
  const linesOf = async ({ headers }) => {
    const own = () => app.lines.filter(({ reqId }) => reqId === headers['x-request-id']);
    await until(() => own().length);
    return own();
  };
  const named = await app.post('/solve', SMALL, { headers: { 'x-request-id': 'order-66' } });
  t.match(await linesOf(named), {
    length: 1,
    0: { reqId: 'order-66', method: 'POST', route: '/solve', status: 200, outcome: 'optimal', ms: Number },
  });
  const unusable = await app.get('/health', { headers: { 'x-request-id': '"}, <b>' } });
  t.match(await linesOf(unusable), { length: 1, 0: { reqId: /^[\da-f]+-\d+$/ } });
});

t.test('metrics count latency, outcomes and iterations', async (t) => {
  const read = () =>
    Promise.all(
      [
        'facewalk_request_duration_seconds_count{route="/solve",code="200"}',
        'facewalk_outcomes_total{route="/solve",outcome="infeasible"}',
        'facewalk_iterations_sum{route="/solve"}',
      ].map(app.metric),
    );
  const before = await read();
  const { answer } = await app.post('/solve', { ...SMALL, upper: 0 });
  const growth = (await read()).map((value, k) => value - before[k]);
  t.same(growth, [1, 1, answer.diagnostics.iterations]);
});

t.test('an example is served as each kind of upload that the document lists', async (t) => {
  for (const [path, { post }] of Object.entries(document.paths).filter(([, { post }]) => post)) {
    const { content } = post.requestBody;
    const file = new Blob([gzipSync(JSON.stringify(content['application/json'].examples.basic.value))]);
    const { required, properties } = content['multipart/form-data'].schema;
    const form = new FormData();
    form.set(required[0], file);
    form.set('timeLimitMs', 1000);
    t.ok(properties.timeLimitMs && content['application/octet-stream']);
    for (const body of [form, file])
      t.equal((await fetch(app.url + path, { method: 'POST', body })).status, 200, path);
  }
});

t.test('the pages use local assets only', async (t) => {
  for (const page of ['/', '/docs']) {
    const { text } = await app.get(page);
    const links = [...text.matchAll(/<(?:script|link)[^>]* (?:src|href)="(?!data:)([^"]+)"/g)];
    t.ok(links.length > 0, page);
    for (const [, link] of links) {
      const { origin, pathname } = new URL(link, app.url + page);
      t.same([origin, (await app.get(pathname)).status], [app.url, 200], link);
    }
  }
  t.match((await app.get('/')).headers['content-security-policy'], "default-src 'self'");
});
