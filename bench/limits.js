// For each kind of large body, the most that a service takes at a memory limit, and its peak resident memory.
// usage: node bench/limits.js [MAX_MEMORY_MB] [KIND]     (Linux)
import { readFileSync } from 'node:fs';
import { LARGE_BODIES } from '../test/support/large-bodies.js';
import { startService } from '../test/support/service.js';
import { report, withTeardown } from './support/traffic.js';

const HALVINGS = 5;
const MAX_MEMORY_MB = Number(process.argv[2] ?? 208);
const only = process.argv[3] ?? '';

async function measure(t, { most, make, path, headers }) {
  const service = await startService(t, { MAX_MEMORY_MB, MAX_TIME_MS: 2000, LOG_LEVEL: 'silent' });
  const takes = async (count) => (await service.post(path, make(count), { headers })).status === 200;
  let [taken, refused] = [most, most];
  while (taken >= 1 && !(await takes(taken))) [taken, refused] = [Math.floor(taken / 4), taken];
  for (let k = 0; k < HALVINGS && refused > taken + 1; k++) {
    const middle = Math.ceil(Math.sqrt(taken * refused));
    if (await takes(middle)) taken = middle;
    else refused = middle;
  }
  const peakKb = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.child.pid}/status`, 'utf8'))[1];
  return {
    taken,
    of: most,
    'peak MB': Math.round(peakKb / 1024),
    'workers lost': await service.workersLost(),
  };
}

const table = {};
for (const [name, kind] of Object.entries(LARGE_BODIES)) {
  if (name.includes(only)) table[name] = await withTeardown((t) => measure(t, kind));
}
console.table(table);
const rows = Object.values(table);
const allowedMb = 128 + 32 + 2 * MAX_MEMORY_MB;
const peakMb = Math.max(...rows.map((row) => row['peak MB']));
const lost = rows.reduce((sum, row) => sum + row['workers lost'], 0);
report(`${lost} workers lost (target: none)`, lost === 0);
report(`${peakMb} MB at the peak (target: the ${allowedMb} that sizing allows)`, peakMb <= allowedMb);
