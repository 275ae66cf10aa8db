import t from 'tap';
import { startApp } from '../support/app.js';
import { SMALL } from '../support/service.js';

const withKey = (key, more) => ({ headers: { authorization: `Bearer ${key}`, ...more } });

t.test('with keys', async (t) => {
  const origin = 'https://app.example.com';
  const env = { API_KEYS: 'first-key, second-key', RATE_LIMIT: '2/hour', CORS_ORIGINS: origin };
  const app = await startApp(t, env);

  t.test('only the probes and the static pages are open', async (t) => {
    for (const path of ['/health', '/ready', '/', '/docs', '/openapi.json']) {
      t.equal((await app.get(path)).status, 200, path);
    }
    const { answer: document } = await app.get('/openapi.json');
    t.same(document.security, [{ key: [] }]);
    const refused = {
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
      answer: { error: { code: 'unauthorized' } },
    };
    for (const [path, { post }] of Object.entries(document.paths)) {
      if (post) t.match(await app.post(path, SMALL), refused, path);
    }
    t.match(await app.get('/metrics'), refused);
    t.match(await app.post('/%73olve', SMALL), refused);
    for (const wrong of ['', 'first-ke', 'first-key2', 'first-key, second-key']) {
      t.match(await app.post('/solve', SMALL, withKey(wrong)), refused, `key "${wrong}"`);
    }
  });

  t.test('each key has its own rate, however its header is spelt', async (t) => {
    t.equal((await app.post('/solve', SMALL, withKey('first-key'))).answer.status, 'optimal');
    t.equal(
      (await app.post('/solve', SMALL, { headers: { authorization: 'bearer first-key' } })).status,
      200,
    );
    t.match(await app.post('/solve', SMALL, withKey('  first-key')), {
      status: 429,
      headers: { 'retry-after': /^\d+$/ },
      answer: { error: { code: 'rate_limit', message: /RATE_LIMIT/ } },
    });
    t.equal((await app.post('/solve', SMALL, withKey('second-key'))).status, 200);
    const metrics = await app.get('/metrics', withKey('first-key'));
    t.equal(metrics.status, 200, 'a scrape is not counted');
    t.notMatch(metrics.text + JSON.stringify(app.lines), /first-ke|second-key/);
  });

  t.test('a listed origin passes preflight without a key, and can read errors', async (t) => {
    const asking = {
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    t.match(await app.get('/solve', { method: 'OPTIONS', headers: { origin, ...asking } }), {
      status: 204,
      headers: { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization' },
    });
    t.match(await app.post('/solve', SMALL, { headers: { origin } }), {
      status: 401,
      headers: { 'access-control-allow-origin': origin, 'access-control-expose-headers': /retry-after/ },
    });
    const stranger = await app.get('/health', { headers: { origin: 'https://other.example.com' } });
    t.equal(stranger.headers['access-control-allow-origin'], undefined);
  });
});

t.test('without keys the rate is by address, which only a trusted proxy may state', async (t) => {
  const app = await startApp(t, { RATE_LIMIT: 1, TRUST_PROXY: '127.0.0.1' });
  const from = async (addresses) =>
    (await app.post('/solve', SMALL, { headers: { 'x-forwarded-for': addresses } })).status;
  t.equal(await from('192.0.2.1'), 200);
  t.equal(await from('192.0.2.2'), 200);
  t.equal(await from('192.0.2.3, 192.0.2.1'), 429);
});
