import t from 'tap';
import { answerJob } from '#src/workers/job.js';

const LIMITS = { maxBodyBytes: 2 ** 26, maxTimeMs: 60_000, maxMemoryMb: 64 };

function bytesAnnounced(variables) {
  const body = Buffer.from(JSON.stringify({ c: Array(variables).fill(1), lower: 0 }));
  let announced = 0;
  answerJob({ operation: 'solve', body }, LIMITS, { onExtent: ({ bytes }) => (announced += bytes) });
  return announced;
}

t.test('the hard stop is put off while a long answer is written', async (t) => {
  t.equal(bytesAnnounced(2), 0);
  t.ok(bytesAnnounced(50_000) > 2 ** 25);
});
