// The built service as a child process, and a client for it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = fileURLToPath(import.meta.resolve('#src/cli/main.js'));

/** The optimum is x = (0.5, 0.5), with objective 1.25. */
export const SMALL = JSON.parse('{"D": [[1, 0], [0, 1]], "c": [1, 1], "A": [[1, 1]], "b": [1]}');

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Resolves to the first truthy value of `look`, which is tried again after a falsy one or an error. */
export async function until(look, limitMs = 60_000) {
  const endsAt = Date.now() + limitMs;
  let cause;
  while (Date.now() < endsAt) {
    try {
      const value = await look();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${look}`, { cause });
}

/** One exchange. `answer` is the parsed reply, where that is JSON. */
export async function send(url, { method = 'GET', body, ...options } = {}) {
  const request = http.request(url, { method, ...options });
  // The server may answer, and close, before a refused body has all been written.
  const [response] = await once(request.on('error', () => {}).end(body), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  const { statusCode: status, headers } = response;
  return {
    status,
    headers,
    text,
    answer: /json/.test(headers['content-type']) ? JSON.parse(text) : undefined,
  };
}

export function clientOf(url, defaults = {}) {
  const get = (path, options) => send(url + path, { ...defaults, ...options });
  return {
    url,
    get,
    /** A body that is neither text nor bytes is sent as JSON. */
    post(path, body, options) {
      const raw = typeof body === 'string' || body instanceof Uint8Array;
      return get(path, { method: 'POST', body: raw ? body : JSON.stringify(body), ...options });
    },
    /** How many workers have been replaced, for any reason. */
    async workersLost() {
      const counts = (await get('/metrics')).text.matchAll(/^facewalk_workers_replaced_total\S* (\d+)/gm);
      return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
    },
    /** The value of one series, named as the scrape writes it. */
    async metric(series) {
      const lines = (await get('/metrics')).text.split('\n');
      return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length) ?? 0);
    },
  };
}

/**
 * Starts a program that serves at `url`, and waits until it is ready. `t` is anything with tap's `teardown`.
 * No setting is inherited from the caller's environment.
 */
export async function startProgram(t, [program, ...words], url, { env, cwd } = {}) {
  const child = spawn(program, words, { cwd, env: { PATH: process.env.PATH, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const exited = once(child, 'close').then(([code, signal]) => code ?? signal);
  t.teardown(() => child.kill('SIGKILL') && exited);
  const client = clientOf(url);
  const ended = () => child.exitCode !== null || child.signalCode !== null;
  await until(async () => ended() || (await client.get('/ready')).status === 200);
  if (ended()) throw new Error(`${program} exited with ${await exited}: ${output}`);
  return { ...client, child, exited, output: () => output };
}

/** `facewalk serve` on a free port, with one worker unless `env` says otherwise. */
export async function startService(t, env = {}, command = [process.execPath, COMMAND, 'serve']) {
  const settings = { HOST: '127.0.0.1', PORT: await freePort(), WORKERS: 1, ...env };
  return startProgram(t, command, `http://${settings.HOST}:${settings.PORT}`, { env: settings });
}

/** Runs the facewalk command to its end. */
export const runCommand = (words, { env = {}, input } = {}) =>
  spawnSync(process.execPath, [COMMAND, ...words], { env, input, encoding: 'utf8', timeout: 60_000 });
