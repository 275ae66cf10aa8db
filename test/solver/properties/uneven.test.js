// Small residuals do not show that an answer is right, so these judge it by its distance from the exact one.
import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce, exactObjective } from '../../support/brute-force.js';
import { applyRow, readModel, SIDES } from '../../support/model.js';
import {
  forSeeds,
  METHODS,
  warnsOfConditioning,
  withOptions,
  withoutPresolve,
} from '../../support/property.js';
import { FAMILIES, padded } from '../../support/uneven.js';

/** No constraint is missed by more than is promised, and the active set is what is tight. */
function assertConstraints(request, x, activeSet) {
  for (const constraint of readModel(request).constraints) {
    const { value, size } = applyRow(constraint, x);
    const allowed = Math.max(Math.min(1e-9 * size, 1e-6), 2e-14 * size, 1e-13);
    const [above, below] = [value - constraint.low, constraint.high - value];
    assert.ok(
      Math.min(above, below) >= -allowed,
      `${constraint.kind} is missed by ${-Math.min(above, below)}`,
    );
    if (!activeSet) continue;
    const [atLow, atHigh] = SIDES[constraint.kind].map((key) => activeSet[key].includes(constraint.index));
    assert.ok((!atLow || above <= allowed) && (!atHigh || below <= allowed), 'a slack constraint is listed');
    assert.ok(atLow || atHigh || Math.min(above, below) > 0, 'a tight constraint is not listed');
  }
}

function assertRight({ request, units = {}, isWellConditioned }, known, answer) {
  const warns = warnsOfConditioning(answer);
  assert.ok(!(warns && isWellConditioned), 'the warning is needless');
  if (answer.status === 'inaccurate' && warns) return 'warned';
  const x = answer.x?.slice(0, request.c.length);
  if (x) assertConstraints(request, x, answer.activeSet);
  // A point that passed that test shows the problem to be infeasible within the tolerance only.
  if (known.status === 'infeasible' && x) return 'warned';
  if (known.status === 'unbounded' && answer.status === 'optimal' && warns) return 'warned';
  assert.equal(answer.status, known.status);
  if (known.status !== 'optimal') return 'right';
  if (warns) return 'warned';
  const scale = Math.max(Math.abs(known.objective), units.objective ?? 1);
  for (const objective of [answer.objective, exactObjective(request, x)])
    assert.ok(
      Math.abs(objective - known.objective) <= 1e-6 * scale,
      `Q is ${objective}, not ${known.objective}`,
    );
  // A heavy term moves x by its rounding, so x is held to fewer digits than Q.
  const isNear = (value, j) => Math.abs(x[j] - value) <= 1e-4 * Math.max(Math.abs(value), units.x?.[j] ?? 1);
  assert.ok(!known.unique || known.x.every(isNear), `x is ${x}, not ${known.x}`);
  return 'right';
}

for (const [name, make] of Object.entries(FAMILIES)) {
  const count = { right: 0, warned: 0 };
  forSeeds(t, `every claim is right: ${name}`, 80, (random, solve) => {
    const problem = make(random);
    const { request } = problem;
    const known = bruteForce(request);
    const requests = METHODS.map((method) => withOptions(request, { method }));
    if (random.chance(0.25)) requests.push(padded(request), withoutPresolve(padded(request)));
    for (const sent of requests) count[assertRight(problem, known, solve(sent))]++;
  });
  t.ok(count.right > count.warned, `${count.right} were right with no warning, and ${count.warned} warned`);
}
