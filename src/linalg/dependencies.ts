import type { Deadline } from '../deadline.js';
import { demandRoom, scoped } from './arena.js';
import { DegreeLists } from './degree-lists.js';

/** A pivot must be at least this share of the largest entry in its column. */
const PIVOT_SHARE = 0.1;
/** A sum that keeps less than this share of its largest term is zero… */
const CANCELLED = 1e-11;
/** …as is one under this share of what its terms were before they themselves cancelled. */
const INHERITED = 1e-14;
/** What an entry takes on the heap, with its places in a row and a column. */
const ENTRY_BYTES = 160;
const WORK_BETWEEN_CHECKS = 100_000;

interface Entry {
  value: number;
  /** The largest term that has been summed into it. */
  size: number;
}

/** Row `others[i]` had `factors[i]` times row `pivot` taken from it. */
interface Step {
  pivot: number;
  /** The pivot's column and value. The rest of its row stays in `rows`. */
  column: number;
  value: number;
  others: number[];
  factors: number[];
}

/** The linear dependencies among sparse rows, by Gaussian elimination on the shortest column first. */
export class Dependencies {
  private readonly rows: Map<number, Entry>[] = [];
  private readonly columns: Set<number>[] = [];
  /** Columns are numbered as they are first met, so that those that no row touches cost nothing. */
  private readonly numbers = new Map<number, number>();
  private readonly steps: Step[] = [];
  private entries = 0;
  private unchecked = 0;

  constructor(private readonly deadline: Deadline) {}

  /** Adds a row, whose nonzeros `list` gives one at a time. */
  addRow(list: (enter: (j: number, value: number) => void) => void): void {
    const i = this.rows.push(new Map()) - 1;
    list((j, value) => {
      if (!this.numbers.has(j)) this.numbers.set(j, this.columns.push(new Set()) - 1);
      this.insert(i, this.numbers.get(j) as number, value);
    });
    this.count(this.rows[i].size);
  }

  /** Returns the free rows: those that vanish, and so depend on the rest. Each gives one dependency. */
  eliminate(): number[] {
    const { rows, columns } = this;
    scoped(() => {
      const waiting = new DegreeLists(Math.max(rows.length, columns.length));
      columns.forEach((column, j) => waiting.insert(j, column.size));
      for (let left = columns.length; left > 0; left--) {
        const j = waiting.takeLeast();
        if (columns[j].size === 0) continue;
        for (const touched of this.clearColumn(j)) {
          waiting.remove(touched);
          waiting.insert(touched, columns[touched].size);
        }
      }
    });
    const pivots = new Set(this.steps.map(({ pivot }) => pivot));
    return [...rows.keys()].filter((i) => !pivots.has(i));
  }

  /** Given weights on the free rows, fills in those on the others, so that all the rows sum to zero. */
  complete(weights: Float64Array): void {
    for (let s = this.steps.length - 1; s >= 0; s--) {
      const { pivot, others, factors } = this.steps[s];
      let sum = 0;
      let size = 0;
      for (let i = 0; i < others.length; i++) {
        sum -= factors[i] * weights[others[i]];
        size = Math.max(size, Math.abs(factors[i] * weights[others[i]]));
      }
      weights[pivot] = Math.abs(sum) <= CANCELLED * size ? 0 : sum;
    }
  }

  /** The change in the pivot rows' weights that cancels `residual`, which has an entry for each column. */
  correctionFor(residual: Float64Array): Float64Array {
    const left = new Float64Array(this.columns.length);
    for (const [j, number] of this.numbers) left[number] = residual[j];
    const change = new Float64Array(this.rows.length);
    for (const { pivot, column, value } of this.steps) {
      change[pivot] = -left[column] / value;
      for (const [j, entry] of this.rows[pivot]) left[j] += change[pivot] * entry.value;
    }
    for (const { pivot, others, factors } of this.steps.toReversed())
      others.forEach((other, i) => (change[pivot] -= factors[i] * change[other]));
    return change;
  }

  /** Returns the other columns that have changed. */
  private clearColumn(j: number): Iterable<number> {
    const pivot = this.choosePivot(j);
    const row = this.rows[pivot];
    for (const column of row.keys()) this.columns[column].delete(pivot);
    const { value } = this.takeOut(pivot, j);
    const others = [...this.columns[j]];
    const factors = others.map((i) => {
      const entry = this.takeOut(i, j);
      this.subtract(i, entry.value / value, entry.size / Math.abs(value), row);
      return entry.value / value;
    });
    this.steps.push({ pivot, column: j, value, others, factors });
    return row.keys();
  }

  /** The shortest row whose entry is large enough. */
  private choosePivot(j: number): number {
    const { rows } = this;
    const magnitude = (i: number): number => Math.abs((rows[i].get(j) as Entry).value);
    let pivot = -1;
    for (const i of this.columns[j]) if (pivot < 0 || magnitude(i) > magnitude(pivot)) pivot = i;
    const least = PIVOT_SHARE * magnitude(pivot);
    for (const i of this.columns[j]) if (rows[i].size < rows[pivot].size && magnitude(i) >= least) pivot = i;
    return pivot;
  }

  private subtract(i: number, factor: number, factorSize: number, row: Map<number, Entry>): void {
    const target = this.rows[i];
    for (const [j, { value, size }] of row) {
      const entry = target.get(j) ?? this.insert(i, j, 0);
      const inherited = Math.max(Math.abs(factor) * size, factorSize * Math.abs(value));
      entry.value -= factor * value;
      entry.size = Math.max(entry.size, Math.abs(factor * value));
      if (Math.abs(entry.value) <= CANCELLED * entry.size + INHERITED * inherited) this.takeOut(i, j);
    }
    this.count(row.size);
  }

  private insert(i: number, j: number, value: number): Entry {
    const entry = { value, size: Math.abs(value) };
    this.rows[i].set(j, entry);
    this.columns[j].add(i);
    this.entries++;
    return entry;
  }

  private takeOut(i: number, j: number): Entry {
    const entry = this.rows[i].get(j) as Entry;
    this.rows[i].delete(j);
    this.columns[j].delete(i);
    return entry;
  }

  private count(work: number): void {
    this.unchecked += work + 1;
    if (this.unchecked < WORK_BETWEEN_CHECKS) return;
    this.unchecked = 0;
    this.deadline.check();
    demandRoom(ENTRY_BYTES * this.entries);
  }
}
