// Tightens the bounds of a node's integers from the rows, and finds nodes that no point of the rows is in.
import { f64, type F64, i32, type I32, i8, type I8 } from '../linalg/arena.js';
import { type SparseMatrix, toSparse, transpose } from '../linalg/matrix.js';
import type { Node } from './node.js';
import type { Space } from './space.js';
import { IMPLIED_SLACK } from './tolerances.js';

/** Two rows can tighten each other's wide bounds by 1 for ever, so each gets this many turns on average. */
const TURNS = 8;

export class Propagation {
  private readonly rows: SparseMatrix;
  private readonly columns: SparseMatrix;
  /** The bounds that the rows have been tried against, but for the rows that are waiting. */
  private readonly lower: F64;
  private readonly upper: F64;
  private readonly waiting: I32;
  private readonly isWaiting: I8;
  private count = 0;

  constructor(private readonly space: Space) {
    const { n, m, A } = space.hard;
    this.rows = toSparse(A);
    this.columns = transpose(this.rows);
    [this.lower, this.upper] = [f64(n).fill(NaN), f64(n)];
    [this.waiting, this.isWaiting] = [i32(m), i8(m)];
  }

  /** False if the node is infeasible. */
  run(node: Node): boolean {
    const { integers, hard } = this.space;
    const { lower, upper, waiting } = this;
    if (hard.m === 0) return true;
    for (let p = 0; p < integers.length; p++) {
      const j = integers[p];
      if (node.lower[j] !== lower[j] || node.upper[j] !== upper[j]) this.noteChange(node, j);
    }
    for (let turns = TURNS * hard.m; this.count > 0 && turns > 0; turns--) {
      const i = waiting[--this.count];
      this.isWaiting[i] = 0;
      if (!this.tighten(node, i, 1, hard.high[i]) || !this.tighten(node, i, -1, -hard.low[i])) return false;
    }
    return true;
  }

  private noteChange(node: Node, j: number): void {
    const { starts, indices } = this.columns;
    this.lower[j] = node.lower[j];
    this.upper[j] = node.upper[j];
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      if (this.isWaiting[indices[p]]) continue;
      this.isWaiting[indices[p]] = 1;
      this.waiting[this.count++] = indices[p];
    }
  }

  /** Applies sign × row i ≤ limit. False if that cannot hold. */
  private tighten(node: Node, i: number, sign: number, limit: number): boolean {
    if (limit === Infinity) return true;
    const { starts, indices, values } = this.rows;
    const { lower, upper } = node;
    let least = 0;
    let terms = Math.max(1, Math.abs(limit));
    let widest = 0;
    let endless = -1;
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const a = sign * values[p];
      const j = indices[p];
      const term = a * (a > 0 ? lower[j] : upper[j]);
      if (term === -Infinity) {
        if (endless >= 0) return true;
        endless = p;
        continue;
      }
      least += term;
      terms += Math.abs(term);
      const width = Math.abs(a) * (upper[j] - lower[j]);
      if (width > widest && this.space.isInteger[j]) widest = width;
    }
    const slack = limit - least + IMPLIED_SLACK * terms;
    if (endless >= 0) return this.limit(node, indices[endless], sign * values[endless], slack);
    if (slack < 0) return false;
    for (let p = starts[i]; p < starts[i + 1] && widest > slack; p++) {
      const a = sign * values[p];
      const j = indices[p];
      this.limit(node, j, a, slack + a * (a > 0 ? lower[j] : upper[j]));
    }
    return true;
  }

  /** Applies a x[j] ≤ limit, if j is an integer. False if that cannot hold. */
  private limit(node: Node, j: number, a: number, limit: number): boolean {
    const most = Math.floor(limit / Math.abs(a));
    const isTighter = most < (a > 0 ? node.upper[j] : -node.lower[j]);
    if (!isTighter || !this.space.isInteger[j] || !Number.isSafeInteger(most)) return true;
    if (a > 0) node.upper[j] = most;
    else node.lower[j] = 0 - most;
    this.noteChange(node, j);
    return node.lower[j] <= node.upper[j];
  }
}
