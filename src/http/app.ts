// The service, apart from listening and signals.
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { OPERATIONS } from '../workers/operations.js';
import { Pool } from '../workers/pool.js';
import { allowOrigins, limitRate, requireKey } from './access.js';
import { refusalOfError, refuse, type Refusal } from './errors.js';
import { Intake } from './intake.js';
import { Metrics } from './metrics.js';
import { Observer } from './observe.js';
import { addProbes, playground } from './open-routes.js';
import { addDocs } from './openapi.js';
import type { Settings } from './settings.js';
import { addWorkRoutes } from './work-routes.js';

const HEADERS_TIMEOUT_MS = 10_000;
/** How often Node looks for requests that are past their time to arrive. */
const TIMEOUT_CHECK_MS = 500;

export interface Service {
  app: FastifyInstance;
  /** Turns /ready off, finishes the work that was accepted, and closes. */
  stop(): Promise<void>;
}

export async function buildService(
  settings: Settings,
  log: FastifyBaseLogger,
  workerUrl?: URL,
): Promise<Service> {
  const metrics = new Metrics();
  const pool = new Pool({
    ...settings,
    workerUrl,
    onWorkerLost: (reason) => metrics.workersLost.inc({ reason }),
  });
  const intake = new Intake(pool, settings);
  metrics.watch('facewalk_queue_depth', 'Requests that wait for a worker.', () => pool.waitingCount);
  metrics.watch('facewalk_queue_bytes', 'Bytes of bodies that arrive or wait.', () => intake.queuedBytes);
  metrics.watch('facewalk_workers_busy', 'Workers that have a job.', () => pool.busyCount);
  metrics.watch('facewalk_workers', 'Workers in the pool.', () => settings.workers);

  const app = createServer(settings, log, new Observer(log, metrics));
  app.addHook('onReady', () => pool.start());
  app.addHook('onClose', () => pool.close());
  await allowOrigins(app, settings);
  await addDocs(app, settings);
  await app.register(playground);
  addProbes(app, intake);
  await app.register(async (guarded) => {
    await requireKey(guarded, settings);
    await limitRate(guarded, settings);
    addWorkRoutes(guarded, pool, intake, settings);
    guarded.get('/metrics', { config: { rateLimit: false } }, (_request, reply) => {
      reply.type(metrics.registry.contentType);
      return metrics.registry.metrics();
    });
  });

  return {
    app,
    async stop() {
      await intake.drain();
      await app.close();
    },
  };
}

function createServer(settings: Settings, log: FastifyBaseLogger, observer: Observer): FastifyInstance {
  const { transferTimeoutMs, trustProxy } = settings;
  const app = Fastify({
    loggerInstance: log,
    // The observer writes each request's one line, with its id.
    logController: new LogController({ disableRequestLogging: true }),
    childLoggerFactory: (logger) => logger,
    genReqId: (request) => observer.idOf(request),
    trustProxy: trustProxy.length > 0 && trustProxy,
    requestTimeout: transferTimeoutMs,
    http: {
      headersTimeout: Math.min(HEADERS_TIMEOUT_MS, transferTimeoutMs),
      connectionsCheckingInterval: TIMEOUT_CHECK_MS,
    },
    // By the time the server closes, the intake has seen all accepted work answered.
    forceCloseConnections: true,
    return503OnClosing: false,
    clientErrorHandler: (error, socket) => observer.onClientError(error.code, socket, transferTimeoutMs),
    frameworkErrors(error, request, reply) {
      observer.follow(request, reply);
      refuse(request, reply, refusalOfError(error));
    },
  });
  // Fastify then leaves bodies alone, so that the intake gets their bytes whatever type they claim to be.
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']) {
    app.addHttpMethod(method, { hasBody: false, overrideExisting: true });
  }
  observer.attach(app);
  app.setErrorHandler((error: Error, request, reply) => refuse(request, reply, refusalOfError(error)));
  app.setNotFoundHandler((request, reply) => {
    const wrongMethod = WORK_ROUTES.includes(request.url.split('?')[0]);
    if (wrongMethod) reply.header('allow', 'POST');
    refuse(request, reply, wrongMethod ? WRONG_METHOD : NOT_FOUND);
  });
  return app;
}

const WORK_ROUTES = Object.values(OPERATIONS).map(({ route }) => route);

const NOT_FOUND: Refusal = {
  status: 404,
  code: 'not_found',
  message: `There is no such route. POST a problem to ${WORK_ROUTES.join(', ')}, or see /docs.`,
};

const WRONG_METHOD: Refusal = {
  status: 405,
  code: 'method_not_allowed',
  message: 'This route takes POST, with the problem as the body. See /docs.',
};
