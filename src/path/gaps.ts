// A ray shows that there is no optimum, but only where there is a plan does it show that Q is unbounded.
import type { Gap } from '../../schemas/path.js';
import type { Warning } from '../../schemas/shapes.js';
import { f64, scoped } from '../linalg/arena.js';
import { identity } from '../linalg/matrix.js';
import { analyse } from '../solver/strategy.js';
import { PathTracer } from './tracer.js';
import { Family } from './family.js';
import { PathContext } from './context.js';
import { SAME_T } from './tolerances.js';

/**
 * Splits a gap that has a ray into its unbounded and infeasible parts, by the path of the plan nearest to the
 * origin, which exists wherever any plan does. `solved` are the ends of the path. Nothing if that fails.
 */
export function splitGap(path: PathContext, gap: Gap, solved: number[]): Gap[] | undefined {
  if (gap.status === 'infeasible' || !path.family.movesLimits) return [gap];
  return scoped(() => {
    const { base, rates } = path.family;
    const nearest = { D: identity(base.n), c: f64(base.n) };
    const family = new Family({ ...base, ...nearest }, { ...rates, ...nearest });
    const analysis = analyse(family.at(gap.from), path.budget.deadline);
    const tracer = new PathTracer(
      new PathContext(family, analysis, 'auto', path.tolerance, path.budget, path.warnings),
      [gap.from, gap.to],
      true,
    );
    if (!tracer.trace()) return undefined;
    const { points, last } = tracer.breakpoints;
    if (!last) return tracer.gaps;
    const [from, to] = [points[0].t + 0, last.t + 0];
    const isAt = (t: number): boolean => Math.max(t - from, to - t) <= SAME_T * Math.abs(t);
    if (solved.some(isAt)) return tracer.gaps;
    const before = tracer.gaps.filter((part) => part.from < from);
    return [...before, { ...gap, from, to }, ...tracer.gaps.slice(before.length)];
  });
}

export function describeGap({ from, to, status, ...proof }: Gap): Warning {
  const cause =
    status === 'unbounded'
      ? 'the objective improves without limit'
      : 'crossed' in proof
        ? 'a lower limit is above its upper limit'
        : 'the constraints cannot all hold';
  const span = from === to ? `at t = ${from}` : `between t = ${from} and ${to}`;
  return {
    code: `range_${status}`,
    message: `There is no optimum ${span}: ${cause}. See gaps for the proof.`,
  };
}
