// Seeded problems that are sparse, singular or tall.
import { dot } from '../../test/support/model.js';
import { createRandom, times } from '../../test/support/random.js';

const fill = (length, value) => times(length, () => value);

/** From a list of rows, each a list of [column, value]. */
function sparse(rows, n) {
  const entries = rows.flatMap((row, i) => row.map(([j, value]) => ({ i, j, value })));
  const pick = (key) => entries.map((entry) => entry[key]);
  return { shape: [rows.length, n], rows: pick('i'), cols: pick('j'), values: pick('value') };
}

const diagonal = (values) =>
  sparse(
    values.map((value, j) => [[j, value]]),
    values.length,
  );

const gram = (vectors) => vectors.map((a) => vectors.map((b) => dot(a, b)));

/** Six masses on springs, three of them pushed, with the states as variables. `beq` begins with the first step's. */
export function springs(horizon, random) {
  const [masses, dt] = [6, 0.1];
  const [states, width] = [2 * masses, 2 * masses + 3];
  const neighbours = (k) => [k - 1, k + 1].filter((j) => j >= 0 && j < masses).map((j) => [j, dt]);
  const dynamics = [
    ...times(masses, (k) => [[k, 1], [masses + k, dt]]), // prettier-ignore
    ...times(masses, (k) => [[masses + k, 0.97], [k, -2 * dt], ...neighbours(k)]), // prettier-ignore
  ];
  const step = (t) =>
    dynamics.map((before, i) => [
      [t * width + i, 1],
      ...(i >= masses && i % 2 === 0 ? [[t * width + states + (i - masses) / 2, -dt]] : []),
      ...(t > 0 ? before.map(([j, value]) => [(t - 1) * width + j, -value]) : []),
    ]);
  const byKind = (state, push) => times(horizon * width, (j) => (j % width < states ? state : push));
  return {
    D: diagonal(byKind(1, 0.1)),
    Aeq: sparse(times(horizon, step).flat(), horizon * width),
    beq: times(horizon * states, (i) => (i < masses ? 0.3 * random.normal() : 0)),
    lower: byKind(null, -0.5),
    upper: byKind(null, 0.5),
  };
}

/** A long-only portfolio, from a covariance of fewer days than assets. */
function shortSample(assets, days, random) {
  const market = times(days, random.normal);
  const returns = times(assets, () =>
    market.map((move) => (0.15 * move + 0.25 * random.normal()) / days ** 0.5),
  );
  const c = times(assets, () => random.uniform(-0.05, 0));
  return { D: gram(returns), c, Aeq: [fill(assets, 1)], beq: [1], lower: 0, upper: 0.05 };
}

function isotonic(n, random) {
  const rises = times(n - 1, (j) => [[j, -1], [j + 1, 1]]); // prettier-ignore
  const c = times(n, (j) => random.normal() - (3 * j) / n);
  return { D: diagonal(fill(n, 1)), c, A: sparse(rises, n), b: fill(n - 1, 0) };
}

/** The fit with the least largest error. */
function minimax(points, n, random) {
  const rows = times(points, () => times(n + 1, random.normal));
  const signed = [...rows, ...rows.map((row) => row.map((value) => -value))];
  return { c: [...fill(n, 0), 1], A: signed.map((row) => row.with(n, 1)), b: signed.map((row) => row[n]) };
}

function transport(depots, shops, random) {
  const n = depots * shops;
  return {
    c: times(n, () => random.integer(1, 100)),
    A: sparse(times(depots, (i) => times(shops, (j) => [i * shops + j, 1])), n), // prettier-ignore
    bUpper: fill(depots, 40),
    Aeq: sparse(times(shops, (j) => times(depots, (i) => [i * shops + j, 1])), n), // prettier-ignore
    beq: times(shops, () => random.integer(10, 30)),
    lower: 0,
  };
}

/** The dual of a linear support vector machine. */
function linearSvm(points, features, random) {
  const labels = times(points, (i) => (-1) ** i);
  const D = gram(labels.map((label) => times(features, () => label * random.normal() + 0.2)));
  return { D, c: fill(points, -1), Aeq: [labels], beq: [0], lower: 0, upper: 1 };
}

const SHAPES = {
  'Singular covariance, 500': (random) => shortSample(500, 120, random),
  'Linear SVM, 800': (random) => linearSvm(800, 20, random),
  'Minimax fit, 6,000 × 21': (random) => minimax(3000, 20, random),
  'Isotonic fit, 50,000': (random) => isotonic(50_000, random),
  'Control, 20 steps': (random) => springs(20, random),
  'Control, 500 steps': (random) => springs(500, random),
  'Transport, 80 × 120': (random) => transport(80, 120, random),
};

export function* shapes(seed) {
  for (const [name, make] of Object.entries(SHAPES)) yield [name, make(createRandom(seed))];
}
