import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, type I32, u8, type U8 } from '../../linalg/arena.js';
import type { SparseMatrix } from '../../linalg/matrix.js';
import { copyOf } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import { Log } from './log.js';
import { CANCELLED } from './tolerances.js';
import { WorkList } from './work-list.js';

export type SparseProblem = Problem & { readonly A: SparseMatrix; readonly D: SparseMatrix };

/** Ends a column's list of entries. */
export const NONE = -1;
const WORK_BETWEEN_CHECKS = 100_000;

/** Whether D has more in row j than a diagonal entry that is not negative. */
export function isCoupled({ starts, indices, values }: SparseMatrix, j: number): boolean {
  const p = starts[j];
  const count = starts[j + 1] - p;
  return count > 1 || (count === 1 && (indices[p] !== j || values[p] < 0));
}

/**
 * The problem while it is being reduced, in the caller's numbering: k < m is a row, and m + j is column j with its
 * bounds. Entries keep their places in A's rows, and are linked by column. One that is gone has the value 0.
 */
export class Draft {
  readonly m: number;
  readonly n: number;
  readonly starts: I32;
  readonly values: F64;
  readonly rowOf: I32;
  readonly columnOf: I32;
  readonly firstInColumn: I32;
  readonly nextInColumn: I32;
  /** The entries left in each row and column. */
  readonly counts: I32;
  readonly isGone: U8;
  readonly low: F64;
  readonly high: F64;
  /** The magnitudes of the terms that have been moved into each row's limits. */
  readonly moved: F64;
  readonly c: F64;
  constant: number;
  /** What substitution has added to D's diagonal, and the most by which it has scaled any part of each column. */
  readonly addedCurvature: F64;
  readonly growth: F64;
  /** The values of the fixed columns, and 0 elsewhere. */
  readonly fixed: F64;
  /** How many of the columns that are gone are held by a tight constraint that went with them. */
  held = 0;
  /** Row weights that show it infeasible, once some are found. */
  conflict: F64 | undefined;
  readonly log: Log;
  /** The rows and columns that have changed since they were examined. */
  readonly waiting: WorkList;
  /** The entries visited so far. */
  work = 0;
  private checkedAt = 0;

  constructor(
    readonly problem: SparseProblem,
    readonly tolerance: number,
    private readonly deadline: Deadline,
  ) {
    const { m, n, A } = problem;
    const entries = A.starts[m];
    this.m = m;
    this.n = n;
    this.starts = A.starts;
    this.values = copyOf(A.values);
    this.rowOf = i32(entries);
    this.columnOf = i32(A.indices.length);
    this.columnOf.set(A.indices);
    this.firstInColumn = i32(n).fill(NONE);
    this.nextInColumn = i32(entries);
    this.counts = i32(m + n);
    this.isGone = u8(m + n);
    this.low = copyOf(problem.low);
    this.high = copyOf(problem.high);
    this.moved = f64(m);
    this.c = copyOf(problem.c);
    this.constant = problem.constant;
    this.addedCurvature = f64(n);
    this.growth = f64(n).fill(1);
    this.fixed = f64(n);
    this.waiting = new WorkList(m + n);
    this.log = new Log(this.size);
    this.linkColumns();
  }

  private linkColumns(): void {
    const { m, starts, values, rowOf, columnOf, firstInColumn, nextInColumn, counts } = this;
    for (let i = m - 1; i >= 0; i--) {
      for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
        if (values[p] === 0) continue;
        const j = columnOf[p];
        rowOf[p] = i;
        nextInColumn[p] = firstInColumn[j];
        firstInColumn[j] = p;
        counts[i]++;
        counts[m + j]++;
      }
    }
  }

  /** The work of one pass over the matrix. */
  get size(): number {
    return this.m + this.n + this.rowOf.length;
  }

  spend(work: number): void {
    this.work += work;
    if (this.work - this.checkedAt < WORK_BETWEEN_CHECKS) return;
    this.checkedAt = this.work;
    this.deadline.check();
  }

  /** D's diagonal entry, for a column that is not coupled. */
  curvatureOf(j: number): number {
    const { starts, values } = this.problem.D;
    return this.addedCurvature[j] + (starts[j] < starts[j + 1] ? values[starts[j]] : 0);
  }

  /** The first entry that is left in a row, from p on. There must be one. */
  entryFrom(p: number): number {
    while (this.values[p] === 0) p++;
    return p;
  }

  removeEntry(p: number): void {
    const i = this.rowOf[p];
    const k = this.m + this.columnOf[p];
    this.values[p] = 0;
    this.counts[i]--;
    this.counts[k]--;
    this.waiting.add(i);
    this.waiting.add(k);
  }

  removeRow(i: number): void {
    this.isGone[i] = 1;
    for (let p = this.starts[i]; p < this.starts[i + 1]; p++) if (this.values[p] !== 0) this.removeEntry(p);
  }

  /** Moves a constant term of row i to its limits. */
  moveToLimits(i: number, term: number): void {
    if (term === 0) return;
    const { low, high } = this;
    const noise = CANCELLED * (this.moved[i] += Math.abs(term));
    low[i] = Math.abs(low[i] - term) <= noise ? 0 : low[i] - term;
    high[i] = Math.abs(high[i] - term) <= noise ? 0 : high[i] - term;
  }

  /** Has the rows of column j examined again. */
  touchRowsOf(j: number): void {
    for (let p = this.firstInColumn[j]; p !== NONE; p = this.nextInColumn[p], this.work++)
      if (this.values[p] !== 0) this.waiting.add(this.rowOf[p]);
  }

  /** Logs row i: the number of its entries, then each one's column and value. */
  logRow(i: number): void {
    const { log, values } = this;
    log.put(this.counts[i]);
    for (let p = this.starts[i]; p < this.starts[i + 1]; p++)
      if (values[p] !== 0) log.put(this.columnOf[p]).put(values[p]);
  }

  /** Logs column j, for `Multipliers.takeReducedCost`. */
  logColumn(j: number): void {
    const { log, values } = this;
    log.put(this.c[j]).put(this.addedCurvature[j]);
    log.put(this.counts[this.m + j]);
    for (let p = this.firstInColumn[j]; p !== NONE; p = this.nextInColumn[p], this.work++)
      if (values[p] !== 0) log.put(this.rowOf[p]).put(values[p]);
  }
}
