import type { Gap } from '../../schemas/path.js';
import { type Cut, edgeOf } from './cuts.js';
import type { Range } from './family.js';
import { SAME_T } from './tolerances.js';

/** The part [low, high] of a range that no cut has ruled out. */
export class Bracket {
  low: number;
  high: number;
  private below: Cut | undefined;
  private above: Cut | undefined;

  constructor(readonly range: Range) {
    [this.low, this.high] = range;
  }

  /** Negative if nothing is left, and 0 if one point is, within rounding. */
  get width(): number {
    const width = this.high - this.low;
    const blur = SAME_T * Math.min(Math.abs(this.low), Math.abs(this.high));
    return Math.abs(width) <= blur ? 0 : width;
  }

  /** The point that lies `share` of the way across. */
  pointAt(share: number): number {
    const t = (1 - share) * this.low + share * this.high;
    const [from, to] = this.range;
    return t - from <= SAME_T * Math.abs(t) ? from : to - t <= SAME_T * Math.abs(t) ? to : t;
  }

  /** Rules out the side of `edge` on which the cut holds. A level cut holds everywhere. */
  narrow(cut: Cut, edge = cut.slope === 0 ? Infinity : edgeOf(cut)): void {
    if (cut.slope <= 0 && edge > this.low) [this.low, this.below] = [edge, cut];
    if (cut.slope > 0 && edge < this.high) [this.high, this.above] = [edge, cut];
  }

  copy(): Bracket {
    return Object.assign(new Bracket(this.range), this);
  }

  /** The gaps on either side of a path from `first` to `last`. */
  gapsAround(first: number, last: number | undefined): Gap[] {
    const [from, to] = this.range;
    const gaps: Gap[] = [];
    if (this.below && first > from) gaps.push({ from, to: first + 0, ...this.below.reason });
    if (this.above && last !== undefined && last < to)
      gaps.push({ from: last + 0, to, ...this.above.reason });
    return gaps;
  }

  /** When nothing is left: one gap if a single cut covers the range, or else two that meet where both hold. */
  gapsThroughout(): Gap[] {
    const [from, to] = this.range;
    const { below, above } = this;
    if (below && (!above || this.low > to)) return [{ from, to, ...below.reason }];
    if (above && (!below || this.high < from)) return [{ from, to, ...above.reason }];
    const middle = this.pointAt(0.5);
    return this.gapsAround(middle, middle);
  }
}
