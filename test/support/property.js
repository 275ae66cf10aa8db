// Runs a property over many seeds as one tap assertion, and reports the smallest request that breaks it.
// PROPERTY_ROUNDS=20 runs twenty times as many seeds.
import assert from 'node:assert/strict';
import { solve } from 'facewalk';
import { hasRay } from './brute-force.js';
import { maxAbs, readModel } from './model.js';
import { createRandom } from './random.js';
import { verify, verifyFeasible } from './verify.js';

const ROUNDS = Number(process.env.PROPERTY_ROUNDS ?? 1);

export const METHODS = ['auto', 'faces', 'faces-cg'];

export const withOptions = (request, options) => ({
  ...request,
  options: { ...request.options, ...options },
});

/** Presolve would take padding off again, and a trace keeps it from running. */
export const withoutPresolve = (request) => withOptions(request, { trace: true });

/** `property(random, solve)` throws where it fails. The `solve` that it is given notes the request, and may be told what to run. */
export function forSeeds(t, name, count, property) {
  const seeds = Math.ceil(count * ROUNDS);
  const failures = [];
  for (let seed = 0; seed < seeds; seed++) {
    let last;
    try {
      property(createRandom(seed), (request, run = solve) => run((last = request)));
    } catch (error) {
      failures.push({ seed, fault: error.message, request: JSON.stringify(last) ?? '' });
    }
  }
  // One kind of fault must not hide another, so the smallest request is kept for each.
  failures.sort((a, b) => b.request.length - a.request.length);
  const kinds = new Map(failures.map((failure) => [failure.fault.replace(/-?\d[\d.e+-]*/g, ''), failure]));
  t.ok(failures.length === 0, `${name} (${seeds} seeds)`, {
    failures: failures.length,
    smallest: [...kinds.values()],
  });
}

export function assertClose(actual, expected, tolerance, name) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const error = maxAbs(wanted.map((value, j) => got[j] - value));
  assert.ok(error <= tolerance * Math.max(1, maxAbs(wanted)), `${name} is off by ${error}`);
}

export const warnsOfConditioning = ({ diagnostics }) =>
  diagnostics.warnings.some(({ code }) => code === 'ill_conditioned');

/** Rounding can make a singular D definite. There is then no ray to claim, and the answer must warn instead. */
export const lostItsRay = (request, answer) => warnsOfConditioning(answer) && !hasRay(readModel(request));

/** Solves a restatement of `original`; the answer must prove itself and match what is `known` of it. */
export function assertSolves(solve, original, known, { request, restore }, options) {
  const answer = solve(withOptions(request, options));
  if (known.status === 'unbounded' && lostItsRay(request, answer)) return;
  verify(request, answer, { status: known.status });
  if (known.status !== 'optimal') return;
  const { x, objective } = restore(answer);
  verifyFeasible(original, x, 1e-7);
  assertClose(objective, known.objective, 1e-7, 'the objective');
  if (known.unique) assertClose(x, known.x, 1e-6, 'x');
}
