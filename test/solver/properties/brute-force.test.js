import t from 'tap';
import { bruteForce } from '../../support/brute-force.js';
import { curvatures, layouts, smallProblem } from '../../support/problems.js';
import { assertSolves, forSeeds, METHODS } from '../../support/property.js';
import { asGiven, maximised, sparse } from '../../support/restate.js';

const seen = { optimal: 0, infeasible: 0, unbounded: 0 };

for (const curvature of curvatures) {
  for (const layout of layouts) {
    forSeeds(t, `every method agrees with brute force: ${curvature}, ${layout}`, 300, (random, solve) => {
      const request = smallProblem(random, curvature, layout);
      const known = bruteForce(request);
      seen[known.status]++;
      const signed = random.pick([asGiven, maximised])(request);
      const stored = random.pick([asGiven, sparse])(signed.request, random);
      const restated = { request: stored.request, restore: signed.restore };
      for (const method of METHODS) assertSolves(solve, request, known, restated, { method });
    });
  }
}

for (const [status, count] of Object.entries(seen)) t.ok(count >= 150, `${count} problems were ${status}`);
