// An optimum at some t, for the walk to start from. The start of the range nearly always has one. If not, each
// certificate rules out at least half of what is left.
import { f64, scoped } from '../linalg/arena.js';
import type { Hint } from '../model/problem.js';
import { type Optimum, search, SolveContext } from '../solver/index.js';
import type { Bracket } from './bracket.js';
import { cutOf } from './cuts.js';
import type { PathContext, KnownOptimum } from './context.js';

/** Where in the bracket to look, moving on each time that a solve is inaccurate. */
const SHARES = [0.5, 0.382, 1];
/** Enough to halve any range down to rounding. */
const MAX_SOLVES = 200;

/** Narrows the bracket as it goes. 'none' is proved; 'unknown' is not. */
export function findStart(
  path: PathContext,
  bracket: Bracket,
  hint?: Hint,
): KnownOptimum | 'none' | 'unknown' {
  let misses = 0;
  for (let solves = 0; solves < MAX_SOLVES && misses < SHARES.length; solves++) {
    const { width } = bracket;
    if (width < 0) return 'none';
    const t = bracket.pointAt(solves === 0 ? 0 : SHARES[misses]);
    const result = scoped(() => {
      const context = new SolveContext(path.family.at(t), path, hint);
      try {
        return search(context, path.prepared);
      } finally {
        path.start = context.start;
      }
    });
    if (result?.status === 'optimal') return startAt(path, t, result);
    const cut = cutOf(path.family, result);
    if (cut) bracket.narrow(cut);
    else if (solves > 0) misses++;
    if (width === 0) return cut ? 'none' : 'unknown';
  }
  return 'unknown';
}

function startAt(path: PathContext, t: number, optimum: Optimum): KnownOptimum {
  const { n, m } = path.family.base;
  const [x, u] = [f64(n), f64(m + n)];
  x.set(optimum.x);
  u.set(optimum.u);
  return { t, x, u };
}
