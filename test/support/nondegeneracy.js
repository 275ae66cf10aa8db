// Checks that recheck their own witnesses, and sets whose verdicts are known by construction.
import assert from 'node:assert/strict';
import { Value } from '@sinclair/typebox/value';
import { checkNondegeneracy } from 'facewalk';
import { NondegeneracyAnswer } from '#schemas/nondegeneracy.js';
import { deadlineOf } from '#src/limits.js';
import { readNondegeneracyRequest } from '#src/input/nondegeneracy-request.js';
import { scoped } from '#src/linalg/arena.js';
import { checkProblem } from '#src/nondegeneracy/check.js';
import { applyRow, maxAbs, readModel, SIDES } from './model.js';
import { times } from './random.js';

const TOLERANCE = 1e-9;

function assertWitness({ n, constraints }, { x, activeSet, dependency }, tolerance) {
  const [sums, sizes] = times(2, () => new Float64Array(n));
  const listed = Object.fromEntries(Object.entries(activeSet).map(([key, list]) => [key, new Set(list)]));
  for (const constraint of constraints) {
    const { kind, index, cols, values, low, high } = constraint;
    const { value, size } = applyRow(constraint, x);
    const reach = tolerance * Math.max(size, 1e-3);
    assert.ok(value >= low - reach && value <= high + reach, `the witness violates ${kind} ${index}`);
    const limits = [low, high].filter((_, side) => listed[SIDES[kind][side]].has(index));
    assert.ok(
      limits.every((limit) => Math.abs(value - limit) <= reach),
      `${kind} ${index} is not tight`,
    );
    const weight = dependency[kind][index];
    assert.ok(weight === 0 || limits.length > 0, `${kind} ${index} has a weight but is not listed`);
    cols.forEach((j, k) => {
      sums[j] += weight * values[k];
      sizes[j] += Math.abs(weight * values[k]);
    });
  }
  assert.ok(maxAbs(Object.values(dependency).flat()) > 0, 'the weights are all zero');
  assert.ok(
    sums.every((sum, j) => Math.abs(sum) <= tolerance * sizes[j]),
    'the rows do not cancel',
  );
}

function assertDirection({ D, sense }, direction) {
  const rows = D.map((row) => applyRow(row, direction));
  const curvature = direction.reduce((sum, d, i) => sum + sense * d * rows[i].value, 0);
  const size = direction.reduce((sum, d, i) => sum + Math.abs(d) * rows[i].size, 0);
  assert.ok(maxAbs(direction) > 0 && curvature <= 1e-14 * size, 'D is positive along the direction');
}

/** The answer, once every witness in it has been checked against the request. */
export function rechecked(request, answer) {
  const { positiveDefinite, independence } = answer;
  const model = readModel(request);
  assert.ok(Value.Check(NondegeneracyAnswer, answer), 'the answer does not fit its schema');
  if (positiveDefinite.verdict === 'fails') assertDirection(model, positiveDefinite.direction);
  if (independence.verdict === 'fails') {
    assertWitness(model, independence.witness, Math.max(request.options?.tolerance ?? 0, TOLERANCE));
  }
  return answer;
}

export const check = (request, limits) => rechecked(request, checkNondegeneracy(request, limits));

/** The same with the cheap proofs off, so that (b) holds only once every vertex has been visited. */
export function checkBySearch(request, limits) {
  const answer = scoped(() => {
    const task = readNondegeneracyRequest(request);
    return checkProblem(task, deadlineOf(task.options.timeLimitMs, limits, performance.now()), false);
  }, limits?.maxMemoryMb);
  return rechecked(request, answer);
}

/** A sparse matrix from `[row, column, value]` entries. */
export function triplets(shape, entries) {
  const [rows, cols, values] = times(3, (part) => entries.map((entry) => entry[part]));
  return { shape, rows, cols, values };
}

export const identity = (n) =>
  triplets(
    [n, n],
    times(n, (j) => [j, j, 1]),
  );

/** Klee and Minty's cube, 0 ≤ x₀ ≤ 1 and xⱼ₋₁/3 ≤ xⱼ ≤ 1 − xⱼ₋₁/3. All its 2ⁿ vertices are simple. */
export function kleeMinty(n) {
  const row = (j, sign) => times(n, (k) => (k === j ? 3 * sign : k === j - 1 ? -1 : 0));
  return {
    D: identity(n),
    A: times(n, (j) => [row(j, 1), row(j, -1)]).flat(),
    b: times(n, () => [0, -3]).flat(),
  };
}

export const cappedSimplex = (n, upper) => ({
  D: identity(n),
  Aeq: [times(n, () => 1)],
  beq: [1],
  lower: 0,
  upper,
});

/** The unit cube under a row of even numbers. Its limit is the sum of some of them, plus `offset`. */
export function cutCube(random, n, offset) {
  const row = times(n, () => 2 * random.integer(1, 500_000));
  const limit = row.reduce((sum, value, j) => (j === 0 || random.chance(0.5) ? sum + value : sum), offset);
  return { D: identity(n), A: [row], bUpper: [limit], lower: 0, upper: 1 };
}

/** m random planes that touch the unit ball, which is nondegenerate but for a coincidence. */
export function roundPolytope(random, n, m) {
  const A = times(m, () => times(n, random.normal));
  return { D: identity(n), A, b: A.map((row) => -Math.hypot(...row)) };
}
