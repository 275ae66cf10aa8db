// The paper's propositions (§2, §4–7), read off traces.
import assert from 'node:assert/strict';
import { Matrix, solve as solveLinear } from 'ml-matrix';
import t from 'tap';
import { dot, emptySet, objectiveAt, readModel } from '../../support/model.js';
import { paperProblem, smallProblem } from '../../support/problems.js';
import { assertClose, forSeeds, withOptions } from '../../support/property.js';
import { times } from '../../support/random.js';
import { verify, verifyFeasible } from '../../support/verify.js';

const TIGHT = 1e-9;

const slacksAt = ({ A, b }, x) => A.map((row, i) => dot(row, x) - b[i]);
const tightRows = (request, x) => slacksAt(request, x).flatMap((slack, i) => (slack < TIGHT ? [i] : []));

/** System (2) on the rows `face`, solved by ml-matrix. */
function solveFace({ D, c, A, b }, face) {
  const system = [
    ...D.map((row, j) => [...row, ...face.map((i) => -A[i][j])]),
    ...face.map((i) => [...A[i], ...face.map(() => 0)]),
  ];
  const right = Matrix.columnVector([...c.map((value) => -value), ...face.map((i) => b[i])]);
  const solution = solveLinear(new Matrix(system), right).to1DArray();
  return { target: solution.slice(0, c.length), u: solution.slice(c.length) };
}

/** Each record of a nondegenerate problem's trace, with the plan that it left and its system's solution. */
function forWalks(name, property) {
  for (const method of ['faces', 'faces-cg']) {
    forSeeds(t, `${method}: ${name}`, 60, (random, solve) => {
      const request = paperProblem(random, random.integer(2, 7));
      const answer = solve(withOptions(request, { method, trace: true }));
      verify(request, answer, { status: 'optimal' });
      assert.equal(answer.trace.length, answer.diagnostics.iterations);
      assertClose(answer.trace.at(-1).x, answer.x, 1e-8, 'the end of the walk');
      const steps = answer.trace.map((record, k) => ({
        ...record,
        ...solveFace(request, record.face.rows),
        from: answer.trace[k - 1]?.x ?? request.start.x,
        dropped: record.dropped?.rows ?? [],
      }));
      property(steps, request);
    });
  }
}

forWalks('each face is I(x), less the row just dropped', (steps, request) => {
  steps.forEach(({ face, from }, k) => {
    const rows = tightRows(request, from).filter((i) => !steps[k - 1]?.dropped.includes(i));
    assert.deepEqual(face, { ...emptySet(), rows });
  });
});

forWalks('each step goes towards x′ as far as the plans allow', (steps, request) => {
  for (const { from, target, x, step, suitable } of steps) {
    const [before, after] = [slacksAt(request, from), slacksAt(request, target)];
    const ratios = after.flatMap((slack, i) => (slack < -TIGHT ? [before[i] / (before[i] - slack)] : []));
    assert.equal(suitable, ratios.length === 0);
    assertClose(step, Math.min(1, ...ratios), 1e-7, 't');
    assertClose(
      x,
      from.map((value, j) => value + step * (target[j] - value)),
      1e-7,
      'x',
    );
  }
});

forWalks('a suitable face drops its most negative multiplier, or ends the walk', (steps) => {
  for (const record of steps.filter(({ suitable }) => suitable)) {
    const { face, u, multipliers, dropped } = record;
    assertClose(
      face.rows.map((i) => multipliers.rows[i]),
      u,
      1e-7,
      'u',
    );
    const least = Math.min(...u);
    assert.deepEqual(dropped, least < 0 ? [face.rows[u.indexOf(least)]] : []);
    assert.equal(record === steps.at(-1), least >= 0);
  }
});

forWalks('Q(x + ts) = Q(x) − t(1 − t/2)⟨Ds, s⟩', (steps, request) => {
  const model = readModel(request);
  for (const { from, target, step, objective } of steps) {
    const s = target.map((value, j) => value - from[j]);
    const curvature = dot(
      request.D.map((row) => dot(row, s)),
      s,
    );
    assertClose(objective, objectiveAt(model, from) - step * (1 - step / 2) * curvature, 1e-7, 'Q');
  }
});

forWalks('a dropped row is strictly slack after the next step', (steps, request) => {
  steps.forEach(({ dropped }, k) => {
    for (const i of dropped) assert.ok(slacksAt(request, steps[k + 1].x)[i] > 0, `row ${i} is not slack`);
  });
});

forWalks('Q falls strictly between suitable faces, and stays above −½⟨D⁻¹c, c⟩', (steps, request) => {
  const suitable = steps.filter((record) => record.suitable);
  suitable.slice(1).forEach(({ objective }, k) => assert.ok(objective < suitable[k].objective));
  assert.equal(new Set(suitable.map(({ face }) => String(face.rows))).size, suitable.length);
  const floor = dot(solveFace(request, []).target, request.c) / 2;
  assert.ok(suitable.at(-1).objective >= floor - 1e-9 * Math.abs(floor));
});

forSeeds(t, 'a degenerate walk keeps to plans and never climbs', 600, (random, solve) => {
  const request = smallProblem(random, undefined, 'degenerate');
  const model = readModel(request);
  const start = { x: times(model.n, () => random.integer(-2, 2)) };
  const { trace } = solve({ ...request, start, options: { method: 'faces', trace: true } });
  trace.forEach(({ x, objective }, k) => {
    verifyFeasible(request, x, 1e-7);
    assertClose(objective, objectiveAt(model, x), 1e-8, 'a traced objective');
    assert.ok(k === 0 || objective <= trace[k - 1].objective + 1e-7, `step ${k} climbs`);
  });
});
