import t from 'tap';
import { killOneOfThree } from '../support/replicas.js';
import { SMALL, until } from '../support/service.js';
import { needs } from '../support/tools.js';

t.test('no request is lost when one of three replicas is killed', needs('haproxy'), async (t) => {
  const { lost, solved, proxy, replicas } = await killOneOfThree(t, 300);
  t.same(lost, []);
  t.ok(Math.min(...solved) > 0, 'each replica had a share');

  for (const { child } of replicas) child.kill('SIGKILL');
  const reply = await until(() => proxy.post('/solve', SMALL));
  t.match(reply, { status: 503, headers: { 'retry-after': '1' }, answer: { error: { code: 'no_replica' } } });
});
