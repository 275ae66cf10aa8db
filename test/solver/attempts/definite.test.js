import { solve } from 'facewalk';
import { Matrix } from 'ml-matrix';
import t from 'tap';
import { applied, randomVector } from '../../support/dense.js';
import { createRandom, times } from '../../support/random.js';
import { verify } from '../../support/verify.js';

/** Control of four leaky integrators in a chain, condensed to the inputs, with limits on inputs and states. */
function chainControl(random, horizon) {
  const advance = (state) => state.map((value, i) => 0.97 * value + 0.1 * (state[i + 1] ?? 0));
  const course = (state) => times(horizon, () => (state = advance(state))).flat();
  const pulse = course([0.01 * random.normal(), 0.01 * random.normal(), 0.01 * random.normal(), 0.1]);
  const drift = course(randomVector(random, 4).map((value) => 2 * value));
  const G = new Matrix(times(4 * horizon, (i) => times(horizon, (j) => pulse[i - 4 * j] ?? 0)));
  return {
    D: G.transpose()
      .mmul(G)
      .add(Matrix.eye(horizon, horizon, 1e-6))
      .to2DArray(),
    c: applied(G.transpose(), drift),
    A: G.to2DArray(),
    b: drift.map((value) => -3 - value),
    bUpper: drift.map((value) => 3 - value),
    lower: -1,
    upper: 1,
  };
}

t.test('the dual start gives up soon when rounding makes it cycle', async (t) => {
  const request = chainControl(createRandom(53), 100);
  const answer = solve(request);
  t.doesNotThrow(() => verify(request, answer, { status: 'infeasible' }));
  t.ok(answer.diagnostics.iterations < 1000);
});
