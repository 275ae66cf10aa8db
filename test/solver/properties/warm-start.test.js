import assert from 'node:assert/strict';
import t from 'tap';
import { bruteForce } from '../../support/brute-force.js';
import { plantedProblem, smallProblem } from '../../support/problems.js';
import { assertClose, assertSolves, forSeeds, METHODS } from '../../support/property.js';
import { times } from '../../support/random.js';
import { asGiven, maximised, sparse } from '../../support/restate.js';
import { verify } from '../../support/verify.js';

const SOURCES = {
  'small definite': [200, (random) => smallProblem(random, 'definite', 'roomy')],
  'small degenerate': [300, (random) => smallProblem(random, undefined, 'degenerate')],
  'medium definite': [30, (random) => plantedProblem(random, random.integer(10, 60)).request],
  'medium singular': [
    30,
    (random) => plantedProblem(random, random.integer(10, 40), { rank: 5, tight: 0.3 }).request,
  ],
};

for (const [source, [count, make]] of Object.entries(SOURCES)) {
  forSeeds(t, `an answer sent back re-solves in one step: ${source}`, count, (random, solve) => {
    const { request } = random.pick([asGiven, maximised, sparse])(make(random), random);
    const { status, x, activeSet, objective, diagnostics } = solve(request);
    if (status === 'unbounded') return;
    const again = solve({ ...request, start: { x, activeSet } });
    verify(request, again, { status: 'optimal' });
    assertClose(again.objective, objective, 1e-8, 'the objective');
    // Dependent active rows do not say which of them carry the multipliers, so that may take more steps.
    const { iterations } = again.diagnostics;
    assert.ok(diagnostics.degenerate || iterations <= 1, `it took ${iterations} iterations`);
  });
}

forSeeds(t, 'a nearby problem takes a few steps', 30, (random, solve) => {
  const { request } = plantedProblem(random, random.integer(20, 60));
  const { x, activeSet } = solve(request);
  const nearby = { ...request, c: request.c.map((value) => value + 0.01 * random.normal()) };
  const answer = solve({ ...nearby, start: { x, activeSet } });
  verify(nearby, answer, { status: 'optimal' });
  assert.ok(answer.diagnostics.iterations <= 5, `it took ${answer.diagnostics.iterations} iterations`);
});

/** Any indices at all: slack, dependent, on both sides at once, or on a limit that is absent. */
function anySet(random, { c, A, Aeq }) {
  const share = random.pick([0.3, 0.7, 1]);
  const some = (list) => times(list.length, (k) => k).filter(() => random.chance(share));
  return { rows: some(A), rowsUpper: some(A), equalities: some(Aeq), lower: some(c), upper: some(c) };
}

const anyPoint = (random, { c }) => {
  const reach = random.pick([1, 1, 1e-12, 1e6, 1e15]);
  return c.map(() => reach * random.integer(-2, 2));
};

const HINTS = {
  'a stray point': (random, request) => ({ x: anyPoint(random, request) }),
  'a nonsensical active set': (random, request) => ({ activeSet: anySet(random, request) }),
  'both at once': (random, request) => ({ x: anyPoint(random, request), activeSet: anySet(random, request) }),
  'a stale answer': (random, request, solve) => {
    const shift = request.A.map(() => random.integer(-1, 1));
    const moved = (limits) => limits.map((limit, i) => (limit === null ? null : limit + shift[i]));
    const c = request.c.map(() => random.integer(-6, 6));
    const { x, activeSet } = solve({ ...request, c, b: moved(request.b), bUpper: moved(request.bUpper) });
    return { x, activeSet };
  },
};

for (const [hint, make] of Object.entries(HINTS)) {
  forSeeds(t, `the answer survives ${hint}`, 250, (random, solve) => {
    const request = smallProblem(random);
    const known = bruteForce(request);
    const hinted = asGiven({ ...request, start: make(random, request, solve) });
    for (const method of METHODS) assertSolves(solve, request, known, hinted, { method });
  });
}
