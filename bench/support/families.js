// Seeded dense problems with positive definite D, as JSON-shaped requests.
import { dot } from '../../test/support/model.js';
import { createRandom, times } from '../../test/support/random.js';

function symmetric(n, entry) {
  const matrix = times(n, () => times(n, () => 0.5));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) matrix[i][j] = matrix[j][i] = entry(i, j);
  }
  return matrix;
}

/** The vectors' inner products, plus `diagonal(i)` on the diagonal. */
const innerProducts = (vectors, diagonal = () => 0) =>
  symmetric(vectors.length, (i, j) => dot(vectors[i], vectors[j]) + (i === j ? diagonal(i) : 0));

const gaussian = (random, rows, columns, scale = 1) =>
  times(rows, () => times(columns, () => scale * random.normal()));

/** 2n dense inequalities, each passing within unit distance of a point inside. */
function polytope(n, random) {
  const [inside, c] = gaussian(random, 2, n);
  const A = gaussian(random, 2 * n, n);
  const b = A.map((row) => dot(row, inside) - random.uniform(0, Math.sqrt(n)));
  return { D: innerProducts(gaussian(random, n, n, n ** -0.5), () => 0.1), c, A, b };
}

/** Least squares on 2n observations with non-negative coefficients. */
function nnls(n, random) {
  const [observed, ...features] = gaussian(random, n + 1, 2 * n);
  return { D: innerProducts(features), c: features.map((feature) => -dot(feature, observed)), lower: 0 };
}

/** Risk from five factors against return: long only, fully invested, with a cap on each holding. */
function portfolio(n, random) {
  const exposures = gaussian(random, n, 5, 0.1).map((row) => row.map((value) => value + 0.05));
  return {
    D: innerProducts(exposures, () => random.uniform(0.01, 0.06)),
    c: times(n, () => random.uniform(-0.01, 0)),
    Aeq: [times(n, () => 1)],
    beq: [1],
    lower: 0,
    upper: Math.max(0.05, 3.3 / n),
  };
}

/** The dual of a soft-margin classifier with a Gaussian kernel, on two overlapping clouds. */
function svm(n, random) {
  const y = times(n, (i) => (-1) ** i);
  const samples = gaussian(random, n, 8).map((sample, i) => sample.map((value) => value + 0.4 * y[i]));
  const squaredDistance = (p, q) => p.reduce((sum, value, k) => sum + (value - q[k]) ** 2, 0);
  const D = symmetric(n, (i, j) => y[i] * y[j] * Math.exp(-squaredDistance(samples[i], samples[j]) / 8));
  return { D, c: times(n, () => -1), Aeq: [y], beq: [0], lower: 0, upper: 1 };
}

/** Brings a cart to rest at the origin in n steps, with limits on push and speed. States are eliminated. */
function control(n, random) {
  const dt = 5 / n;
  const [position, speed] = [random.uniform(2, 4), random.uniform(-0.5, 0.5)];
  // The effect of push j on the position and the speed after each step k.
  const onPosition = times(n, (j) => times(n, (k) => (k < j ? 0 : (k - j + 0.5) * dt * dt)));
  const onSpeed = times(n, (j) => times(n, (k) => (k < j ? 0 : dt)));
  const effects = times(n, (j) => [...onPosition[j], ...onSpeed[j]]);
  const coasting = [...times(n, (k) => position + (k + 1) * dt * speed), ...times(n, () => speed)];
  return {
    D: innerProducts(effects, () => 0.1),
    c: effects.map((effect) => dot(effect, coasting)),
    A: times(n, (k) => onSpeed.map((effect) => effect[k])),
    b: times(n, () => -1.2 - speed),
    bUpper: times(n, () => 1.2 - speed),
    lower: -1,
    upper: 1,
  };
}

export const families = { polytope, nnls, portfolio, svm, control };

/** The problem of `family` with n variables; the same arguments give the same problem. */
export const generate = (family, n, seed = 1) => families[family](n, createRandom(seed * 100_003 + n));

/**
 * The path of least risk for every return that n assets can give, held long only and fully invested. They all
 * follow one market, as the stocks of an index do; the more `ownRisk` they have beside it, the more are held.
 */
export function frontier(n, seed = 1, ownRisk = 0.5) {
  const random = createRandom(seed * 100_003 + n);
  const exposures = gaussian(random, n, 5, 0.15).map((row) => [random.uniform(0.5, 1.5), ...row]);
  const D = innerProducts(exposures, () => ownRisk * random.uniform(0.5, 1.5));
  const returns = times(n, () => 0.002 * random.normal());
  return {
    D,
    Aeq: [times(n, () => 1), returns],
    beq: [1, 0],
    lower: 0,
    direction: { beq: [0, 1] },
    range: [Math.min(...returns), Math.max(...returns)],
  };
}
