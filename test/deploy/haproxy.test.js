import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import t from 'tap';
import { parse } from 'yaml';
import { ADDRESSES, killOneOfThree, startProxy } from '../support/replicas.js';
import { freePort, ROOT, SMALL, until } from '../support/service.js';
import { needs } from '../support/tools.js';

t.test('no request is lost when one of three replicas is killed', needs('haproxy'), async (t) => {
  const { lost, solved, proxy, replicas } = await killOneOfThree(t, 300);
  t.same(lost, []);
  t.ok(Math.min(...solved) > 0, 'each replica had a share');

  for (const { child } of replicas) child.kill('SIGKILL');
  const reply = await until(() => proxy.post('/solve', SMALL));
  t.match(reply, { status: 503, headers: { 'retry-after': '1' }, answer: { error: { code: 'no_replica' } } });
});

/** HAProxy before three servers that pass each POST to `onPost`, once all three are in use. */
async function proxyTo(t, onPost) {
  const port = await freePort();
  const seen = new Set();
  for (const address of ADDRESSES) {
    const server = http.createServer((request, response) => {
      if (request.method === 'POST') return onPost(server, response);
      if (request.url === '/seen') seen.add(address);
      response.end();
    });
    await once(server.listen(port, address), 'listening');
    t.teardown(() => server.close().closeAllConnections());
  }
  const proxy = await startProxy(t, port);
  await until(async () => (await proxy.get('/seen')) && seen.size === ADDRESSES.length);
  return proxy;
}

t.test('a request that kills replicas is not sent to all of them', needs('haproxy'), async (t) => {
  let killed = 0;
  const proxy = await proxyTo(t, (server) => {
    killed++;
    server.close().closeAllConnections();
  });
  const reply = await proxy.post('/solve', SMALL, { agent: false });
  t.match(reply, { status: 502, answer: { error: { code: 'replica_lost' } } });
  t.equal(killed, 2);
  t.equal(await until(async () => (await proxy.get('/seen')).status === 200), true, 'the third serves on');
});

t.test("the compose file's stop signal lets HAProxy finish an answer", needs('haproxy'), async (t) => {
  const { stop_signal } = parse(readFileSync(`${ROOT}/docker-compose.yml`, 'utf8')).services.haproxy;
  let finish;
  const proxy = await proxyTo(t, (_server, response) => (finish = () => response.end('done')));
  const reply = proxy.post('/solve', SMALL, { agent: false });
  await until(() => finish);
  proxy.child.kill(stop_signal);
  await until(() =>
    proxy.get('/seen', { agent: false }).then(
      () => false,
      () => true,
    ),
  );
  finish();
  t.equal((await reply).text, 'done');
});
