import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce, isFeasible } from '../../support/brute-force.js';
import { denseRow, readModel, SIDES } from '../../support/model.js';
import { PARTS, problemWith, solveReduced } from '../../support/presolve.js';
import { assertClose, forSeeds } from '../../support/property.js';
import { times } from '../../support/random.js';
import { asGiven, maximised, rescaled } from '../../support/restate.js';
import { verify } from '../../support/verify.js';

const membersOf = (request, set) =>
  readModel(request).constraints.filter(({ kind, index }) =>
    SIDES[kind].some((key) => set[key].includes(index)),
  );

/** By elimination on small whole numbers, which is exact. */
function areDependent([first, ...rest]) {
  if (!first) return false;
  const j = first.findIndex((value) => value !== 0);
  return (
    j < 0 || areDependent(rest.map((row) => row.map((value, k) => value * first[j] - first[k] * row[j])))
  );
}

/** Returns what kind of answer it was, and the reductions that led to it. */
function assertRestored(request, restate, solve) {
  const restated = restate(request);
  const { answer, isExact, made } = solve(restated.request, solveReduced) ?? {};
  if (!made) return { made: new Set() };
  const known = bruteForce(request);
  assert.ok(answer, 'the way back failed');
  verify(restated.request, answer, { status: known.status });
  assert.deepEqual(answer.diagnostics.warnings, []);
  const n = request.c.length;
  if (known.status === 'infeasible') {
    const members = membersOf(request, answer.certificate.conflict);
    for (const dropped of members)
      assert.ok(
        isFeasible(
          n,
          members.filter((member) => member !== dropped),
        ),
        'the conflict is reducible',
      );
  }
  if (known.status !== 'optimal') return { kind: known.status, made };
  assert.ok(isExact, 'more than rounding is left');
  assertClose(restated.restore(answer).objective, known.objective, 1e-12, 'the objective');
  const { degenerate } = answer.diagnostics;
  if (degenerate === null) return { kind: 'undecided', made };
  assert.equal(degenerate, areDependent(membersOf(request, answer.activeSet).map((row) => denseRow(row, n))));
  return { kind: degenerate ? 'degenerate' : 'optimal', made };
}

const inOtherUnits = (random) => (request) =>
  rescaled(request, random, { rows: 1, variables: 1, objective: 2, inPowersOfTwo: true });

const names = Object.keys(PARTS);
const seen = { optimal: 0, degenerate: 0, infeasible: 0, unbounded: 0, undecided: 0 };

for (const name of names) {
  let fired = 0;
  forSeeds(t, `${name}: the way back agrees with brute force`, 150, (random, solve) => {
    const { made } = assertRestored(problemWith([name], random), random.pick([asGiven, maximised]), solve);
    if (made.has(name)) fired++;
  });
  t.ok(fired >= 40, `${name} fired on ${fired} problems`);
}

forSeeds(t, 'reductions that follow one another are undone in turn', 1000, (random, solve) => {
  const request = problemWith(
    times(3, () => random.pick(names.slice(0, -1))),
    random,
  );
  const { kind } = assertRestored(request, random.pick([asGiven, inOtherUnits(random)]), solve);
  if (kind) seen[kind]++;
});

const { undecided, ...decided } = seen;
for (const [kind, count] of Object.entries(decided)) t.ok(count >= 50, `${count} answers were ${kind}`);
t.ok(undecided < seen.degenerate / 20, `${undecided} left degeneracy to the fallback`);

t.test('a held row that is missed within the tolerance leaves its slack on its bound', async (t) => {
  const D = times(4, (i) => times(4, (j) => Number(i === j && i < 3)));
  const request = { D, c: [-2, -2, -2, 0], Aeq: [[1, 1, 1, 1]], beq: [3], lower: [null, null, null, 0] };
  const { answer } = solveReduced(request, (found) => ({
    ...found,
    x: found.x.map((value) => value - 1e-12),
  }));
  t.match(answer, { status: 'optimal', activeSet: { lower: [3] } });
});
