// No body costs the process, or even a worker: whatever would not fit is counted and refused first.
import t from 'tap';
import { LARGE_BODIES } from '../support/large-bodies.js';
import { createRandom } from '../support/random.js';
import { startService } from '../support/service.js';

/** A small limit, and the defaults for two workers in 1 GiB and in 2 GiB. */
const [small, medium, large] = await Promise.all(
  [24, 208, 448].map((MAX_MEMORY_MB) =>
    startService(t, { MAX_MEMORY_MB, MAX_TIME_MS: 200, LOG_LEVEL: 'silent' }),
  ),
);
/** The largest limit is slow to fill, so it gets only the kind that asks for the most. */
const servicesFor = (name) => (name === 'dense QPS' ? [small, medium, large] : [small, medium]);
const random = createRandom(Number(process.env.MEMORY_SEED ?? 1));

for (const [name, { most, make, path, headers }] of Object.entries(LARGE_BODIES)) {
  t.test(name, async (t) => {
    async function send(service, body) {
      const lostBefore = await service.workersLost();
      const { status, answer } = await service.post(path, body, { headers });
      const isCounted = status === 413 && /needs at least \d+ MB/.test(answer.error.message);
      t.ok(status === 200 || isCounted, 'answered, or refused by the count', { status, error: answer.error });
      t.equal(await service.workersLost(), lostBefore);
      return status;
    }
    const largest = make(most);
    await Promise.all(servicesFor(name).map((service) => send(service, largest)));
    // Somewhere near what the small limit takes, where the count and the heap are both close to full.
    await send(small, make(Math.ceil(most * 2 ** random.uniform(-7, -3))));
    t.equal(await send(small, make(Math.ceil(most / 2000))), 200, 'a little of it is taken');
  });
}
