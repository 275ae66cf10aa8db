// An optimum at some t, for the walk to start from. The start of the range nearly always has one. If not, each
// certificate rules out at least half of what is left.
import { f64, scoped } from '../linalg/arena.js';
import type { Hint } from '../model/problem.js';
import type { Optimum } from '../solver/findings.js';
import { search } from '../solver/solve.js';
import type { Bracket } from './bracket.js';
import { cutOf, inOneList } from './cuts.js';
import type { Job, Start } from './job.js';

/** Where in the bracket to look, moving on each time that a solve is inaccurate. */
const SHARES = [0.5, 0.382, 1];
/** Enough to halve any range down to rounding. */
const MOST_SOLVES = 200;

/** Narrows the bracket as it goes. 'none' is proved; 'unknown' is not. */
export function findStart(job: Job, bracket: Bracket, hint?: Hint): Start | 'none' | 'unknown' {
  let misses = 0;
  for (let solves = 0; solves < MOST_SOLVES && misses < SHARES.length; solves++) {
    const { width } = bracket;
    if (width < 0) return 'none';
    const t = bracket.pointAt(solves === 0 ? 0 : SHARES[misses]);
    const finding = scoped(() => {
      const task = job.taskFor(job.family.at(t), hint);
      try {
        return search(task, job.analysis);
      } finally {
        job.start = task.start;
      }
    });
    if (finding?.status === 'optimal') return startAt(job, t, finding);
    const cut = cutOf(job.family, finding);
    if (cut) bracket.narrow(cut);
    else if (solves > 0) misses++;
    if (width === 0) return cut ? 'none' : 'unknown';
  }
  return 'unknown';
}

function startAt(job: Job, t: number, optimum: Optimum): Start {
  const { n, m, sense } = job.family.base;
  const [x, u] = [f64(n), f64(m + n)];
  x.set(optimum.x);
  u.set(inOneList(optimum.multipliers).map((value) => sense * value));
  return { t, x, u };
}
