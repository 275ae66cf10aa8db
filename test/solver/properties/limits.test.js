import assert from 'node:assert/strict';
import t from 'tap';
import { objectiveAt, readModel } from '../../support/model.js';
import { paperProblem, plantedProblem } from '../../support/problems.js';
import { assertClose, forSeeds, METHODS, withOptions } from '../../support/property.js';
import { verify, verifyFeasible } from '../../support/verify.js';

/** Either the proved optimum, or a stop whose x, if it has one, is a plan with its own objective. */
function solveWithin(solve, request, method, maxIterations) {
  const answer = solve(withOptions(request, { method, maxIterations }));
  assert.ok(
    answer.diagnostics.iterations <= maxIterations,
    `it took ${answer.diagnostics.iterations} iterations`,
  );
  if (answer.status !== 'iteration_limit') verify(request, answer, { status: 'optimal' });
  else if (answer.x) {
    verifyFeasible(request, answer.x);
    assertClose(answer.objective, objectiveAt(readModel(request), answer.x), 1e-9, 'the objective');
  }
  return answer;
}

for (const method of METHODS) {
  forSeeds(t, `${method} stops at a plan or with no x`, 60, (random, solve) => {
    const n = random.integer(4, 25);
    const { request } = plantedProblem(random, n, { rank: random.pick([0, n >> 1, n]), tight: 0.3 });
    solveWithin(solve, request, method, random.integer(1, 2 * n));
  });

  forSeeds(t, `${method} stops no worse than the plan it was given`, 60, (random, solve) => {
    const request = paperProblem(random, random.integer(3, 15));
    const { objective } = solveWithin(solve, request, method, random.integer(1, 6));
    assert.ok(objective <= objectiveAt(readModel(request), request.start.x) + 1e-9, `it gave ${objective}`);
  });
}

forSeeds(t, 'a stopped walk is at least as good as the whole walk was by then', 100, (random, solve) => {
  const request = paperProblem(random, random.integer(3, 10));
  const { trace } = solve(withOptions(request, { method: 'faces', trace: true }));
  const steps = random.integer(1, trace.length);
  const { status, objective } = solveWithin(solve, request, 'faces', steps);
  assert.equal(status, steps < trace.length ? 'iteration_limit' : 'optimal');
  assert.ok(objective <= trace[steps - 1].objective + 1e-8, `it gave ${objective}`);
});
