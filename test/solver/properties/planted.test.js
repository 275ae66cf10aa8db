import t from 'tap';
import { objectiveAt, readModel } from '../../support/model.js';
import { plantedProblem } from '../../support/problems.js';
import { assertSolves, forSeeds, METHODS } from '../../support/property.js';
import { asGiven, maximised, permuted, rescaled, sparse } from '../../support/restate.js';

const KINDS = {
  'few tight limits': () => ({ tight: 0.1 }),
  'more tight limits than variables': () => ({ tight: 0.7 }),
  'zero multipliers on tight limits': () => ({ tight: 0.4, idle: 0.5 }),
  'sparse rows': () => ({ tight: 0.3, density: 0.1 }),
  'singular D': (n) => ({ rank: n >> 1, tight: 0.3 }),
  'singular D, sparse and degenerate': (n) => ({ rank: n >> 2, tight: 0.6, idle: 0.3, density: 0.15 }),
  'no curvature': () => ({ rank: 0, tight: 0.5 }),
};

const inOtherUnits = (request, random) => rescaled(request, random, { rows: 3, variables: 3 });

for (const [kind, shapeFor] of Object.entries(KINDS)) {
  for (const method of METHODS) {
    forSeeds(t, `${method} finds a planted optimum: ${kind}`, 8, (random, solve) => {
      const n = random.integer(8, method === 'auto' ? 90 : 40);
      const shape = shapeFor(n);
      const { request, x } = plantedProblem(random, n, shape);
      const objective = objectiveAt(readModel(request), x);
      const known = { status: 'optimal', x, objective, unique: shape.rank === undefined };
      const restate = random.pick([asGiven, maximised, sparse, permuted, inOtherUnits]);
      assertSolves(solve, request, known, restate(request, random), { method });
    });
  }
}
