import t from 'tap';
import { f64, scoped } from '#src/linalg/arena.js';
import { dot } from '#src/linalg/vector.js';

t.test('a new array is zero, whatever was there before', async (t) => {
  scoped(() => void f64(999).fill(1));
  t.ok(scoped(() => f64(999).every((value) => value === 0)));
});

t.test('arrays survive growth, and the kernels survive the memory being given back', async (t) => {
  const squares = () => {
    const early = f64(3).fill(2);
    f64(20_000_000);
    return dot(early, early);
  };
  t.same([scoped(squares), scoped(squares)], [12, 12]);
});

t.test('a limit refuses before the memory is taken, and ends with its scope', async (t) => {
  t.throws(() => scoped(() => f64(1_000_000), 4), { name: 'LimitError', message: /MAX_MEMORY_MB/ });
  t.equal(
    scoped(() => f64(1_000_000).length),
    1_000_000,
  );
});
