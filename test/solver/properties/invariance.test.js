import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce } from '../../support/brute-force.js';
import { smallProblem } from '../../support/problems.js';
import { assertSolves, forSeeds, METHODS } from '../../support/property.js';
import { permuted, rescaled } from '../../support/restate.js';

const inUnits = (decades) => (request, random) => rescaled(request, random, decades);

const CHANGES = {
  'permuting rows and variables': permuted,
  'rescaling rows by up to 1e±6': inUnits({ rows: 6 }),
  'rescaling variables by up to 1e±6': inUnits({ variables: 6 }),
  'rescaling the objective by up to 1e±6': inUnits({ objective: 6 }),
  'rescaling everything by up to 1e±3': inUnits({ rows: 3, variables: 3, objective: 3 }),
  'rescaling rows and variables by up to 1e±6': inUnits({ rows: 6, variables: 6 }),
};

for (const [change, restate] of Object.entries(CHANGES)) {
  forSeeds(t, `the answer survives ${change}`, 250, (random, solve) => {
    const request = smallProblem(random);
    const known = bruteForce(request);
    const restated = restate(request, random);
    for (const method of METHODS) assertSolves(solve, request, known, restated, { method });
  });
}

forSeeds(t, 'a solve changes neither its request nor a later answer', 200, (random, solve) => {
  const untimed = (answer) => ({ ...answer, diagnostics: { ...answer.diagnostics, timeMs: 0 } });
  const request = smallProblem(random);
  const copy = structuredClone(request);
  const first = untimed(solve(request));
  solve(smallProblem(random));
  assert.deepEqual(untimed(solve(request)), first);
  assert.deepEqual(request, copy);
});
