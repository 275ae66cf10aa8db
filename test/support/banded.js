import { createRandom, times } from './random.js';

/**
 * A sparse problem built around a known optimum x: D is tridiagonal, and each row joins three neighbouring
 * variables. About a third of the rows and of the bounds are tight.
 */
export function bandedProblem(n, seed = 1) {
  const random = createRandom(seed);
  const x = times(n, random.normal);
  const force = () => (random.chance(0.3) ? random.uniform(0.1, 2) : 0);
  const limit = (value, u) => (u > 0 ? value : value - random.uniform(0.1, 2));
  const m = n >> 1;
  const [D, A] = [n, m].map((height) => ({ shape: [height, n], rows: [], cols: [], values: [] }));
  const put = (M, i, j, value) => {
    M.rows.push(i);
    M.cols.push(j);
    M.values.push(value);
  };

  const c = times(n, force);
  const lower = x.map((value, j) => limit(value, c[j]));
  for (let j = 0; j < n; j++) {
    for (const i of [j - 1, j, j + 1].filter((i) => i >= 0 && i < n)) {
      const value = i === j ? 2.1 : -1;
      put(D, i, j, value);
      c[i] -= value * x[j];
    }
  }
  const b = times(m, (i) => {
    const u = force();
    let sum = 0;
    for (let j = 2 * i; j < Math.min(2 * i + 3, n); j++) {
      const value = random.normal();
      put(A, i, j, value);
      sum += value * x[j];
      c[j] += value * u;
    }
    return limit(sum, u);
  });
  return { request: { D, c, A, b, lower }, x };
}
