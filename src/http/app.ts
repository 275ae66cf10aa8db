// The service, apart from listening and signals.
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { Pool } from '../workers/pool.js';
import { allowOrigins, limitRate, requireKey } from './access.js';
import { holdContinue } from './connection.js';
import { refusalOfError, refuse } from './errors.js';
import { Intake } from './intake.js';
import { Metrics } from './metrics.js';
import { refuseUnrouted } from './not-found.js';
import { Observer } from './observe.js';
import { addProbes, playground } from './open-routes.js';
import { addDocs } from './openapi.js';
import { Outbox } from './outbox.js';
import type { Settings } from './settings.js';
import { addWorkRoutes } from './work-routes.js';

const HEADERS_TIMEOUT_MS = 10_000;
/** How often Node looks for requests that are past their time to arrive. */
const TIMEOUT_CHECK_MS = 500;

export interface Service {
  app: FastifyInstance;
  /** Serves /metrics alone, and needs no key, if METRICS_PORT is set. */
  metricsApp?: FastifyInstance;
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
  const outbox = new Outbox(settings);
  metrics.watch('facewalk_unread_bytes', 'Bytes of answers that wait to be read.', () => outbox.bytes);
  metrics.watch('facewalk_queue_depth', 'Requests that wait for a worker.', () => pool.waitingCount);
  metrics.watch('facewalk_queue_bytes', 'Bytes of bodies that arrive or wait.', () => intake.queuedBytes);
  metrics.watch('facewalk_workers_busy', 'Workers that have a job.', () => pool.busyCount);
  metrics.watch('facewalk_workers', 'Workers in the pool.', () => settings.workers);

  const observer = new Observer(log, metrics);
  const app = createServer(settings, log, observer);
  const metricsApp = settings.metricsPort === undefined ? undefined : createServer(settings, log, observer);
  if (metricsApp !== undefined) addMetrics(metricsApp, metrics);
  app.addHook('onReady', () => pool.start());
  app.addHook('onClose', () => Promise.all([pool.close(), metricsApp?.close()]));
  await allowOrigins(app, settings);
  await addDocs(app, settings);
  await app.register(playground);
  addProbes(app, intake);
  await app.register(async (guarded) => {
    await requireKey(guarded, settings);
    await limitRate(guarded, settings);
    addWorkRoutes(guarded, pool, intake, outbox, settings);
    addMetrics(guarded, metrics);
  });

  return {
    app,
    metricsApp,
    async stop() {
      await intake.drain();
      await app.close();
    },
  };
}

function addMetrics(scope: FastifyInstance, { registry }: Metrics): void {
  scope.get('/metrics', { config: { rateLimit: false } }, (_request, reply) => {
    reply.type(registry.contentType);
    return registry.metrics();
  });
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
  holdContinue(app.server);
  observer.attach(app);
  app.setErrorHandler((error: Error, request, reply) => refuse(request, reply, refusalOfError(error)));
  app.setNotFoundHandler(refuseUnrouted);
  return app;
}
