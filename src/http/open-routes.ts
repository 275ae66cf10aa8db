// What is served without a key: the probes and the playground.
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { refuse } from './errors.js';
import type { Intake } from './intake.js';

const CONTENT_POLICY =
  "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; " +
  "frame-ancestors 'none'";

export function addProbes(app: FastifyInstance, intake: Intake): void {
  app.get('/health', () => ({ status: 'ok' }));
  app.get('/ready', (request, reply) => {
    const obstacle = intake.obstacle(1);
    if (obstacle === undefined) reply.send({ status: 'ready' });
    else refuse(request, reply, obstacle);
  });
}

export async function playground(scope: FastifyInstance): Promise<void> {
  scope.addHook('onRequest', (_request, reply, done) => {
    reply.headers({ 'content-security-policy': CONTENT_POLICY, 'x-content-type-options': 'nosniff' });
    done();
  });
  await scope.register(fastifyStatic, {
    root: fileURLToPath(new URL('../playground', import.meta.url)),
    prefix: '/playground/',
    index: false,
  });
  scope.get('/', (_request, reply) => reply.sendFile('index.html'));
}
