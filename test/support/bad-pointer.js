// Importing this makes the thread's solves give a kernel a bad pointer when they meet TRAPPING.
import { kernels } from '#src/linalg/wasm.js';
import { OPERATIONS } from '#src/workers/operations.js';

export const TRAPPING = { c: [0], constant: 0xbad };

const { perform } = OPERATIONS.solve;
OPERATIONS.solve.perform = (request, limits) => {
  // A plain load, which only the operating system's signal can stop.
  if (request?.constant === TRAPPING.constant) kernels.countSeparators(2 ** 31, 16);
  return perform(request, limits);
};
