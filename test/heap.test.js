import t from 'tap';
import { borrow, borrowing, keep } from '#src/heap.js';
import { room, scoped } from '#src/linalg/arena.js';
import { runJob } from '#src/workers/job.js';

/** What `work` leaves counted. */
const countedBy = (work) =>
  scoped(() => {
    const before = room();
    work();
    return before - room();
  });

t.test('a loan gives back what was borrowed, and not what is kept', async (t) => {
  const work = () => {
    borrow(1000);
    borrowing(() => borrow(500));
    keep(30);
  };
  t.equal(countedBy(work), 1000);
  t.equal(
    countedBy(() => borrowing(work)),
    30,
  );
  t.equal(
    countedBy(() =>
      t.throws(() => borrowing(() => (borrow(1000), borrow(2 ** 40))), { code: 'memory_limit' }),
    ),
    0,
  );
});

t.test("an answer's text is counted", async (t) => {
  const request = { c: [0], names: { variables: ['x'.repeat(10_000)] }, cases: Array(300).fill({}) };
  const job = { operation: 'solveBatch', body: Buffer.from(JSON.stringify(request)) };
  const outcomeAt = (maxMemoryMb) => runJob(job, { maxBodyBytes: 2 ** 20, maxTimeMs: 60_000, maxMemoryMb });
  t.match(outcomeAt(2), { kind: 'over_limit', error: { code: 'memory_limit' } });
  t.equal(JSON.parse(Buffer.concat(outcomeAt(4).json)).results.length, 300);
});
