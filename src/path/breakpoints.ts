// The breakpoints of a path. None is kept unless it, and the straight line to it, are proved optimal.
import type { Breakpoint } from '../../schemas/path.js';
import { LimitReached } from '../deadline.js';
import { borrow } from '../heap.js';
import { room, scoped } from '../linalg/arena.js';
import { recordBytes, toConstraintSet, toList, toMultipliers } from '../model/present.js';
import type { Measure } from '../solver/index.js';
import type { Sides } from '../model/problem.js';
import type { PathContext } from './context.js';

/** A candidate at one t. Its arrays are on the heap. */
export interface Point {
  t: number;
  x: Float64Array;
  u: Float64Array;
  sides: Sides;
  measure: Measure;
}

/** A path is cut at this many breakpoints, when they hold about this many numbers, or at this share of the memory. */
export const MAX_BREAKPOINTS = 50_000;
export const MAX_PATH_NUMBERS = 5_000_000;
const MEMORY_SHARE = 1 / 3;

export class PathTooLong extends LimitReached {}

export class Breakpoints {
  readonly points: Point[] = [];
  private readonly room: number;
  /** What each takes, as a point and again in the answer, and how many have been counted against the memory limit. */
  private readonly bytes: number;
  private counted = 0;

  /** With `endsOnly`, the points between the first and the last are proved and then forgotten. */
  constructor(
    private readonly path: PathContext,
    private readonly endsOnly = false,
  ) {
    const { base } = path.family;
    this.bytes = 2 * recordBytes(base);
    const most = Math.min(MAX_PATH_NUMBERS / (3 * base.n + base.m), (MEMORY_SHARE * room()) / this.bytes);
    this.room = Math.max(2, Math.min(MAX_BREAKPOINTS, Math.floor(most)));
  }

  get last(): Point | undefined {
    return this.points.at(-1);
  }

  begin(point: Point): boolean {
    if (this.passes(point)) this.points.push(point);
    return this.points.length > 0;
  }

  /** Adds a straight piece that starts at the last point's t. If it starts elsewhere, the path jumps there. */
  extend(from: Point, to: Point): boolean {
    const { points, last } = this;
    if (!last || !this.passes(to)) return false;
    const jumps = !this.joins(last, to);
    if (jumps && !(this.passes(from) && this.joins(from, to))) return false;
    if (points.length === 1) points[0] = jumps ? from : last;
    else if (!jumps && this.joins(points[points.length - 2], to)) points.pop();
    else if (points.length + (jumps ? 2 : 1) > this.room) throw new PathTooLong('iteration_limit');
    else if (jumps) points.push(from);
    if (this.endsOnly) points.length = 1;
    points.push(to);
    for (; this.counted < points.length; this.counted++) borrow(this.bytes);
    return true;
  }

  private passes({ measure }: Point): boolean {
    return measure.error <= this.path.tolerance && Number.isFinite(measure.objective);
  }

  /**
   * Every Kuhn–Tucker condition but complementarity is linear in (t, x, u). So the line between two optima is
   * optimal if each constraint with a multiplier at one end is tight, on that side, at the other.
   */
  private joins(a: Point, b: Point): boolean {
    for (let k = 0; k < a.u.length; k++) {
      const agree = (a.u[k] === 0 || a.u[k] * b.sides[k] > 0) && (b.u[k] === 0 || b.u[k] * a.sides[k] > 0);
      if (!agree && !this.path.family.isEquality(k)) return false;
    }
    return true;
  }

  present(): Breakpoint[] {
    return scoped(() => {
      const { family } = this.path;
      const problem = family.at(0);
      return this.points.map(({ t, x, u, sides, measure }) => {
        family.move(problem, t);
        return {
          t: t + 0,
          x: toList(x),
          objective: problem.sense * measure.objective + 0,
          multipliers: toMultipliers(problem, u, problem.sense),
          activeSet: toConstraintSet(problem, sides),
        };
      });
    });
  }
}
