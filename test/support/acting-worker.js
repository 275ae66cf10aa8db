// The real worker, which also misbehaves when a request's query has `act`.
import work from '#src/workers/worker.js';
import './bad-pointer.js';

export { ping } from '#src/workers/worker.js';

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const ACTS = {
  nap: () => block(1000),
  stick: () => block(Infinity),
  spin() {
    for (;;);
  },
  exit: () => process.exit(1),
  raise(task) {
    throw new TypeError(`Cannot handle ${Buffer.from(task.job.body)}`);
  },
  hoard() {
    for (const kept = []; ;) kept.push(new Array(10_000).fill(0.5));
  },
};

export default function act(task) {
  const { act: name, ...query } = task.job.query ?? {};
  const result = work({ ...task, job: { ...task.job, query } });
  ACTS[name]?.(task);
  return result;
}
