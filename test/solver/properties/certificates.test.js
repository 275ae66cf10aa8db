import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce, isFeasible } from '../../support/brute-force.js';
import { readModel, SIDES } from '../../support/model.js';
import { plantedProblem, smallProblem } from '../../support/problems.js';
import { forSeeds, METHODS, withOptions } from '../../support/property.js';
import { times } from '../../support/random.js';
import { asGiven, maximised, sparse } from '../../support/restate.js';
import { verify } from '../../support/verify.js';

/** The conflict's members, each with only the limit that is listed. */
const membersOf = (request, conflict) =>
  readModel(request).constraints.flatMap((constraint) => {
    const [atLow, atHigh] = SIDES[constraint.kind].map((key) => conflict[key].includes(constraint.index));
    if (constraint.low === constraint.high) return atLow ? [constraint] : [];
    return [atLow && { ...constraint, high: Infinity }, atHigh && { ...constraint, low: -Infinity }].filter(
      Boolean,
    );
  });

function infeasibleProblem(random) {
  for (;;) {
    const request = smallProblem(random, undefined, 'clashing');
    if (bruteForce(request).status === 'infeasible') return request;
  }
}

forSeeds(t, 'a conflict cannot hold, but can without any one member', 400, (random, solve) => {
  const { request } = random.pick([asGiven, maximised, sparse])(infeasibleProblem(random), random);
  const n = request.c.length;
  for (const method of METHODS) {
    const answer = solve(withOptions(request, { method }));
    verify(request, answer, { status: 'infeasible' });
    const members = membersOf(request, answer.certificate.conflict);
    assert.ok(!isFeasible(n, members), 'the conflict can hold');
    members.forEach(({ kind, index }, k) =>
      assert.ok(isFeasible(n, members.toSpliced(k, 1)), `${kind}[${index}] is not needed in the conflict`),
    );
  }
});

forSeeds(t, 'a clash hidden in a larger problem is found', 30, (random, solve) => {
  const n = random.integer(8, 40);
  const { request } = plantedProblem(random, n, { rank: random.pick([0, n >> 1, n]) });
  // Rows that sum to zero, under limits that sum to more.
  const rows = times(random.integer(1, 5), () => times(n, () => random.integer(-3, 3)));
  rows.push(times(n, (j) => rows.reduce((sum, row) => sum - row[j], 0)));
  request.A.push(...rows);
  request.b.push(...rows.map(() => random.uniform(0.001, 1)));
  request.bUpper.push(...rows.map(() => null));
  for (const method of METHODS) {
    const answer = solve(withOptions(request, { method }));
    verify(request, answer, { status: 'infeasible' });
    assert.ok(membersOf(request, answer.certificate.conflict).length <= n + 1, 'the conflict is reducible');
  }
});

forSeeds(t, 'wrong curvature is shown by a direction', 200, (random, solve) => {
  const n = random.integer(2, 12);
  const { request } = plantedProblem(random, n);
  // A 2 × 2 minor turns negative while the diagonal stays positive.
  const [i, j] = random.shuffle(times(n, (k) => k));
  request.D[i][j] = request.D[j][i] = random.uniform(1.1, 2) * Math.sqrt(request.D[i][i] * request.D[j][j]);
  const restated = random.pick([asGiven, maximised, sparse])(request, random).request;
  for (const method of METHODS)
    verify(restated, solve(withOptions(restated, { method })), { status: 'nonconvex' });
});
