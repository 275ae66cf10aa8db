// What the process may use of the machine, which inside a container is less than the machine has.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';

export interface Resources {
  cpus: number;
  memoryMb: number;
}

export function availableResources(): Resources {
  // With no limit, this is 0, undefined or about 2⁶⁴, depending on the version of Node.
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return { cpus: Math.min(availableParallelism(), cpuQuota()), memoryMb: memory / 2 ** 20 };
}

/** The tightest CPU quota, in cores, on this process's control group and those above it. */
export function cpuQuota(root = '/'): number {
  let quota = Infinity;
  for (const line of read(root, 'proc/self/cgroup').split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    const version2 = controllers === '';
    if (!version2 && !controllers?.split(',').includes('cpu')) continue;
    const mount = join(root, 'sys/fs/cgroup', version2 ? '' : 'cpu');
    const names = group.split('/');
    for (let depth = 1; depth <= names.length; depth++) {
      quota = Math.min(quota, quotaIn(join(mount, ...names.slice(0, depth)), version2));
    }
  }
  return quota;
}

function quotaIn(folder: string, version2: boolean): number {
  const [allowed, period] = version2
    ? read(folder, 'cpu.max').split(' ')
    : [read(folder, 'cpu.cfs_quota_us'), read(folder, 'cpu.cfs_period_us')];
  // No quota is written "max" in version 2 and -1 in version 1.
  const cores = Number(allowed) / Number(period);
  return cores > 0 ? cores : Infinity;
}

function read(folder: string, name: string): string {
  try {
    return readFileSync(join(folder, name), 'utf8');
  } catch {
    return '';
  }
}
