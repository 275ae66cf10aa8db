import type { Deadline } from '../../deadline.js';
import { f64, scoped } from '../../linalg/arena.js';
import { kernels } from '../../linalg/wasm.js';
import type { Polyhedron } from '../polyhedron.js';
import { EPSILON, INFLATE, NOISE } from '../tolerances.js';
import { type Basis, Dictionary, FREE } from './basis.js';
import { residualRadii } from './residual-radii.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    exchangeIntervals(mids: number, radii: number, height: number, width: number, r: number, c: number): void;
    multiplyIntervals(
      mids: number,
      radii: number,
      height: number,
      width: number,
      z: number,
      sums: number,
      masses: number,
      spreads: number,
    ): void;
  }
}

/** A datum is taken to be this uncertain, which covers its decimal and a change of units or two. */
const DATA_RADIUS = 2 * EPSILON;
/** Outweighs any underflow in a sum of products. */
const UNDERFLOW = 1e-300;
/** A table that takes more pivots than this to build has its errors measured, and not only carried. */
const LONG_BUILD = 20;

/**
 * A dictionary in floating point, in balanced units, that carries a bound on the error of every entry. Drift
 * therefore shows as doubt and never as a wrong answer. An overflow leaves NaN, so a test for certainty must
 * be one that NaN fails.
 */
export class IntervalDictionary extends Dictionary {
  /** Entry (r, c) is at c × height + r. */
  readonly height: number;
  readonly mids: Float64Array;
  readonly radii: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** How far each basic value is above its lower limit and below its upper one. */
  readonly above: Float64Array;
  readonly below: Float64Array;
  /** A bound on the error of each basic value. */
  readonly errors: Float64Array;
  /** For each basic value, the slack that may be a tie: noise, or the effect of `tolerance` in the data. */
  readonly reach: Float64Array;
  /** Where a ratio test leaves its two shortest distances. */
  readonly distances = f64(2);
  /** Pivots since the table was last built from the data. */
  age = 0;
  /** False after a pivot that may have been zero. */
  private regular = true;
  private readonly held: Float64Array;
  private readonly values: Float64Array;
  private readonly masses: Float64Array;
  private readonly unused: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    set: Polyhedron,
    private readonly tolerance: number,
    private readonly deadline: Deadline,
  ) {
    super(set);
    const height = (this.height = set.m + (set.m % 2));
    this.mids = f64(height * set.n);
    this.radii = f64(height * set.n);
    this.low = set.low.map((limit, k) => limit * set.scales[k]);
    this.high = set.high.map((limit, k) => limit * set.scales[k]);
    // The row that pads the height has no limits.
    this.above = f64(height).fill(Infinity);
    this.below = f64(height).fill(Infinity);
    this.errors = f64(height);
    this.reach = f64(height);
    this.values = f64(height);
    this.masses = f64(height);
    this.unused = f64(height);
    this.held = f64(set.n);
    this.sizes = f64(set.m + set.n);
    this.load();
  }

  private load(): void {
    const { m, scales, A, tame } = this.set;
    this.mids.fill(0);
    this.radii.fill(0);
    for (let i = 0; i < m; i++) {
      for (let p = A.starts[i]; p < A.starts[i + 1]; p++) {
        const at = A.indices[p] * this.height + i;
        this.mids[at] = (A.values[p] * scales[i]) / scales[m + A.indices[p]];
        this.radii[at] = DATA_RADIUS * Math.abs(this.mids[at]);
      }
    }
    this.regular = tame;
  }

  /** Builds the table afresh from the data, which sheds the error that updates have gathered. */
  rebuild(target: Basis = this.basis.slice()): boolean {
    this.resetBasis();
    this.load();
    this.age = 0;
    const reached = this.moveTo(target);
    if (this.age > LONG_BUILD && this.set.tame) scoped(() => this.tighten());
    this.age = 0;
    return reached;
  }

  private tighten(): void {
    const { radii, regular } = this;
    const measured = residualRadii(this, this.deadline);
    if (!measured) return;
    for (let at = 0; at < radii.length; at++)
      if (!(regular && radii[at] < measured[at])) radii[at] = measured[at];
    this.regular = true;
  }

  protected eliminate(r: number, c: number): void {
    const { mids, radii, height } = this;
    this.deadline.check();
    if (!(Math.abs(mids[c * height + r]) > radii[c * height + r])) this.regular = false;
    kernels.exchangeIntervals(mids.byteOffset, radii.byteOffset, height, this.set.n, r, c);
    this.age++;
  }

  protected merit(r: number, c: number): number {
    return Math.abs(this.entry(r, c));
  }

  /** The best guess at an entry: 0 if it looks like noise. */
  entry(r: number, c: number): number {
    const at = c * this.height + r;
    const size = Math.abs(this.mids[at]);
    return size > this.radii[at] || size > NOISE ? this.mids[at] : 0;
  }

  /** Computes the slacks, errors and reaches at the current basis. */
  evaluate(): void {
    const { basic, nonbasic, held, values, masses, errors, reach, sizes } = this;
    const { m, n, scales } = this.set;
    this.deadline.check();
    let largest = 0;
    for (let c = 0; c < n; c++) {
      held[c] = this.heldAt(c) * scales[nonbasic[c]];
      largest = Math.max(largest, (sizes[nonbasic[c]] = Math.abs(held[c])));
    }
    this.multiply(held, values, masses, errors);
    for (let r = 0; r < m; r++) {
      errors[r] = INFLATE * (errors[r] + (n + 4) * EPSILON * masses[r]) + UNDERFLOW;
      this.above[r] = values[r] - this.low[basic[r]];
      this.below[r] = this.high[basic[r]] - values[r];
      reach[r] = errors[r] < NOISE * largest ? errors[r] : NOISE * largest;
      sizes[basic[r]] = Math.abs(values[r]);
    }
    if (this.tolerance > 0) this.widenReach();
  }

  /** Adds how far a slack moves, to first order, when every datum changes by `tolerance` of itself. */
  private widenReach(): void {
    const { sizes, masses } = this;
    const { m, n, scales, A } = this.set;
    for (let j = m; j < m + n; j++) sizes[j] /= scales[j];
    for (let i = 0; i < m; i++) {
      let size = 0;
      for (let p = A.starts[i]; p < A.starts[i + 1]; p++)
        size += Math.abs(A.values[p]) * sizes[m + A.indices[p]];
      sizes[i] = size;
    }
    for (let c = 0; c < n; c++) this.held[c] = sizes[this.nonbasic[c]] * scales[this.nonbasic[c]];
    this.massesOf(this.held, masses);
    for (let r = 0; r < m; r++) {
      this.reach[r] += this.tolerance * (masses[r] + sizes[this.basic[r]] * scales[this.basic[r]]);
    }
  }

  /** masses = |table| × |z|, with both in the arena. */
  massesOf(z: Float64Array, masses: Float64Array): void {
    this.multiply(z, this.unused, masses, this.unused);
  }

  private multiply(z: Float64Array, sums: Float64Array, masses: Float64Array, spreads: Float64Array): void {
    const { mids, radii, height } = this;
    kernels.multiplyIntervals(
      mids.byteOffset,
      radii.byteOffset,
      height,
      this.set.n,
      z.byteOffset,
      sums.byteOffset,
      masses.byteOffset,
      spreads.byteOffset,
    );
  }

  slack(r: number): number {
    return Math.min(this.above[r], this.below[r]);
  }

  /** Whether the error bounds mean anything. */
  isReliable(): boolean {
    return this.regular;
  }

  /** Whether this is certainly a vertex at which only the nonbasic constraints are tight. */
  isSimple(): boolean {
    for (let r = 0; r < this.set.m; r++) if (!(this.slack(r) > this.errors[r])) return false;
    return this.regular;
  }

  /** Whether the point seems to be feasible, feasible with a tie, or outside the set. */
  appearance(): 'plain' | 'tied' | 'outside' {
    let tied = false;
    for (let r = 0; r < this.set.m; r++) {
      if (!(this.slack(r) >= -this.reach[r])) return 'outside';
      if (this.slack(r) <= this.reach[r]) tied = true;
    }
    return tied ? 'tied' : 'plain';
  }

  /** Whether it is certain that no constraint sees the variables that are held as FREE. */
  hasTrueLines(): boolean {
    const unseen = (r: number, c: number): boolean =>
      this.slack(r) === Infinity || this.radii[c * this.height + r] === 0;
    return this.nonbasic.every((k, c) => this.basis[k] !== FREE || this.basic.every((_, r) => unseen(r, c)));
  }

  /** The point in the caller's units. With `snap`, what is within reach of a bound or of zero is put there. */
  point(snap: boolean): Float64Array {
    const { m, n, low, high, scales } = this.set;
    const x = new Float64Array(n);
    this.nonbasic.forEach((k, c) => k >= m && (x[k - m] = this.heldAt(c)));
    this.basic.forEach((k, r) => {
      if (k < m) return;
      const reach = snap ? this.reach[r] : 0;
      if (this.slack(r) <= reach) x[k - m] = this.above[r] <= this.below[r] ? low[k] : high[k];
      else if (!(Math.abs(this.values[r]) <= reach)) x[k - m] = this.values[r] / scales[k];
    });
    return x;
  }
}
