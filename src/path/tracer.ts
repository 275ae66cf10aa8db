import type { Gap } from '../../schemas/path.js';
import type { Hint } from '../model/problem.js';
import { runAttempts, systemsForPath, Workspace } from '../solver/index.js';
import { Bracket } from './bracket.js';
import { Breakpoints } from './breakpoints.js';
import { crossings, cutOf } from './cuts.js';
import type { Range } from './family.js';
import type { PathContext, KnownOptimum } from './context.js';
import { findStart } from './start.js';
import { CANCELLED } from './tolerances.js';
import { type PieceObserver, PathWalk } from './walk.js';

/** A path over one range: what is proved of it so far, which outlasts a limit on time or iterations. */
export class PathTracer {
  breakpoints: Breakpoints;
  /** One marked 'unbounded' has a ray, but is not yet known to be feasible throughout. */
  gaps: Gap[] = [];

  constructor(
    private readonly path: PathContext,
    private readonly range: Range,
    private readonly endsOnly = false,
  ) {
    this.breakpoints = new Breakpoints(path, endsOnly);
  }

  /** True if the breakpoints and the gaps then cover the whole range. */
  trace(hint?: Hint): boolean {
    const { path } = this;
    const uncrossed = new Bracket(this.range);
    for (const cut of crossings(path.family)) uncrossed.narrow(cut);
    const searched = uncrossed.copy();
    const start = findStart(path, searched, hint);
    if (start === 'none') this.gaps = searched.gapsThroughout();
    if (typeof start === 'string') return start === 'none';

    return runAttempts(systemsForPath(path.prepared.shape, path.method), (system) => {
      const workspace = new Workspace(system, path.family.outline(start.t), path.budget.deadline);
      return this.walk(new PathWalk(path, workspace, start), start, uncrossed.copy());
    });
  }

  /** Goes back to where the path begins, and then records it forwards. Keeps the attempt that gets furthest. */
  private walk(walk: PathWalk, start: KnownOptimum, bracket: Bracket): boolean {
    const [low, high] = bracket.width === 0 ? [start.t, start.t] : [bracket.low, bracket.high];
    const found = new Breakpoints(this.path, this.endsOnly);
    const hasBeginning = this.go(walk, low, bracket);
    const first = walk.t;
    let hasEnd = false;
    try {
      if (!found.begin(walk.polish())) return false;
      hasEnd = this.go(walk, high, bracket, (from, to) => found.extend(from, to));
      return hasBeginning && hasEnd;
    } finally {
      if (found.last && (hasEnd || found.last.t > (this.breakpoints.last?.t ?? -Infinity))) {
        const gaps = bracket.gapsAround(hasBeginning ? first : -Infinity, hasEnd ? found.last.t : undefined);
        [this.breakpoints, this.gaps] = [found, gaps];
      }
    }
  }

  /** Whether the walk reaches `goal`, or finds a certificate that holds all the way from where it ends. */
  private go(walk: PathWalk, goal: number, bracket: Bracket, observer?: PieceObserver): boolean {
    const end = walk.run(goal, observer);
    if (end === 'reached' || end === 'stuck') return end === 'reached';
    const cut = cutOf(this.path.family, walk.certify(end, goal));
    if (!cut) return walk.stretch(goal, observer);
    const { value, slope, size } = cut;
    const allowed =
      this.path.tolerance * (size + Math.abs(slope * walk.t)) + CANCELLED * Math.abs(slope * (goal - walk.t));
    if (!(value + slope * walk.t >= -allowed && slope * (goal - walk.t) > 0)) return false;
    bracket.narrow(cut, walk.t);
    return true;
  }
}
