// The service inside the test's own process, with workers that can be told to misbehave.
import { once } from 'node:events';
import net from 'node:net';
import { pino } from 'pino';
import { buildService } from '#src/http/app.js';
import { readSettings } from '#src/http/settings.js';
import { clientOf, SMALL, until } from './service.js';

export const ACTING_WORKER = new URL('acting-worker.js', import.meta.url);

export async function startApp(t, env = {}) {
  const variables = Object.entries({ WORKERS: 1, ...env }).map(([name, value]) => [name, String(value)]);
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const { app, stop } = await buildService(readSettings(Object.fromEntries(variables)), log, ACTING_WORKER);
  t.teardown(() => app.close());
  const client = clientOf(await app.listen({ host: '127.0.0.1', port: 0 }));
  const reaches = (series, value) => until(async () => (await client.metric(series)) === value);
  return {
    ...client,
    lines,
    stop,
    reaches,
    /** Sends a request that keeps a worker until the function returned hangs up. */
    occupy(body = SMALL, act = 'stick') {
      const controller = new AbortController();
      client.post(`/solve?act=${act}`, body, { signal: controller.signal }).catch(() => {});
      return () => controller.abort();
    },
    /** A bare connection on which `text` has been written. `closed` resolves to all that the server wrote. */
    connect(text) {
      const socket = net.connect(app.server.address().port, '127.0.0.1');
      let received = '';
      socket.on('data', (chunk) => (received += chunk)).write(text);
      return { socket, received: () => received, closed: once(socket, 'close').then(() => received) };
    },
  };
}

export const head = (length, path = '/solve') =>
  `POST ${path} HTTP/1.1\r\nHost: test\r\nContent-Length: ${length}\r\n\r\n`;

/** SMALL, padded with spaces to this many bytes. */
export const padded = (length) => JSON.stringify(SMALL).padEnd(length);
