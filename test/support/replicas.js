// Three replicas on loopback, behind HAProxy with the configuration that is shipped.
import dgram from 'node:dgram';
import { once } from 'node:events';
import { generate } from '../../bench/support/families.js';
import { drive } from '../../bench/support/traffic.js';
import { times } from './random.js';
import { freePort, ROOT, startProgram, startService, until } from './service.js';
import { findTool } from './tools.js';
import { verifierOf } from './verify.js';

export const ADDRESSES = ['127.0.0.2', '127.0.0.3', '127.0.0.4'];

/** Stands in for Docker's DNS: whatever the question, the answer is the replicas' A records (RFC 1035). */
async function startNameServer(t) {
  const server = dgram.createSocket('udp4');
  server.on('message', (query, { port, address }) => {
    const question = query.subarray(12, query.indexOf(0, 12) + 5);
    const header = [query[0], query[1], 0x81, 0x80, 0, 1, 0, ADDRESSES.length, 0, 0, 0, 0];
    const record = (ip) => [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, ...ip.split('.').map(Number)];
    server.send(Buffer.from([...header, ...question, ...ADDRESSES.flatMap(record)]), port, address);
  });
  await once(server.bind(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** HAProxy, in front of whatever listens on PORT at each of the ADDRESSES. */
export async function startProxy(t, PORT) {
  const env = {
    FACEWALK_LISTEN: `127.0.0.1:${await freePort()}`,
    FACEWALK_DNS: await startNameServer(t),
    FACEWALK_REPLICAS: `facewalk:${PORT}`,
  };
  const command = [findTool('haproxy'), '-db', '-f', `${ROOT}/deploy/haproxy.cfg`];
  return startProgram(t, command, `http://${env.FACEWALK_LISTEN}`, { env });
}

async function startReplicas(t) {
  const PORT = await freePort();
  const replicas = await Promise.all(ADDRESSES.map((HOST) => startService(t, { HOST, PORT })));
  const proxy = await startProxy(t, PORT);
  await until(async () => {
    await proxy.get('/openapi.json');
    return replicas.every(({ output }) => output().includes('/openapi.json'));
  });
  return { proxy, replicas };
}

/** How many problems a replica's log shows it to have solved. */
const solvedBy = ({ output }) => output().split('"outcome":"optimal"').length - 1;

/** Sends `count` requests of up to 850 kB, which the client never repeats, and kills a replica halfway. */
export async function killOneOfThree(t, count) {
  const { proxy, replicas } = await startReplicas(t);
  const requests = [...times(9, (k) => generate('polytope', 10 + 5 * k)), generate('portfolio', 200)];
  const bodies = requests.map((request) => Buffer.from(JSON.stringify(request)));
  const verifiers = requests.map(verifierOf);
  const lost = [];
  async function exchange(client, k) {
    if (k === count >> 1) replicas[0].child.kill('SIGKILL');
    try {
      const { answer } = await client.post('/solve', bodies[k % bodies.length]);
      verifiers[k % bodies.length](answer, { status: 'optimal' });
    } catch (error) {
      lost.push(`request ${k}: ${error.message}`);
    }
  }
  await drive(proxy.url, 24, (k) => k < count, exchange);
  return { lost, solved: replicas.map(solvedBy), proxy, replicas };
}
