import { setFlagsFromString } from 'node:v8';
import closeWithGrace from 'close-with-grace';
import type { FastifyInstance } from 'fastify';
import { pino, stdTimeFunctions } from 'pino';
import { buildService } from './app.js';
import { SettingError, type Settings } from './settings.js';

/**
 * These come from the instruction that is running, so a listener in JavaScript never gets its turn and the
 * instruction fails again for ever. WebAssembly's bounds checks rely on Node's own handlers for them.
 */
const FAULT_SIGNALS: closeWithGrace.Signals[] = [
  'SIGSEGV',
  'SIGBUS',
  'SIGILL',
  'SIGFPE',
  'SIGTRAP',
  'SIGABRT',
];

/** Whatever the system says against an address is the settings' to mend. */
function listenFailure(code: string | undefined, portVariable: string): string {
  if (code === 'EADDRINUSE') return `is in use. Set ${portVariable} to another.`;
  if (code === 'EACCES') return `needs privileges. Set ${portVariable} to 1024 or more.`;
  return `cannot be listened on (${code}). Set HOST to one of this machine's addresses.`;
}

async function listen(app: FastifyInstance, host: string, port: number, portVariable: string): Promise<void> {
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    const address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
    throw new SettingError(`The address ${address} ${listenFailure(code, portVariable)}`);
  }
}

/** An error's message and stack could hold problem data, so only its class and code are logged. */
const errorFields = ({ name, code }: NodeJS.ErrnoException) => ({ type: name, code });

/** Resolves once the service listens. It then runs until a signal ends the process. */
export async function serve(settings: Settings, workerUrl?: URL): Promise<void> {
  const { host, port, metricsPort, workers, limits } = settings;
  // On a large machine V8 lets each thread's heap reach four times its live size between collections.
  setFlagsFromString('--heap-growing-percent=50');
  const log = pino({
    level: settings.logLevel,
    timestamp: stdTimeFunctions.isoTime,
    serializers: { err: errorFields },
  });
  const service = await buildService(settings, log, workerUrl);
  try {
    await listen(service.app, host, port, 'PORT');
    if (service.metricsApp) await listen(service.metricsApp, host, metricsPort!, 'METRICS_PORT');
  } catch (error) {
    await service.app.close();
    throw error;
  }
  // No deadline is needed: every upload and job that was accepted has its own. A second signal exits at once.
  closeWithGrace({ delay: false, logger: log, skip: FAULT_SIGNALS }, async ({ signal, err }) => {
    log[err === undefined ? 'info' : 'fatal']({ signal, err }, 'stopping');
    await service.stop();
  });
  log.info({ workers, ...limits, keys: settings.apiKeys.length }, 'ready');
}
