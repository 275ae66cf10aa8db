import assert from 'node:assert/strict';
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { equilibrate } from '#src/solver/scaling/scaling.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

forSeeds(t, 'a curved variable among many flat ones stays visible in its row', 10, (random) => {
  const n = random.integer(10, 60);
  const D = { shape: [n, n], rows: [0], cols: [0], values: [1] };
  const request = { D, Aeq: [times(n, () => random.uniform(1, 2))], beq: [1] };
  const entry = scoped(() => equilibrate(readSolveRequest(request).problem).problem.A.values[0]);
  assert.ok(entry >= 0.25, `Its entry is ${entry}`);
});
