// A fallback can hide a fault in the attempt before it, so each is held to brute force alone.
import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import t from 'tap';
import { ATTEMPTS } from '#src/solver/strategy.js';
import { nameOf, solveBy } from '../../support/attempts.js';
import { bruteForce } from '../../support/brute-force.js';
import { smallProblem } from '../../support/problems.js';
import { assertSolves, forSeeds } from '../../support/property.js';
import { asGiven } from '../../support/restate.js';

/** These seek an optimum only, and leave certificates to the attempts after them. */
const OPTIMA_ONLY = ['hinted-face', 'pivoting', 'damped-pivoting', 'precise-interior'];
/** Block pivoting can cycle, and proximal steps stall. They may then give up, though seldom. */
const mayGiveUp = ({ start, system }) =>
  start === 'pivoting' || start === 'hinted-face' || system.face === 'proximal';

function problemFor(random, { face }) {
  for (;;) {
    const request = smallProblem(random, { definite: 'definite', proximal: 'singular' }[face]);
    if (face !== 'proximal' || request.D.every((row, j) => row[j] > 0)) return request;
  }
}

for (const [method, attempts] of Object.entries(ATTEMPTS)) {
  for (const attempt of attempts) {
    const { start, system } = attempt;
    const count = { tried: 0, unsolved: 0 };
    forSeeds(t, `${method}: ${nameOf(attempt)} agrees with brute force`, 150, (random, run) => {
      const request = problemFor(random, system);
      const known = bruteForce(request);
      if (known.status !== 'optimal' && (OPTIMA_ONLY.includes(start) || system.face === 'proximal')) return;
      if (start === 'hinted-face') {
        // The answer to a problem that is close, and so does not pass as it is.
        const { x, activeSet, multipliers } = solve(request);
        request.start = { x: x.map((value) => value + 1e-6 * random.normal()), activeSet, multipliers };
      }
      const alone = (given) => run(given, () => solveBy([attempt], given));
      count.tried++;
      if (mayGiveUp(attempt) && alone(request).status === 'unsolved') count.unsolved++;
      else assertSolves(alone, request, known, asGiven(request), { method });
      if (known.status === 'optimal' && !mayGiveUp(attempt))
        assert.equal(typeof alone(request).diagnostics.degenerate, 'boolean');
    });
    t.ok(count.unsolved < count.tried / 4, `it gave up on ${count.unsolved} of ${count.tried}`);
  }
}
