// `maxNonzeros` in a node. Each variable is fixed at 0, is counted as a nonzero, or is still open.
import { type SparseMatrix, toSparse } from '../linalg/matrix.js';
import type { Node } from './node.js';
import type { Space } from './space.js';
import { IMPLIED_SLACK } from './tolerances.js';

export const isOpen = ({ counted, lower, upper }: Node, j: number): boolean =>
  counted[j] === 0 && lower[j] < upper[j];

export class Nonzeros {
  private readonly rows: SparseMatrix;

  constructor(private readonly space: Space) {
    this.rows = toSparse(space.hard.A);
  }

  /** Counts what cannot be 0, and fixes the rest at 0 once every place is taken. False if the node is infeasible. */
  run(node: Node): boolean {
    const { lower, upper, counted } = node;
    const { maxNonzeros, hard } = this.space;
    for (let j = 0; j < hard.n; j++)
      if (!counted[j] && (lower[j] > 0 || upper[j] < 0)) node.countAsNonzero(j);
    const places = maxNonzeros - node.count;
    if (places === 0) for (let j = 0; j < hard.n; j++) if (!counted[j]) lower[j] = upper[j] = 0;
    if (places <= 0) return places === 0;
    for (let i = 0; i < hard.m; i++) {
      if (hard.low[i] > 0 && !this.reaches(node, i, 1, hard.low[i], places)) return false;
      if (hard.high[i] < 0 && !this.reaches(node, i, -1, -hard.high[i], places)) return false;
    }
    return true;
  }

  /** Whether sign × row i can be as high as `limit` with so few more nonzeros, which no relaxation would notice. */
  private reaches(
    { lower, upper, counted }: Node,
    i: number,
    sign: number,
    limit: number,
    places: number,
  ): boolean {
    const { starts, indices, values } = this.rows;
    let sure = 0;
    let largest = 0;
    let terms = Math.max(1, limit);
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const a = sign * values[p];
      const term = a * (a > 0 ? upper[indices[p]] : lower[indices[p]]);
      if (counted[indices[p]]) {
        sure += term;
        terms += Math.abs(term);
      } else if (term > largest) largest = term;
    }
    return sure + places * largest >= limit - IMPLIED_SLACK * terms;
  }
}
