// Bound propagation, in search of a conflict only. The bounds that rows imply are not kept: they would give the
// solver more limits to work on, and degenerate ones.
import { type F64, i32, type I32, i8, type I8 } from '../../linalg/arena.js';
import { copyOf } from '../../linalg/vector.js';
import { HIGH, LOW, type Side } from '../../model/problem.js';
import { type Activity, addToConflict, isClearMiss } from './activity.js';
import type { Draft } from './draft.js';
import { MAX_PROPAGATED, MIN_TIGHTENING, PROPAGATION_PASSES } from './tolerances.js';

/** The trail has room for this many steps for each variable. */
const STEPS_EACH = 4;

export class Propagation {
  /** For each bound that was tightened, in order: the entry that implied it, and the side of that entry's row. */
  private readonly entries: I32;
  private readonly sides: I8;
  private steps = 0;

  constructor(
    private readonly draft: Draft,
    private readonly activity: Activity,
  ) {
    this.entries = i32(STEPS_EACH * draft.n);
    this.sides = i8(STEPS_EACH * draft.n);
  }

  /** Sets the draft's conflict if it finds one, and leaves its bounds as they were. */
  run(): void {
    const { draft } = this;
    const { m, waiting, low, high } = draft;
    const [ownLow, ownHigh] = [copyOf(low), copyOf(high)];
    const end = draft.work + PROPAGATION_PASSES * draft.size;
    for (let i = 0; i < m; i++) if (!draft.isGone[i]) waiting.add(i);
    while (waiting.length > 0 && draft.work < end && !draft.conflict) {
      const i = waiting.take();
      if (i < m) this.examine(i);
    }
    low.set(ownLow);
    high.set(ownHigh);
  }

  private examine(i: number): void {
    const { draft, activity } = this;
    activity.measure(draft, i);
    const { least, most, leastTerms, mostTerms, openBelow, openAbove } = activity;
    if (openAbove <= 1) this.press(i, LOW, most - draft.low[i], mostTerms, openAbove);
    if (openBelow <= 1 && !draft.conflict) this.press(i, HIGH, draft.high[i] - least, leastTerms, openBelow);
  }

  /** `room` is how far the row can clear its limit on this side, without its `open` infinite terms. */
  private press(i: number, side: Side, room: number, terms: number, open: number): void {
    const { draft } = this;
    const { m, starts, values, columnOf, low, high } = draft;
    if (room === Infinity) return;
    if (open === 0 && room < 0) {
      if (isClearMiss(-room, terms, draft.tolerance)) this.explain(addToConflict(draft, i, side));
      return;
    }
    for (let p = starts[i], end = starts[i + 1]; p < end && this.steps < this.entries.length; p++) {
      const a = side * values[p];
      if (a === 0) continue;
      const k = m + columnOf[p];
      const best = a > 0 ? high[k] : low[k];
      if (open === 1 ? Math.abs(best) < Infinity : Math.abs(a) * (high[k] - low[k]) <= room) continue;
      const bound = (open === 1 ? 0 : best) - room / a;
      const gain = a > 0 ? bound - low[k] : high[k] - bound;
      const scale = open === 1 ? Math.abs(bound) : Math.abs(best - bound);
      if (!(gain > MIN_TIGHTENING * scale && Math.abs(bound) < MAX_PROPAGATED)) continue;
      if (a > 0) low[k] = bound;
      else high[k] = bound;
      this.entries[this.steps] = p;
      this.sides[this.steps++] = side;
      draft.touchRowsOf(k - m);
    }
  }

  /** Newest first, replaces each implied bound that the conflict presses on by the row that implied it. */
  private explain(u: F64): void {
    const { draft } = this;
    for (let step = this.steps - 1; step >= 0; step--) {
      const p = this.entries[step];
      const weight = u[draft.m + draft.columnOf[p]] / draft.values[p];
      if (weight * this.sides[step] > 0) addToConflict(draft, draft.rowOf[p], weight);
    }
  }
}
