// A quadratic section, and the triangle of D that it amounts to.
import { f64, i32, scoped } from '../../linalg/arena.js';
import { Entries, NumberList, sparseFields } from '../tables.js';
import { MpsError } from './lines.js';

type Warn = (code: string, line: number, message: string) => void;

/** Its entries, each with its line. */
export class Quadratic extends Entries {
  readonly lines = new NumberList();

  constructor(private readonly bothTriangles: boolean) {
    super();
  }

  /** The lower triangle, as a request's D. */
  toMatrix(n: number, warn: Warn) {
    scoped(() => (this.bothTriangles ? this.checkSymmetric(n, warn) : this.checkOneTriangle(n, warn)));
    const D = sparseFields(n, n, this.length);
    for (let p = 0; p < this.length; p++) {
      const [i, j] = [this.rows.get(p), this.cols.get(p)];
      D.rows[p] = Math.max(i, j);
      D.cols[p] = Math.min(i, j);
      D.values[p] = (this.bothTriangles && i !== j ? 0.5 : 1) * this.values.get(p);
    }
    return { ...D, symmetric: true };
  }

  private checkOneTriangle(n: number, warn: Warn): void {
    let doubled = Infinity;
    this.eachMirrored(n, (line, _own, mirrored) => {
      if (mirrored !== undefined) doubled = Math.min(doubled, line);
    });
    const message =
      'This section holds one triangle, so this entry and its mirror image were added. For a whole matrix, use QMATRIX.';
    if (doubled < Infinity) warn('mps_both_triangles', doubled, message);
  }

  private checkSymmetric(n: number, warn: Warn): void {
    let [alone, unequal] = [Infinity, Infinity];
    this.eachMirrored(n, (line, own, mirrored) => {
      if (mirrored === undefined && own !== 0) alone = Math.min(alone, line);
      if (mirrored !== undefined && mirrored !== own) unequal = Math.min(unequal, line);
    });
    if (alone < Infinity) {
      throw new MpsError(
        alone,
        'QMATRIX holds a whole symmetric matrix, but this entry has no mirror image. For one triangle, use QUADOBJ.',
      );
    }
    if (unequal < Infinity)
      warn('symmetrised', unequal, 'This entry differs from its mirror image, so their mean was used.');
  }

  /** Visits each off-diagonal entry with the sum of those at its place and, if there are any, at its mirror image. */
  private eachMirrored(n: number, visit: (line: number, own: number, mirrored?: number) => void): void {
    const { rows, cols, values, lines } = this;
    const { heads, next } = this.chainByLargerIndex(n);
    // Within one chain, a place and its mirror image are the two slots of the smaller index.
    const slotOf = (p: number): number => (rows.get(p) > cols.get(p) ? 2 * cols.get(p) : 2 * rows.get(p) + 1);
    const sums = f64(2 * n);
    const summedIn = i32(2 * n).fill(-1);
    for (let chain = 0; chain < n; chain++) {
      for (let p = heads[chain]; p >= 0; p = next[p]) {
        const slot = slotOf(p);
        sums[slot] = (summedIn[slot] === chain ? sums[slot] : 0) + values.get(p);
        summedIn[slot] = chain;
      }
      for (let p = heads[chain]; p >= 0; p = next[p]) {
        const slot = slotOf(p);
        visit(lines.get(p), sums[slot], summedIn[slot ^ 1] === chain ? sums[slot ^ 1] : undefined);
      }
    }
  }

  /** Linked lists of the off-diagonal entries, in the file's order. −1 ends a list. */
  private chainByLargerIndex(n: number): { heads: Int32Array; next: Int32Array } {
    const heads = i32(n).fill(-1);
    const next = i32(this.length);
    for (let p = this.length - 1; p >= 0; p--) {
      const [i, j] = [this.rows.get(p), this.cols.get(p)];
      if (i === j) continue;
      next[p] = heads[Math.max(i, j)];
      heads[Math.max(i, j)] = p;
    }
    return { heads, next };
  }
}
