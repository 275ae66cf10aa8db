// Small problems with integers or few nonzeros, and their optimum by trying every choice.
import assert from 'node:assert/strict';
import { bruteForce } from './brute-force.js';
import { times } from './random.js';

const dot = (u, v) => u.reduce((sum, value, j) => sum + value * v[j], 0);
const signOf = ({ sense }) => (sense === 'maximize' ? -1 : 1);

export const gramOf = (M, n) =>
  times(n, (i) => times(n, (j) => M.reduce((sum, row) => sum + row[i] * row[j], 0)));

/** Whole data, so ties, dependent rows and a singular D are all common. `free` variables are continuous. */
export function smallProblem({ integer, chance, pick, shuffle }, whole, free) {
  const n = whole + free;
  const integers = shuffle(times(n, (j) => j)).slice(0, whole);
  const row = () => times(n, () => (chance(0.3) ? 0 : integer(-4, 4)));
  const sign = pick([1, 1, -1]);
  const lower = times(n, (j) =>
    integers.includes(j) || chance(0.7) ? pick([0, 0, 0, -1, -1, -1.5, -2, 1]) : null,
  );
  const upper = lower.map((low, j) =>
    integers.includes(j) || chance(0.7) ? (low ?? 0) + pick([0, 1, 1, 2, 2, 2.5, 3, 3]) : null,
  );
  const near = lower.map((low, j) => Math.min(upper[j] ?? 9, Math.ceil(low ?? 0) + pick([0, 0, 0.5, 1, 1])));
  const A = times(integer(0, 4), row);
  if (A.length > 0 && chance(0.3)) A.push(A[0].map((value) => 2 * value));
  const Aeq = times(pick([0, 0, 1, 2]), row);
  return {
    sense: sign > 0 ? 'minimize' : 'maximize',
    D: gramOf(times(pick([0, 1, integer(0, n), n + 1]), row), n).map((each) =>
      each.map((value) => sign * value + 0),
    ),
    c: chance(0.1) ? times(n, () => 0) : times(n, () => integer(-9, 9)),
    constant: pick([0, 0, 7]),
    A,
    b: A.map((each) => (chance(0.8) ? dot(each, near) - integer(0, 3) : null)),
    bUpper: A.map((each) => (chance(0.4) ? dot(each, near) + integer(0, 3) : null)),
    Aeq,
    beq: Aeq.map((each) => dot(each, near) + pick([0, 0, 0, 5])),
    lower,
    upper,
    integers,
    ...((whole === 0 || chance(0.3)) && { maxNonzeros: integer(0, n) }),
  };
}

/** Each list has a value for every variable that the choice fixes, and null for the others. */
export function* choicesOf(request, fixed = []) {
  const { c, lower, upper, integers = [], maxNonzeros = Infinity } = request;
  const j = fixed.length;
  if (fixed.filter((value) => value !== 0).length > maxNonzeros) return;
  if (j === c.length) return yield fixed;
  const [low, high] = [lower[j] ?? -Infinity, upper[j] ?? Infinity];
  const values = integers.includes(j)
    ? times(Math.floor(high) - Math.ceil(low) + 1, (k) => Math.ceil(low) + k + 0)
    : [null, ...(maxNonzeros < Infinity && low <= 0 && high >= 0 ? [0] : [])];
  for (const value of values) yield* choicesOf(request, [...fixed, value]);
}

const listOf = (terms) => [terms ?? []].flat();
const missOf = ({ A, b, bUpper }, x, i) =>
  Math.max(0, (b?.[i] ?? -Infinity) - dot(A[i], x), dot(A[i], x) - (bUpper?.[i] ?? Infinity));

export function objectiveAt(request, x) {
  const { D = [], c, constant = 0, squares, absolutes, soft } = request;
  const sum = (terms, cost) =>
    listOf(terms).reduce(
      (all, { M, y }) => M.reduce((part, row, i) => part + cost(dot(row, x) - y[i]), all),
      0,
    );
  const misses = soft?.linear.reduce((all, cost, i) => all + (cost ?? 0) * missOf(request, x, i), 0) ?? 0;
  const costs = sum(squares, (r) => (r * r) / 2) + sum(absolutes, Math.abs) + misses;
  const curved = dot(
    D.map((row) => dot(row, x)),
    x,
  );
  return curved / 2 + dot(c, x) + constant + signOf(request) * costs;
}

export function meetsRows(request, x, tolerance = 0) {
  const { A = [], Aeq = [], beq, soft } = request;
  const allowed = (row) => tolerance * row.reduce((sum, value, j) => sum + Math.abs(value * x[j]), 1e-3);
  return (
    A.every((row, i) => typeof soft?.linear[i] === 'number' || missOf(request, x, i) <= allowed(row)) &&
    Aeq.every((row, i) => Math.abs(dot(row, x) - beq[i]) <= allowed(row))
  );
}

/** The exact verdict on what a choice leaves, with its values put into the rows and the objective. */
function solveRest(request, fixed) {
  const x = fixed.map((value) => value ?? 0);
  const objective = objectiveAt(request, x);
  if (!fixed.includes(null)) return { status: meetsRows(request, x) ? 'optimal' : 'infeasible', objective };
  const rest = (list) => list.filter((_, j) => fixed[j] === null);
  const less = (limits, rows) => limits.map((limit, i) => (limit === null ? null : limit - dot(rows[i], x)));
  const { sense, D, c, A, b, bUpper, Aeq, beq, lower, upper } = request;
  return bruteForce({
    ...{
      sense,
      D: rest(D).map(rest),
      c: rest(c.map((value, j) => value + dot(D[j], x))),
      constant: objective,
    },
    ...{ A: A.map(rest), b: less(b, A), bUpper: less(bUpper, A), Aeq: Aeq.map(rest), beq: less(beq, Aeq) },
    ...{ lower: rest(lower), upper: rest(upper) },
  });
}

/** `{status, objective}` */
export function enumerate(request, solveChoice = solveRest) {
  let best = { status: 'infeasible' };
  for (const fixed of choicesOf(request)) {
    const found = solveChoice(request, fixed);
    if (found.status === 'unbounded') return found;
    if (found.status === 'optimal' && !(signOf(request) * (best.objective - found.objective) <= 0))
      best = found;
  }
  return best;
}

function assertIsChoice(request, x) {
  const { integers = [], maxNonzeros = Infinity, lower, upper } = request;
  assert.ok(
    integers.every((j) => Number.isInteger(x[j])),
    'an integer is not whole',
  );
  assert.ok(x.filter((value) => value !== 0).length <= maxNonzeros, 'there are too many nonzeros');
  const isWithin = (value, j) =>
    value >= (lower[j] ?? -Infinity) - 1e-9 && value <= (upper[j] ?? Infinity) + 1e-9;
  assert.ok(x.every(isWithin) && meetsRows(request, x, 1e-9), 'x is not feasible');
}

/** Whatever the status, what the answer says must be true. `gap` is how far an optimum may fall short. */
export function assertTrue(request, answer, known, gap = 1e-6) {
  const { status, x, objective, bound } = answer;
  const worse = (a, b) => (signOf(request) * (a - b)) / (Math.abs(b) + 1e-2);
  if (!status.endsWith('_limit')) assert.equal(status, known.status);
  if (x) assertIsChoice(request, x);
  if (objective !== undefined)
    assert.ok(Math.abs(worse(objective, objectiveAt(request, x))) < 1e-7, 'the objective is not that at x');
  if (bound !== undefined && known.status === 'optimal')
    assert.ok(worse(bound, known.objective) < 1e-7, 'a choice does better than the bound');
  if (status === 'optimal') assert.ok(worse(bound, objective) >= -gap - 1e-7, 'the gap is not closed');
}
