import { isIP } from 'node:net';
import { Type, type Static, type TObject } from '@sinclair/typebox';
import { envSchema } from 'env-schema';
import { DEFAULT_LIMITS } from '../limits.js';
import type { JobLimits } from '../workers/job.js';
import { availableResources, type Resources } from './container.js';

const MIB = 2 ** 20;
const DAY_MS = 86_400_000;
export const MOST_BODY_BYTES = 1024 * MIB;
/** What the main thread and an idle worker take, set aside before memory is shared among solves. */
const MAIN_THREAD_MB = 128;
const IDLE_WORKER_MB = 32;
const LEAST_MEMORY_MB = 16;
const WINDOWS_MS = { second: 1000, minute: 60_000, hour: 3_600_000 };
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

// Each description completes the sentence "NAME must be …".
const whole = (minimum: number, maximum: number) =>
  Type.Optional(
    Type.Integer({ minimum, maximum, description: `a whole number from ${minimum} to ${maximum}` }),
  );
const text = (pattern: string, description: string) => Type.Optional(Type.String({ pattern, description }));
const listOf = (item: string) => `^${item}( *, *${item})*$`;

const LimitVariables = Type.Object({
  MAX_BODY_BYTES: whole(1, MOST_BODY_BYTES),
  MAX_TIME_MS: whole(1, DAY_MS),
  MAX_MEMORY_MB: whole(1, 2 ** 20),
});

export const Variables = Type.Object({
  PORT: whole(0, 65_535),
  HOST: text('^[\\w.:%-]+$', 'an IP address or a host name'),
  METRICS_PORT: whole(1, 65_535),
  WORKERS: whole(1, 1024),
  MAX_QUEUE: whole(0, 1_000_000),
  MAX_QUEUE_BYTES: whole(1, 2 ** 40),
  ...LimitVariables.properties,
  TRANSFER_TIMEOUT_MS: whole(1, DAY_MS),
  DRAIN_TIMEOUT_MS: whole(0, DAY_MS),
  API_KEYS: text(listOf('[!-+\\--~]+'), 'keys separated by commas, each of ASCII characters without spaces'),
  RATE_LIMIT: text(
    `^[1-9]\\d{0,8}(/(${Object.keys(WINDOWS_MS).join('|')}))?$`,
    'a number of requests a minute, or one such as 20/second or 5000/hour',
  ),
  TRUST_PROXY: text(listOf('[\\da-fA-F.:]+(/\\d+)?'), 'IP addresses or CIDR ranges, separated by commas'),
  CORS_ORIGINS: text(
    `^\\*$|${listOf('[a-z][a-z\\d+.-]*://[a-z\\d._:\\[\\]-]+')}`,
    '* or origins separated by commas, in lower case and with no path, such as https://app.example.com',
  ),
  LOG_LEVEL: text(`^(${LOG_LEVELS.join('|')})$`, `one of ${LOG_LEVELS.join(', ')}`),
});

type Environment = Record<string, string | undefined>;

export class SettingError extends Error {
  override readonly name = 'SettingError';
}

export interface Settings {
  port: number;
  host: string;
  metricsPort?: number;
  workers: number;
  maxQueue: number;
  maxQueueBytes: number;
  limits: JobLimits;
  transferTimeoutMs: number;
  drainTimeoutMs?: number;
  apiKeys: string[];
  rateLimit?: { max: number; timeWindow: number };
  trustProxy: string[];
  corsOrigins: string[];
  logLevel: string;
}

/** The service's settings. Throws a SettingError that names the first bad one. */
export function readSettings(environment: Environment, resources = availableResources()): Settings {
  const given = read(Variables, environment);
  // Rounded down: workers that overdraw a quota get the whole process paused, probes included.
  const workers = given.WORKERS ?? Math.max(1, Math.floor(resources.cpus));
  const maxBodyBytes = given.MAX_BODY_BYTES ?? 64 * MIB;
  const maxQueueBytes = given.MAX_QUEUE_BYTES ?? 4 * maxBodyBytes;
  if (maxQueueBytes < maxBodyBytes) {
    throw new SettingError(`MAX_QUEUE_BYTES must be at least MAX_BODY_BYTES, which is ${maxBodyBytes}.`);
  }
  const maxMemoryMb = given.MAX_MEMORY_MB ?? memoryShare(resources, workers);
  return {
    port: given.PORT ?? 8080,
    host: given.HOST ?? '127.0.0.1',
    metricsPort: given.METRICS_PORT,
    workers,
    maxQueue: given.MAX_QUEUE ?? 256,
    maxQueueBytes,
    limits: { maxBodyBytes, maxTimeMs: given.MAX_TIME_MS ?? DEFAULT_LIMITS.maxTimeMs, maxMemoryMb },
    transferTimeoutMs: given.TRANSFER_TIMEOUT_MS ?? 30_000,
    drainTimeoutMs: given.DRAIN_TIMEOUT_MS,
    apiKeys: split(given.API_KEYS),
    rateLimit: given.RATE_LIMIT === undefined ? undefined : rateOf(given.RATE_LIMIT),
    trustProxy: split(given.TRUST_PROXY).map(checkedRange),
    corsOrigins: split(given.CORS_ORIGINS),
    logLevel: given.LOG_LEVEL ?? 'info',
  };
}

/** The limits that the environment sets for one solve, with no regard to the server's other settings. */
export function readLimits(environment: Environment, defaults: JobLimits): JobLimits {
  const given = read(LimitVariables, environment);
  return {
    maxBodyBytes: given.MAX_BODY_BYTES ?? defaults.maxBodyBytes,
    maxTimeMs: given.MAX_TIME_MS ?? defaults.maxTimeMs,
    maxMemoryMb: given.MAX_MEMORY_MB ?? defaults.maxMemoryMb,
  };
}

/** Reads one variable at a time, to know which is at fault. No value is quoted, since one holds keys. */
function read<Schema extends TObject>(schema: Schema, environment: Environment): Static<Schema> {
  const given = {};
  for (const [name, rule] of Object.entries(schema.properties)) {
    const value = environment[name]?.trim();
    // Compose files and manifests pass an unset variable as an empty one.
    if (!value) continue;
    try {
      const one = Type.Object({ [name]: rule });
      Object.assign(given, envSchema({ schema: one, data: { [name]: value }, env: false }));
    } catch {
      throw new SettingError(`${name} must be ${rule.description}.`);
    }
    // Coercion lets "Infinity" through as an integer, unchecked.
    if (rule.type === 'integer' && !Number.isFinite(Number(value))) {
      throw new SettingError(`${name} must be ${rule.description}.`);
    }
  }
  return given;
}

/** Half of a worker's share is a request's to count against. The rest is for its body, and for garbage. */
function memoryShare({ memoryMb }: Resources, workers: number): number {
  const share = (memoryMb - MAIN_THREAD_MB) / workers - IDLE_WORKER_MB;
  return Math.max(LEAST_MEMORY_MB, Math.min(DEFAULT_LIMITS.maxMemoryMb, Math.floor(share / 2)));
}

const split = (list?: string): string[] => list?.split(',').map((item) => item.trim()) ?? [];

function rateOf(rate: string): Settings['rateLimit'] {
  const [max, unit = 'minute'] = rate.split('/');
  return { max: Number(max), timeWindow: WINDOWS_MS[unit as keyof typeof WINDOWS_MS] };
}

function checkedRange(range: string): string {
  const [address, bits = '1'] = range.split('/');
  const family = isIP(address);
  if (family !== 0 && Number(bits) >= 1 && Number(bits) <= (family === 4 ? 32 : 128)) return range;
  throw new SettingError(`TRUST_PROXY must be ${Variables.properties.TRUST_PROXY.description}.`);
}
