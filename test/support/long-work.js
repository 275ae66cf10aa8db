// Requests that no machine finishes in a few seconds.
import { createRandom, times } from './random.js';

/** Cornuéjols and Dawande's market split: halve several sums at once, as nearly as possible. */
export function marketSplit(rows = 6, n = 50) {
  const { integer } = createRandom(1);
  const M = times(rows, () => times(n, () => integer(0, 99)));
  const y = M.map((row) => Math.floor(row.reduce((sum, value) => sum + value) / 2));
  return { squares: { M, y }, lower: 0, upper: 1, integers: times(n, (j) => j) };
}
