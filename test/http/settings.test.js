import { readFileSync } from 'node:fs';
import t from 'tap';
import { cpuQuota } from '#src/http/container.js';
import { readSettings, Variables } from '#src/http/settings.js';

const LARGE = { cpus: 8, memoryMb: 65_536 };

t.test('the defaults, which an empty variable also gets', async (t) => {
  t.strictSame(readSettings({ PORT: '', API_KEYS: ' ' }, LARGE), readSettings({}, LARGE));
  t.match(readSettings({}, LARGE), {
    port: 8080,
    host: '127.0.0.1',
    workers: 8,
    limits: { maxBodyBytes: 2 ** 26, maxTimeMs: 60_000, maxMemoryMb: 2048 },
  });
});

t.test('the defaults fit a small container', async (t) => {
  t.equal(readSettings({}, { ...LARGE, cpus: 0.25 }).workers, 1);
  const { workers, limits } = readSettings({}, { cpus: 2.5, memoryMb: 1024 });
  t.same([workers, limits.maxMemoryMb], [2, 208]);
});

t.test('a bad setting is named, and its value is not repeated', async (t) => {
  const bad = {
    PORT: ['http', '65536', '80.5', 'Infinity'],
    HOST: ['http://localhost'],
    METRICS_PORT: ['metrics'],
    WORKERS: ['-2', 'auto'],
    MAX_QUEUE: ['-1'],
    MAX_QUEUE_BYTES: ['1000'],
    MAX_BODY_BYTES: ['64MB'],
    MAX_TIME_MS: ['1e12', 'true'],
    MAX_MEMORY_MB: ['2G'],
    TRANSFER_TIMEOUT_MS: ['30s'],
    DRAIN_TIMEOUT_MS: ['30s'],
    API_KEYS: [',,', 'two words', 'secret,'],
    RATE_LIMIT: ['-5', '10/fortnight'],
    TRUST_PROXY: ['yes', '10.0.0.0/33', '10.0.0'],
    CORS_ORIGINS: ['app.test', 'https://app.test/', '*,https://app.test'],
    LOG_LEVEL: ['verbose'],
  };
  t.same(Object.keys(bad), Object.keys(Variables.properties));
  for (const [name, values] of Object.entries(bad)) {
    for (const value of values) {
      const expected = { name: 'SettingError', message: new RegExp(`^${name} must be`) };
      const error = t.throws(() => readSettings({ [name]: value }, LARGE), expected, `${name}=${value}`);
      t.notMatch(error.message, value);
    }
  }
});

t.test('the operations page lists every setting', async (t) => {
  const page = readFileSync(new URL('../../docs/operations.md', import.meta.url), 'utf8');
  for (const name of Object.keys(Variables.properties)) t.match(page, `| \`${name}\``, name);
});

t.test('the CPU quota is read from either version of control groups', async (t) => {
  const machine = (membership, cgroup) => ({
    proc: { self: { cgroup: membership } },
    sys: { fs: { cgroup } },
  });
  const version1 = (quota) => ({ cpu: { 'cpu.cfs_quota_us': quota, 'cpu.cfs_period_us': '100000\n' } });
  const root = t.testdir({
    container: machine('0::/\n', { 'cpu.max': '150000 100000\n' }),
    nested: machine('0::/pod/app\n', {
      pod: { 'cpu.max': '300000 100000\n', app: { 'cpu.max': 'max 100000\n' } },
    }),
    old: machine('3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n', version1('50000\n')),
    unlimited: machine('1:cpu:/\n0::/\n', version1('-1\n')),
    other: {},
  });
  const quotas = ['container', 'nested', 'old', 'unlimited', 'other'].map((name) =>
    cpuQuota(`${root}/${name}`),
  );
  t.same(quotas, [1.5, 3, 0.5, Infinity, Infinity]);
});
