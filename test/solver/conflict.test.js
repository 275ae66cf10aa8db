import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import t from 'tap';
import { Deadline } from '#src/deadline.js';
import { readSolveRequest } from '#src/input/solve.js';
import { f64, scoped } from '#src/linalg/arena.js';
import { toAnswer } from '#src/solver/answer.js';
import { claimConflict, Scaled, settingsOf, SolveContext } from '#src/solver/index.js';
import { isFeasible } from '../support/brute-force.js';
import { dot, readModel } from '../support/model.js';
import { smallProblem } from '../support/problems.js';
import { forSeeds, METHODS, withOptions } from '../support/property.js';
import { times } from '../support/random.js';
import { verify } from '../support/verify.js';

/** The checked answer that an attempt would give with these weights, one for each row and then each variable. */
function claim(request, weights, limitMs = Infinity) {
  const warnings = [];
  const answer = scoped(() => {
    const { problem } = readSolveRequest(request);
    const u = f64(problem.m + problem.n);
    u.set(weights);
    const context = new SolveContext(problem, settingsOf(problem, {}, new Deadline(limitMs)));
    const conflict = claimConflict(context, new Scaled(problem), u, f64(u.length).fill(1));
    return toAnswer(problem, conflict, { warnings });
  });
  verify(request, answer, { status: 'infeasible' });
  return { ...answer, codes: warnings.map(({ code }) => code) };
}

const membersOf = (request, { certificate }) =>
  readModel(request).constraints.filter(({ kind, index }) => certificate.multipliers[kind][index] !== 0);

/** Without any one member the rest can hold, even with both sides of each. */
function assertIrreducible(request, answer) {
  const members = membersOf(request, answer);
  for (const dropped of members) {
    const rest = members.filter((member) => member !== dropped);
    assert.ok(isFeasible(request.c.length, rest), `${dropped.kind}[${dropped.index}] is not needed`);
  }
}

/** Rows and bounds that all have a weight in one proof: the last row is what makes them sum to zero. */
function wideConflict(random, n, m, entry) {
  const A = times(m, () => times(n, entry));
  const weight = () => random.pick([-3, -1, 1, 2]);
  const [onRows, onBounds] = [times(m, weight), times(n, () => (random.chance(0.4) ? weight() : 0))];
  A.push(
    times(
      n,
      (j) =>
        0 -
        onBounds[j] -
        dot(
          onRows,
          A.map((row) => row[j]),
        ),
    ),
  );
  const limits = times(m + n, () => random.integer(-2, 2));
  limits.splice(m, 0, random.integer(1, 3) - dot([...onRows, ...onBounds], limits));
  const weights = [...onRows, 1, ...onBounds];
  const widths = weights.map(() => random.pick([0, 1, Infinity]));
  const [low, high] = [1, -1].map((side) =>
    limits.map((limit, k) =>
      side * weights[k] > 0 ? limit : widths[k] === Infinity ? null : limit - side * widths[k],
    ),
  );
  const rows = { A, b: low.slice(0, m + 1), bUpper: high.slice(0, m + 1) };
  return {
    request: { c: times(n, () => 0), ...rows, lower: low.slice(m + 1), upper: high.slice(m + 1) },
    weights,
  };
}

forSeeds(t, 'a wide certificate is reduced to an irreducible one', 600, (random) => {
  const entry = () => random.integer(-1, 1);
  const { request, weights } = wideConflict(random, random.integer(1, 4), random.integer(1, 9), entry);
  const answer = claim(request, weights);
  assert.deepEqual(answer.codes, []);
  assertIrreducible(request, answer);
});

forSeeds(t, 'so is a larger one, judged by solving again', 10, (random) => {
  const entry = () => (random.chance(0.15) ? random.normal() : 0);
  const { request, weights } = wideConflict(random, 25, random.integer(20, 200), entry);
  const answer = claim(request, weights);
  assert.deepEqual(answer.codes, []);
  const { rows, bounds } = answer.certificate.multipliers;
  for (const { kind, index } of membersOf(request, answer)) {
    const keep = (limits, of, u) =>
      limits.map((limit, k) => (u[k] === 0 || (of === kind && k === index) ? null : limit));
    const [b, bUpper] = [request.b, request.bUpper].map((limits) => keep(limits, 'rows', rows));
    const [lower, upper] = [request.lower, request.upper].map((limits) => keep(limits, 'bounds', bounds));
    assert.equal(solve({ ...request, b, bUpper, lower, upper }).status, 'optimal');
  }
});

for (const method of METHODS) {
  forSeeds(t, `the conflicts of ${method} are irreducible`, 300, (random, solve) => {
    const request = smallProblem(random, undefined, 'clashing');
    const answer = solve(withOptions(request, { method }));
    if (answer.status === 'infeasible') assertIrreducible(request, answer);
  });
}

/** x₀ ≥ 0 and each variable at least 1 more than the last, said `copies` times over, yet the last at most 0. */
function chain(n, copies) {
  const m = copies * (n - 1);
  const A = {
    shape: [m, n],
    rows: times(2 * m, (p) => p >> 1),
    cols: times(2 * m, (p) => ((p >> 1) % (n - 1)) + (p & 1)),
    values: times(2 * m, (p) => (p & 1 ? 1 : -1)),
  };
  const only = (index) => times(n, (j) => (j === index ? 0 : null));
  const request = { c: times(n, () => 0), A, b: times(m, () => 1), lower: only(0), upper: only(n - 1) };
  return { request, weights: [...times(m, () => 1 / copies), 1, ...times(n - 2, () => 0), -1] };
}

t.test('a long sparse conflict keeps one copy of each link', async (t) => {
  const { request, weights } = chain(3000, 4);
  const { certificate, codes } = claim(request, weights);
  t.same(codes, []);
  t.equal(certificate.conflict.rows.length, 2999);
});

t.test('with no time left, the certificate is kept and a warning says so', async (t) => {
  const { request, weights } = chain(5, 2);
  const { certificate, codes } = claim(request, weights, -1);
  t.same(codes, ['conflict_not_irreducible']);
  t.equal(certificate.conflict.rows.length, 8);
});

t.test('a sparse problem solved from the interior gets an irreducible conflict', async (t) => {
  const { request } = chain(400, 3);
  const answer = solve(request);
  verify(request, answer, { status: 'infeasible' });
  t.equal(answer.diagnostics.start, 'interior');
  t.equal(answer.certificate.conflict.rows.length, 399);
});
