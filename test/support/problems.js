// Seeded problems for property tests, as dense requests whose limits are arrays with null for none.
import { dot } from './model.js';
import { times } from './random.js';

const integers = (random, n, reach) => times(n, () => random.integer(-reach, reach));

/** FᵀF + ridge × identity. */
function gram(F, n, ridge) {
  const columns = times(n, (j) => F.map((row) => row[j]));
  return columns.map((u, i) => columns.map((v, j) => dot(u, v) + (i === j ? ridge : 0)));
}

const CURVATURES = {
  definite: (random, n) =>
    gram(
      times(n, () => integers(random, n, 1)),
      n,
      1,
    ),
  singular: (random, n) =>
    gram(
      times(random.integer(Math.min(1, n - 1), n - 1), () => integers(random, n, 2)),
      n,
      0,
    ),
  linear: () => undefined,
};

/** A repeat, multiple, negation or sum of earlier rows, or a zero row. */
function dependentRow(random, rows) {
  const [u, v] = [random.pick(rows), random.pick(rows)];
  const [p, q] = random.pick([
    [1, 0],
    [2, 0],
    [-1, 0],
    [1, 1],
    [1, -1],
    [-1, -1],
    [0, 0],
  ]);
  return u.map((value, j) => p * value + q * v[j] + 0);
}

/** For each layout: how far a limit lies outside a chosen point, and how often a row depends on others. */
const LAYOUTS = {
  roomy: { slacks: [1, 2, 3, 4], dependence: 0 },
  degenerate: { slacks: [0, 0, 0, 1], dependence: 0.4 },
  clashing: { slacks: [-2, -1, 0, 1], dependence: 0.3 },
};

export const curvatures = Object.keys(CURVATURES);
export const layouts = Object.keys(LAYOUTS);

/** Up to 4 variables and 6 rows, in small whole numbers, so that ties are common and brute force exact. */
export function smallProblem(random, curvature = random.pick(curvatures), layout = random.pick(layouts)) {
  const { slacks, dependence } = LAYOUTS[layout];
  const n = random.pick([1, 2, 2, 3, 3, 3, 4]);
  const point = integers(random, n, 2);
  const limitsAround = (value, sides) => {
    const low = sides.includes('low') ? value - random.pick(slacks) : null;
    const high = sides.includes('high') ? value + random.pick(slacks) : null;
    return [low, low === null || high === null ? high : Math.max(low, high)];
  };

  const rows = [];
  for (let count = random.integer(1, 6); count > 0; count--) {
    const dependent = rows.length > 0 && random.chance(dependence);
    const row = dependent ? dependentRow(random, rows) : integers(random, n, 2);
    rows.push(row.some((value) => Math.abs(value) > 4) ? rows[0] : row);
  }
  const Aeq = random.shuffle(rows).slice(0, random.pick([0, 0, 0, 1, 1, 2]));
  const A = rows.filter((row) => !Aeq.includes(row));
  const rowLimits = A.map((row) =>
    limitsAround(dot(row, point), random.pick(['low', 'low', 'high', 'low high'])),
  );
  const boundSides = random.pick([[''], ['low'], ['low high'], ['', 'low', 'high', 'low high']]);
  const bounds = point.map((value) => limitsAround(value, random.pick(boundSides)));
  return {
    D: CURVATURES[curvature](random, n),
    c: integers(random, n, random.pick([1, 6])),
    constant: random.pick([0, 0, 7]),
    A,
    b: rowLimits.map(([low]) => low),
    bUpper: rowLimits.map(([, high]) => high),
    Aeq,
    beq: Aeq.map((row) => dot(row, point) + (layout === 'clashing' ? random.integer(0, 1) : 0)),
    lower: bounds.map(([low]) => low),
    upper: bounds.map(([, high]) => high),
  };
}

/**
 * A problem built round a known optimum `x`: c is chosen so that the Kuhn–Tucker conditions hold there.
 * D has the given `rank`; `tight` is the share of limits that x meets, and `idle` the share of those whose
 * multiplier is zero; `density` is the share of nonzeros in a row.
 */
export function plantedProblem(random, n, { rank = n, tight = 0.2, idle = 0, density = 1 } = {}) {
  const randomRow = () => times(n, () => (random.chance(density) ? random.normal() : 0));
  const x = times(n, random.normal);
  const D = gram(times(rank, randomRow), n, rank === n ? 0.1 : 0);
  const place = (value) => {
    const gap = () => (random.chance(0.5) ? random.uniform(0.1, 2) : Infinity);
    const side = random.chance(tight) ? random.pick([1, -1]) : 0;
    const [low, high] = [side > 0 ? value : value - gap(), side < 0 ? value : value + gap()];
    const u = random.chance(idle) ? 0 : side * random.uniform(0.1, 2);
    return { low: Number.isFinite(low) ? low : null, high: Number.isFinite(high) ? high : null, u };
  };
  const A = times(random.integer(n >> 1, 2 * n), randomRow);
  const Aeq = times(random.integer(0, n >> 3), randomRow);
  const rows = A.map((row) => place(dot(row, x)));
  const bounds = x.map(place);
  const weights = [...rows.map(({ u }) => u), ...Aeq.map(random.normal)];
  const allRows = [...A, ...Aeq];
  const c = times(
    n,
    (j) =>
      dot(
        weights,
        allRows.map((row) => row[j]),
      ) +
      bounds[j].u -
      dot(D[j], x),
  );
  const request = {
    D,
    c,
    A,
    b: rows.map(({ low }) => low),
    bUpper: rows.map(({ high }) => high),
    Aeq,
    beq: Aeq.map((row) => dot(row, x)),
    lower: bounds.map(({ low }) => low),
    upper: bounds.map(({ high }) => high),
  };
  return { request, x };
}

/** The paper's own problem, nondegenerate with probability one, and a feasible point inside it as the start. */
export function paperProblem(random, n) {
  const normals = () => times(n, random.normal);
  const x = normals();
  const A = times(random.integer(n, 3 * n), normals);
  return {
    D: gram(times(n, normals), n, 0.2),
    c: normals().map((value) => 5 * n * value),
    A,
    b: A.map((row) => dot(row, x) - random.uniform(0.1, 2)),
    start: { x },
  };
}
