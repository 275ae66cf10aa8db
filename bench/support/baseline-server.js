// What one would write without facewalk: quadprog called from a Fastify handler.
import Fastify from 'fastify';
import { quadprog } from './peers.js';

const app = Fastify({ bodyLimit: 64 * 2 ** 20 });
app.get('/ready', () => ({ status: 'ready' }));
app.post('/solve', (request) => {
  const { load, run, read } = quadprog(request.body);
  const x = read(run(load()));
  return { status: x ? 'optimal' : 'failed', x };
});
await app.listen({ host: process.env.HOST, port: Number(process.env.PORT) });
