// Who may call: origins, keys and rates. Each is off, and costs nothing, until its setting is given.
import bearerAuth from '@fastify/bearer-auth';
import cors from '@fastify/cors';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { refuse, UNAUTHORIZED } from './errors.js';
import type { Settings } from './settings.js';

export async function allowOrigins(app: FastifyInstance, { corsOrigins }: Settings): Promise<void> {
  if (corsOrigins.length === 0) return;
  await app.register(cors, {
    origin: corsOrigins.includes('*') ? '*' : corsOrigins,
    methods: ['GET', 'POST'],
    exposedHeaders: ['retry-after', 'x-request-id'],
    maxAge: 600,
    // A strict preflight would answer a bare OPTIONS in plain text, unlike every other error.
    strictPreflight: false,
  });
}

/** Guards every route in `scope`. The plugin compares keys in constant time. */
export async function requireKey(scope: FastifyInstance, { apiKeys }: Settings): Promise<void> {
  if (apiKeys.length === 0) return;
  // "rfc6749" reads the word Bearer in any case, as HTTP has it.
  await scope.register(bearerAuth, { keys: apiKeys, addHook: false, specCompliance: 'rfc6749' });
  scope.addHook('onRequest', (request, reply, done) => {
    scope.verifyBearerAuth!(request, reply, (error) =>
      error ? refuse(request, reply, UNAUTHORIZED) : done(),
    );
  });
}

/** Gives each key, or each address where there are no keys, one allowance over all the routes in `scope`. */
export async function limitRate(scope: FastifyInstance, settings: Settings): Promise<void> {
  if (settings.rateLimit === undefined) return;
  const keyOf = ({ headers }: FastifyRequest) => headers.authorization!.slice('Bearer '.length).trim();
  await scope.register(rateLimit, {
    ...settings.rateLimit,
    keyGenerator: settings.apiKeys.length > 0 ? keyOf : ({ ip }) => normalizeIP(ip ?? ''),
    errorResponseBuilder: (_request, { after, statusCode }) =>
      Object.assign(new Error(`Past the rate limit (RATE_LIMIT). Try again in ${after}.`), { statusCode }),
  });
}
