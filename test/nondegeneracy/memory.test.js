// A check's heap counts against the memory limit, so running short is a verdict and not a crash.
import { checkNondegeneracy } from 'facewalk';
import t from 'tap';
import { times } from '../support/random.js';

const independenceOf = (request, maxMemoryMb) => checkNondegeneracy(request, { maxMemoryMb }).independence;
const SHORT_OF_MEMORY = { verdict: 'undetermined', reason: /memory/i };

t.test('blocks are counted', async (t) => {
  const n = 10_000;
  const indices = times(n, (j) => j);
  const ones = times(n, () => 1);
  const request = { c: ones, A: { shape: [n, n], rows: indices, cols: indices, values: ones }, b: ones };
  t.match(independenceOf(request, 8), SHORT_OF_MEMORY);
  t.equal(independenceOf(request, 48).verdict, 'holds');
});

t.test('integers are counted at their length', async (t) => {
  const n = 60;
  const rankAt = (large, small) => {
    const A = times(n, () => times(n, (j) => (j === 0 ? small : large)));
    const zeros = times(n, () => 0);
    const request = { c: zeros, A, b: zeros, x: zeros, options: { exact: true, timeLimitMs: 20_000 } };
    return checkNondegeneracy(request, { maxMemoryMb: 2 }).atPoint.rank;
  };
  t.equal(rankAt(2, 1), 1);
  t.equal(rankAt(1e300, 1e-300), null);
});
