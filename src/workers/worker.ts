// What runs in each of the pool's threads.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parentPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { Progress } from '../../schemas/progress.js';
import { memory } from '../linalg/wasm.js';
import { hasTrapped, runJob, type Extent, type JobLimits } from './job.js';
import type { Notice, Task } from './pool.js';

/** A heap that a job has left larger than this is collected at once. */
const KEPT_HEAP_BYTES = 96 * 2 ** 20;
const NO_BYTES = new Uint8Array();

const limits = Piscina.workerData as JobLimits;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

/** The arena moves to a new memory when it lets a large one go. */
const knownMemories = new WeakSet([memory]);

export function ping(): void {}

export default function work(task: Task): unknown {
  const result = outcomeOf(task);
  task.job.body = NO_BYTES;
  giveBackMemory();
  return result;
}

function outcomeOf({ id, job }: Task): unknown {
  const onExtent = (extent: Extent) => parentPort?.postMessage({ id, ...extent } satisfies Notice);
  const onProgress = (progress: Progress) => parentPort?.postMessage({ id, progress } satisfies Notice);
  const outcome = runJob(job, limits, { onExtent, onProgress: job.isWatched ? onProgress : undefined });
  // This ends the thread only, and the pool starts another.
  if (hasTrapped(outcome)) process.exit(1);
  if (outcome.kind !== 'answer' || typeof outcome.json === 'string') return outcome;
  // Moved, so that the main thread neither copies nor encodes it.
  return Piscina.move({
    [Piscina.transferableSymbol]: outcome.json.map(({ buffer }) => buffer),
    [Piscina.valueSymbol]: outcome,
  } as never);
}

/** V8 does not count the arena's memory, so left to itself it would be in no hurry to free it. */
function giveBackMemory(): void {
  const { total_heap_size, external_memory } = getHeapStatistics();
  if (knownMemories.has(memory) && total_heap_size + external_memory <= KEPT_HEAP_BYTES) return;
  knownMemories.add(memory);
  // The second collection waits for the first one's buffers to be freed, and returns the emptied pages.
  collectGarbage();
  collectGarbage();
}
