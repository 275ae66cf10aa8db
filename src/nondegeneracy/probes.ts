// For a large block the solver finds plans sooner than a table of all its rows and variables can.
import type { Deadline } from '../deadline.js';
import { f64, scoped } from '../linalg/arena.js';
import { sparseMatrix } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { solveSpec } from '../solver/index.js';
import { attempt, shareOf, Spent } from './effort.js';
import { extentOf, limitOf, type Polyhedron } from './polyhedron.js';
import { seededRandom } from './random.js';
import { type Facet, twinsOf } from './twins.js';

/** Rows × variables past which the solver is asked first, and past which no table is made at all. */
const LARGE_CELLS = 20_000;
export const MAX_CELLS = 8_000_000;
const SHARE_A_PROBE = 1 / 4;
const TWINS_TRIED = 8;
/** How far from the set, in its own size, to put points whose nearest plans lie on faces of low dimension. */
const DISTANCES = [1e1, 1e2, 1e3, 1e4];

export type Probe = Float64Array | 'empty' | undefined;

export const isLarge = ({ m, n }: Polyhedron): boolean => m * n > LARGE_CELLS;

/** The plan that the solver ends at. */
export function solvedPoint(problem: Problem, deadline: Deadline): Probe {
  if (deadline.remainingMs() <= 0) return undefined;
  const spec = { problem, options: {}, warnings: [] };
  const answer = attempt(() => scoped(() => solveSpec(spec, deadline).answer));
  if (answer instanceof Spent) return undefined;
  if (answer.status === 'infeasible') return 'empty';
  return answer.status === 'optimal' || answer.status === 'unbounded'
    ? Float64Array.from(answer.x)
    : undefined;
}

/** The plan nearest to a point, in balanced units, on one facet if that is given. */
export function nearestPoint(
  set: Polyhedron,
  deadline: Deadline,
  target?: Float64Array,
  facet?: Facet,
): Probe {
  const { m, n, A, scales } = set;
  return scoped(() => {
    const D = sparseMatrix(n, n, n);
    const c = f64(n);
    for (let j = 0; j < n; j++) {
      D.starts[j + 1] = j + 1;
      D.indices[j] = j;
      D.values[j] = scales[m + j] ** 2;
      c[j] = -scales[m + j] * (target?.[j] ?? 0);
    }
    const [low, high] = [f64(m + n), f64(m + n)];
    low.set(set.low);
    high.set(set.high);
    if (facet) low[facet.k] = high[facet.k] = limitOf(set, facet.k, facet.side);
    return solvedPoint({ n, m, inequalities: m, sense: 1, D, c, constant: 0, A, low, high }, deadline);
  });
}

/** Plans on repeated constraints, then the problem's optimum, then plans on the set's far sides. */
export function* likelyPoints(
  set: Polyhedron,
  plan: Float64Array,
  optimum: (deadline: Deadline) => Probe,
  deadline: Deadline,
): Generator<Probe> {
  const share = (): Deadline => shareOf(deadline, SHARE_A_PROBE);
  yield plan;
  for (const twin of twinsOf(set).slice(0, TWINS_TRIED)) yield nearestPoint(set, share(), undefined, twin);
  yield optimum(share());
  const random = seededRandom();
  const size = extentOf(set, plan) || 1;
  for (const distance of DISTANCES) {
    yield nearestPoint(
      set,
      share(),
      plan.map(() => distance * size * (2 * random() - 1)),
    );
  }
}
