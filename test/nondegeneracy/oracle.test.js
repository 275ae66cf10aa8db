import assert from 'node:assert/strict';
import t from 'tap';
import { check, checkBySearch } from '../support/nondegeneracy.js';
import { smallProblem } from '../support/problems.js';
import { forSeeds, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import { bruteForceDefinite, bruteForceIndependence } from '../support/rational-oracle.js';
import { maximised, permuted, rescaled, sparse } from '../support/restate.js';

const verdictOf = (holds) => (holds ? 'holds' : 'fails');
const exactly = (request) => withOptions(request, { exact: true });

function assertAgrees({ independence }, { independent, feasible }, request) {
  const found = [independence.verdict, independence.feasible];
  assert.deepEqual(found, [verdictOf(independent), feasible], `${found} for ${JSON.stringify(request)}`);
}

/** A box and one row, with the box written as bounds or as rows. */
function smallCut(random) {
  const n = random.integer(1, 4);
  const range = () => {
    const low = random.integer(-2, 1);
    return [random.chance(0.8) ? low : null, random.chance(0.8) ? low + random.integer(0, 3) : null];
  };
  const [ranges, [low, high]] = [times(n, range), range()];
  const row = times(n, () => random.integer(-4, 4));
  const [lower, upper] = times(2, (side) => ranges.map((limits) => limits[side]));
  const cut = { c: times(n, () => 0), A: [row], b: [low], bUpper: [high] };
  if (random.chance(0.5)) return { ...cut, lower, upper };
  const units = times(n, (i) => times(n, (j) => (i === j ? 2 : 0)));
  return { ...cut, A: [row, ...units], b: [low, ...lower], bUpper: [high, ...upper] };
}

t.test('small sets agree with brute force', (t) => {
  const tally = { holds: 0, fails: 0, empty: 0 };
  for (const [generate, count] of [
    [smallProblem, 1600],
    [smallCut, 400],
  ]) {
    forSeeds(t, `${generate.name}, in both modes, with and without the cheap proofs`, count, (random) => {
      const request = generate(random);
      const known = bruteForceIndependence(request);
      tally[known.feasible ? verdictOf(known.independent) : 'empty']++;
      for (const stated of [request, exactly(request)]) {
        assertAgrees(check(stated), known, stated);
        const searched = checkBySearch(stated);
        assertAgrees(searched, known, stated);
        if (known.independent) assert.equal(searched.independence.verticesVisited, known.vertices);
      }
    });
  }
  const total = tally.holds + tally.fails + tally.empty;
  t.ok(tally.fails > total / 3 && tally.holds > total / 3 && tally.empty > total / 20, JSON.stringify(tally));
  t.end();
});

forSeeds(t, 'order, units and form change neither verdict', 1000, (random) => {
  const original = smallProblem(random);
  const known = bruteForceIndependence(original);
  const definite = verdictOf(original.D && bruteForceDefinite(original.D));
  let { request } = rescaled(permuted(original, random).request, random, {
    rows: 6,
    variables: 5,
    objective: 6,
  });
  if (random.chance(0.3)) ({ request } = maximised(request));
  if (random.chance(0.3)) ({ request } = sparse(request, random));
  const answer = check(request);
  assert.equal(answer.positiveDefinite.verdict, definite);
  // Rounding can tilt two parallel rows that exclude each other, so that they do meet, very far away.
  const tilted = !known.feasible && answer.independence.feasible;
  assertAgrees(answer, tilted ? bruteForceIndependence(request) : known, request);
});

// Rescaling rounds the data, which turns every tie into a near miss on one side or the other.
forSeeds(t, 'exact tells ties from near misses', 500, (random) => {
  const { request } = rescaled(smallProblem(random), random, { rows: 1, variables: random.pick([0, 1]) });
  const known = bruteForceIndependence(request);
  const answer = check(exactly(request));
  assertAgrees(answer, known, request);
  assertAgrees(checkBySearch(exactly(request)), known, request);
  assert.equal(answer.positiveDefinite.verdict, verdictOf(request.D && bruteForceDefinite(request.D)));
});

forSeeds(t, 'without exact, holds is still true of the decimals', 500, (random) => {
  const original = smallProblem(random, 'definite', 'degenerate');
  const size = 10 ** random.integer(-16, -6);
  const shake = (value) => (random.chance(0.2) ? value + size * random.normal() : value);
  const request = { ...original, A: original.A.map((row) => row.map(shake)), beq: original.beq.map(shake) };
  const answer = check(request);
  assert.notEqual(answer.independence.verdict, 'undetermined');
  if (answer.independence.verdict === 'holds') assertAgrees(answer, bruteForceIndependence(request), request);
});
