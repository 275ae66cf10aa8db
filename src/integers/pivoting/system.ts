// The KKT system on a face, in its free variables and held rows alone:
//
//     [ D_FF  A_WFᵀ ] [  x_F ]
//     [ A_WF   0    ] [ −u_W ]
//
// It is never singular. Where holding or dropping one constraint would make it so, two are exchanged at once, which
// for a linear objective is the simplex method's pivot. The inverse is kept whole, so that a solve is one product.
import { f64, type F64 } from '../../linalg/arena.js';
import { countNonzeros, type Matrix, toDense, toSparse, transpose } from '../../linalg/matrix.js';
import { addRows, largestDiagonal, multiply } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, fillZero, normInf } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import { ROUNDING } from '../../solver/index.js';
import { AGREEMENT, DUST, FLAT } from '../tolerances.js';
import { Inverse } from './inverse.js';
import type { Pairs } from './pairs.js';

/** Under this share of nonzeros, a matrix is quicker in compressed rows. */
const SPARSE_SHARE = 0.15;

const compact = (M: Matrix): Matrix =>
  countNonzeros(M) < SPARSE_SHARE * M.rows * M.cols ? toSparse(M) : toDense(M);

export class FaceSystem {
  readonly problem: Problem;
  readonly inverse: Inverse;
  /** Aᵀ, if A is sparse. */
  private readonly columns: Matrix | undefined;
  /** D's largest entry. */
  readonly bend: number;
  /** An entry for each place of the inverse. */
  private readonly first: F64;
  private readonly second: F64;
  private readonly mixed: F64;

  constructor(problem: Problem, capacity: number) {
    const [D, A] = [compact(problem.D), compact(problem.A)];
    this.problem = { ...problem, D, A };
    this.columns = A.kind === 'sparse' ? transpose(A) : undefined;
    this.bend = largestDiagonal(D);
    this.inverse = new Inverse(problem.m + problem.n, capacity);
    [this.first, this.second, this.mixed] = [f64(capacity), f64(capacity), f64(capacity)];
  }

  /** Whether there is no room for an exchange. */
  get isFull(): boolean {
    return this.inverse.size + 2 > this.inverse.capacity;
  }

  isHeld(k: number): boolean {
    return this.inverse.places[k] >= 0 === k < this.problem.m;
  }

  /** The one of constraint k's pair that the face decides. */
  dependent({ values, multipliers }: Pairs, k: number): number {
    return this.isHeld(k) ? multipliers[k] : values[k];
  }

  /** Works out the rows' values and the reduced costs from x and the rows' multipliers. */
  complete(pairs: Pairs, c?: F64): void {
    const { m, D, A } = this.problem;
    const { values, x, multipliers, reduced } = pairs;
    if (this.columns) {
      fillZero(values, m);
      addRows(values, 1, this.columns, x);
    } else multiply(values, A, x);
    fillZero(reduced);
    if (this.bend > 0) addRows(reduced, 1, D, x);
    pairs.curvature = this.bend > 0 ? dot(reduced, x) : 0;
    if (c) addScaled(reduced, 1, c);
    addRows(reduced, -1, A, multipliers);
  }

  /** Fills `column` with the rate at which each pair changes with the independent one of constraint k's. */
  column(column: Pairs, k: number): void {
    const { inverse, first, second } = this;
    const isHeld = this.isHeld(k);
    if (inverse.places[k] >= 0) inverse.rows.read(inverse.places[k], second, inverse.size);
    else {
      this.border(first, k);
      inverse.multiply(second, isHeld ? -1 : 1, first);
    }
    fillZero(column.all);
    this.addUnknowns(column, second);
    const independent = isHeld ? column.values : column.multipliers;
    independent[k] = 1;
    this.complete(column);
    independent[k] = 1;
    this.judgeCurvature(column, k);
  }

  /** The curvature is known in two ways, and they do not agree where it is only rounding. */
  judgeCurvature(column: Pairs, k: number): void {
    if (column.curvature === 0) return;
    const rate = this.dependent(column, k);
    const agrees = Math.abs(rate - column.curvature) < AGREEMENT * rate;
    column.curvature = agrees && rate > ROUNDING * this.bend * normInf(column.x) ** 2 ? rate : 0;
  }

  /** Whether a column has the curvature for a pivot that leaves the system well conditioned. */
  isCurved({ curvature, x, multipliers }: Pairs): boolean {
    const { bend, problem } = this;
    return (
      curvature > 0 &&
      curvature > FLAT * bend * Math.max(normInf(x), normInf(multipliers, problem.m) / bend) ** 2
    );
  }

  /**
   * One step of refinement: moves the unknowns so that the free variables' reduced costs are 0 and the held rows
   * are at `limitOf`. Returns the largest residual before it.
   */
  correct(pairs: Pairs, limitOf: (i: number) => number): number {
    const { inverse, first, second } = this;
    const { members, size } = inverse;
    for (let p = 0; p < size; p++) {
      const k = members[p];
      first[p] = k < this.problem.m ? limitOf(k) - pairs.values[k] : -pairs.multipliers[k];
    }
    inverse.multiply(second, 1, first);
    this.addUnknowns(pairs, second);
    return normInf(first, size);
  }

  /** Holds constraint k if it is not held, and else drops it. Its column must have curvature. */
  pivot(k: number, column: Pairs): void {
    const { inverse, first } = this;
    const entry = this.entry(column, k);
    const leaves = inverse.places[k] >= 0;
    if (!leaves) inverse.append(k);
    this.readUnknowns(first, column);
    inverse.addOuter(1 / entry, first, first);
    if (leaves) inverse.remove(k);
  }

  /** The same for two at once, each of which moves the other's dependent. */
  exchange(k: number, ofK: Pairs, q: number, ofQ: Pairs): void {
    const { inverse, first, second, mixed } = this;
    const kk = this.entry(ofK, k);
    const qq = this.entry(ofQ, q);
    const kq = this.entry(ofK, q);
    const determinant = kk * qq - kq * kq;
    const kLeaves = inverse.places[k] >= 0;
    const qLeaves = inverse.places[q] >= 0;
    if (!kLeaves) inverse.append(k);
    if (!qLeaves) inverse.append(q);
    this.readUnknowns(first, ofK);
    this.readUnknowns(second, ofQ);
    copyScaled(mixed, qq, first, inverse.size);
    addScaled(mixed, -kq, second, inverse.size);
    inverse.addOuter(1 / determinant, first, mixed);
    copyScaled(mixed, kk, second, inverse.size);
    addScaled(mixed, -kq, first, inverse.size);
    inverse.addOuter(1 / determinant, second, mixed);
    if (kLeaves) inverse.remove(k);
    if (qLeaves) inverse.remove(q);
  }

  /** Row k of the pivot block, whose signs make it symmetric. */
  private entry(column: Pairs, k: number): number {
    return this.isHeld(k) ? column.multipliers[k] : -column.values[k];
  }

  /** The entries that constraint k would add to the system. */
  private border(out: F64, k: number): void {
    const { m, n, D, A } = this.problem;
    const { members, size } = this.inverse;
    fillZero(out, size);
    if (k < m) return this.takeRow(out, A, k, m);
    this.takeRow(out, D, k - m, m);
    if (this.columns) return this.takeRow(out, this.columns, k - m, 0);
    for (let p = 0; p < size; p++) if (members[p] < m) out[p] = A.values[members[p] * n + k - m];
  }

  /** Row i of M, whose first column is constraint `from`, at the places of the inverse. */
  private takeRow(out: F64, M: Matrix, i: number, from: number): void {
    const { members, places, size } = this.inverse;
    if (M.kind === 'dense') {
      for (let p = 0; p < size; p++)
        if (members[p] >= from) out[p] = M.values[i * M.cols + members[p] - from];
      return;
    }
    for (let p = M.starts[i]; p < M.starts[i + 1]; p++) {
      const place = places[from + M.indices[p]];
      if (place >= 0) out[place] = M.values[p];
    }
  }

  private addUnknowns({ values, multipliers }: Pairs, unknowns: F64): void {
    const { members, size } = this.inverse;
    const { m } = this.problem;
    const dust = DUST * normInf(unknowns, size);
    for (let p = 0; p < size; p++) {
      if (Math.abs(unknowns[p]) <= dust) continue;
      if (members[p] < m) multipliers[members[p]] -= unknowns[p];
      else values[members[p]] += unknowns[p];
    }
  }

  private readUnknowns(out: F64, { values, multipliers }: Pairs): void {
    const { members, size } = this.inverse;
    const { m } = this.problem;
    for (let p = 0; p < size; p++) out[p] = members[p] < m ? -multipliers[members[p]] : values[members[p]];
  }
}
