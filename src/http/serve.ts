import { setFlagsFromString } from 'node:v8';
import closeWithGrace from 'close-with-grace';
import { pino, stdTimeFunctions } from 'pino';
import { buildService } from './app.js';
import { SettingError, type Settings } from './settings.js';

const LISTEN_FAILURES: Record<string, string> = {
  EADDRINUSE: 'is in use. Set PORT to another.',
  EACCES: 'needs privileges. Set PORT to 1024 or more.',
  EADDRNOTAVAIL: "is not this machine's. Set HOST to one of its addresses.",
  ENOTFOUND: "cannot be found. Set HOST to one of this machine's addresses.",
  EAI_AGAIN: "cannot be found. Set HOST to one of this machine's addresses.",
};

/** An error's message and stack could hold problem data, so only its class and code are logged. */
const errorFields = ({ name, code }: NodeJS.ErrnoException) => ({ type: name, code });

/** Resolves once the service listens. It then runs until a signal ends the process. */
export async function serve(settings: Settings, workerUrl?: URL): Promise<void> {
  const { host, port, workers, limits } = settings;
  // On a large machine V8 lets each thread's heap reach four times its live size between collections.
  setFlagsFromString('--heap-growing-percent=50');
  const log = pino({
    level: settings.logLevel,
    timestamp: stdTimeFunctions.isoTime,
    serializers: { err: errorFields },
  });
  const service = await buildService(settings, log, workerUrl);
  try {
    await service.app.listen({ host, port });
  } catch (error) {
    await service.app.close();
    const failure = LISTEN_FAILURES[(error as NodeJS.ErrnoException).code ?? ''];
    throw failure === undefined ? error : new SettingError(`The address ${host}:${port} ${failure}`);
  }
  // No deadline is needed: every upload and job that was accepted has its own. A second signal exits at once.
  closeWithGrace({ delay: false, logger: log }, async ({ signal, err }) => {
    log[err === undefined ? 'info' : 'fatal']({ signal, err }, 'stopping');
    await service.stop();
  });
  log.info({ workers, ...limits, keys: settings.apiKeys.length }, 'ready');
}
