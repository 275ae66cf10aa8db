// Seeded problems with whole numbers or few nonzeros, as plain dense requests that any solver can be given.
import { gramOf } from '../../test/support/integers.js';
import { dot } from '../../test/support/model.js';
import { times } from '../../test/support/random.js';

const fill = (length, value) => times(length, () => value);
const range = (from, to) => times(to - from, (k) => from + k);
const sum = (values) => values.reduce((all, value) => all + value, 0);

/** A row of n entries from its nonzeros, given as [column, value]. */
function rowOf(n, ...entries) {
  const row = fill(n, 0);
  for (const [j, value] of entries) row[j] = value;
  return row;
}

function leastSquares(M, y) {
  const n = M[0].length;
  return {
    D: gramOf(M, n),
    c: times(n, (j) => -sum(M.map((row, i) => row[j] * y[i]))),
    constant: dot(y, y) / 2,
  };
}

/** The least variance at a return that a fifth of the assets reach, from five years of weeks of a factor model. */
function market({ normal, uniform }, n) {
  const loadings = times(n, () => [uniform(0.5, 1.5), ...times(4, () => 0.5 * normal())]);
  const own = times(n, () => uniform(1, 2.5));
  const weeks = times(260, () => times(5, normal)).map((f) =>
    loadings.map((row, j) => (2 * dot(row, f) + own[j] * normal()) / 16),
  );
  const returns = loadings.map(([beta]) => 2 * beta + normal());
  const target = returns.toSorted((a, b) => b - a)[Math.floor(n / 5)];
  return {
    D: gramOf(weeks, n),
    c: fill(n, 0),
    A: [returns],
    b: [target],
    Aeq: [fill(n, 1)],
    beq: [1],
    lower: 0,
    upper: 1,
  };
}

const atMost = (random, n, maxNonzeros) => ({ ...market(random, n), maxNonzeros });

function lots(random, n, count) {
  const { b, ...request } = market(random, n);
  return { ...request, b: [count * b[0]], beq: [count], upper: count, integers: range(0, n) };
}

/** A holding is 0 or at least `least`, as a binary for each asset says. */
function buyIn(random, n, least) {
  const { D, A, Aeq, b, ...request } = market(random, n);
  const wide = (row) => [...row, ...fill(n, 0)];
  const links = range(0, n).flatMap((j) => [
    rowOf(2 * n, [j, 1], [n + j, -least]),
    rowOf(2 * n, [j, -1], [n + j, 1]),
  ]);
  return {
    ...request,
    ...{ D: [...D.map(wide), ...times(n, () => fill(2 * n, 0))], c: fill(2 * n, 0), Aeq: Aeq.map(wide) },
    ...{ A: [wide(A[0]), ...links], b: [...b, ...fill(2 * n, 0)], integers: range(n, 2 * n) },
  };
}

/** Neighbouring regressors are correlated, and twice as many matter as may be chosen. */
function bestSubset({ normal, shuffle }, n, maxNonzeros) {
  const M = times(3 * n, (_, last = normal()) => times(n, () => (last = 0.6 * last + 0.8 * normal())));
  const truth = shuffle(times(n, (j) => (j < 2 * maxNonzeros ? normal() : 0)));
  return {
    ...leastSquares(
      M,
      M.map((row) => dot(row, truth) + 2 * normal()),
    ),
    lower: -10,
    upper: 10,
    maxNonzeros,
  };
}

function lattice({ normal, uniform }, n) {
  const [M, near] = [times(n + 4, () => times(n, normal)), times(n, () => uniform(-5, 5))];
  return {
    ...leastSquares(
      M,
      M.map((row) => dot(row, near)),
    ),
    lower: -9,
    upper: 9,
    integers: range(0, n),
  };
}

function knapsack({ normal, integer }, n) {
  const A = times(3, () => times(n, () => integer(10, 99)));
  const D = gramOf(
    times(n, () => times(n, () => 0.5 * normal())),
    n,
  ).map((row) => row.map((value) => -value));
  const c = times(n, () => integer(10, 99));
  return {
    sense: 'maximize',
    D,
    c,
    A,
    bUpper: A.map((row) => sum(row) / 2),
    lower: 0,
    upper: 1,
    integers: range(0, n),
  };
}

/** Units that are off, or run between two outputs at a fixed and a quadratic cost, in each period. */
function commitment({ uniform }, count, periods) {
  const units = times(count, () => ({
    most: uniform(100, 400),
    fixed: uniform(200, 900),
    slope: uniform(12, 25),
    bend: uniform(0.002, 0.02),
  }));
  const half = count * periods;
  const [n, each] = [2 * half, times(half, (j) => units[j % count])];
  const A = each.flatMap(({ most }, j) => [
    rowOf(n, [j, 1], [half + j, -0.3 * most]),
    rowOf(n, [j, -1], [half + j, most]),
  ]);
  return {
    D: times(n, (j) => rowOf(n, [j, each[j]?.bend ?? 0])),
    c: [...each.map(({ slope }) => slope), ...each.map(({ fixed }) => fixed)],
    Aeq: times(periods, (p) => rowOf(n, ...times(count, (k) => [p * count + k, 1]))),
    beq: times(periods, () => uniform(0.3, 0.8) * sum(units.map(({ most }) => most))),
    ...{
      A,
      b: fill(n, 0),
      lower: 0,
      upper: [...each.map(({ most }) => most), ...fill(half, 1)],
      integers: range(half, n),
    },
  };
}

/** A converter with three levels, which moves one level at a time, tracks a wave through a lag. */
function switching({ uniform }, n) {
  const [lag, phase] = [uniform(0.7, 0.9), uniform(0, 6)];
  const response = times(n, (i) => times(n, (j) => (j <= i ? 0.5 * lag ** (i - j) : 0)));
  const A = times(n - 1, (j) => rowOf(n, [j, -1], [j + 1, 1]));
  const wave = times(n, (i) => 1.2 * Math.sin(phase + i / 3));
  const fit = leastSquares(
    [...response, ...A.map((row) => row.map((value) => 0.2 * value))],
    [...wave, ...fill(n - 1, 0)],
  );
  return {
    ...fit,
    A,
    b: fill(n - 1, -1),
    bUpper: fill(n - 1, 1),
    lower: -1,
    upper: 1,
    integers: range(0, n),
  };
}

export const FAMILIES = {
  '5 of 100 assets': (random) => atMost(random, 100, 5),
  '10 of 200 assets': (random) => atMost(random, 200, 10),
  '20 lots of 40 assets': (random) => lots(random, 40, 20),
  'buy-ins, 60 assets': (random) => buyIn(random, 60, 0.1),
  'best 6 of 40 regressors': (random) => bestSubset(random, 40, 6),
  'nearest lattice point, 24': (random) => lattice(random, 24),
  'knapsack with risk, 30': (random) => knapsack(random, 30),
  'commitment, 12 units × 4': (random) => commitment(random, 12, 4),
  'switching, 24 steps': (random) => switching(random, 24),
};
