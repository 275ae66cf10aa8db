// A ray shows that there is no optimum, but only where there is a feasible point does it show that Q is unbounded.
import type { Gap } from '../../schemas/path.js';
import type { Warning } from '../../schemas/shapes.js';
import { scoped } from '../linalg/arena.js';
import { nearestPointProblem } from '../model/problem.js';
import { prepare } from '../solver/index.js';
import { PathTracer } from './tracer.js';
import { Family } from './family.js';
import type { PathContext } from './context.js';
import { SAME_T } from './tolerances.js';

/**
 * Splits a gap that has a ray into its unbounded and infeasible parts, by the path of the feasible point nearest
 * the origin, which exists wherever any does. `solved` are the ends of the path. Nothing if that fails.
 */
export function splitGap(path: PathContext, gap: Gap, solved: number[]): Gap[] | undefined {
  if (gap.status === 'infeasible' || !path.family.movesLimits) return [gap];
  return scoped(() => {
    const { base, rates } = path.family;
    const nearest = nearestPointProblem(base);
    const family = new Family(nearest, { ...rates, D: nearest.D, c: nearest.c });
    const prepared = prepare(family.at(gap.from), 'auto', path.budget.deadline);
    const tracer = new PathTracer({ ...path, family, prepared, method: 'auto' }, [gap.from, gap.to], true);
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
