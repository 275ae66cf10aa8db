// Gaussian elimination on the tight rows, kept sparse, which finds their rank and any dependency.
import type { Deadline } from '../deadline.js';
import { demandRoom } from '../linalg/arena.js';
import { eachInRow } from '../linalg/matrix.js';
import { type Sides, INACTIVE } from '../model/problem.js';
import { eachTerm, type Polyhedron, standingAt, type Witness } from './polyhedron.js';

/** A pivot may be this much smaller than its row's largest entry, if its column is sparser. */
const PIVOT_THRESHOLD = 0.25;
const BYTES_AN_ENTRY = 48;
/** A row's four arrays each take 17 slots at their first push. */
const BYTES_A_ROW = 720;

/** Constraint k's row, less `factors` times the earlier reduced rows listed in `used`. */
interface Reduced {
  readonly k: number;
  readonly columns: number[];
  readonly values: number[];
  readonly used: number[];
  readonly factors: number[];
}

/** Sums in which a result that is small beside its own terms counts as zero, whatever the units. */
class Sums {
  readonly touched: number[] = [];
  private readonly sums: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    length: number,
    private readonly tolerance: number,
  ) {
    this.sums = new Float64Array(length);
    this.sizes = new Float64Array(length);
  }

  /** Returns whether this is the place's first term. */
  add(at: number, term: number): boolean {
    const first = this.sizes[at] === 0 && term !== 0;
    if (first) this.touched.push(at);
    this.sums[at] += term;
    this.sizes[at] += Math.abs(term);
    return first;
  }

  get(at: number): number {
    return Math.abs(this.sums[at]) <= this.tolerance * this.sizes[at] ? 0 : this.sums[at];
  }

  clear(): void {
    for (const at of this.touched) this.sums[at] = this.sizes[at] = 0;
    this.touched.length = 0;
  }
}

class Elimination {
  private readonly reduced: Reduced[] = [];
  /** Where in its reduced row each pivot is. */
  private readonly pivots: number[] = [];
  private readonly rowOfColumn: Int32Array;
  private readonly columnCounts: Int32Array;
  private readonly due: Uint8Array;
  private readonly work: Sums;
  private entries = 0;

  constructor(
    private readonly set: Polyhedron,
    private readonly sides: Sides,
    private readonly tolerance: number,
  ) {
    this.rowOfColumn = new Int32Array(set.n).fill(-1);
    this.columnCounts = new Int32Array(set.n);
    this.due = new Uint8Array(set.m);
    this.work = new Sums(set.n, tolerance);
    for (let k = 0; k < set.m; k++)
      if (sides[k] !== INACTIVE) eachInRow(set.A, k, (j) => this.columnCounts[j]++);
  }

  /** Row k without the variables at a bound, which their own constraints can cancel, nor earlier pivots. */
  reduce(k: number): Reduced {
    const { set, work, due, rowOfColumn } = this;
    const row: Reduced = { k, columns: [], values: [], used: [], factors: [] };
    let waiting = 0;
    let earliest = this.reduced.length;
    const add = (j: number, term: number): void => {
      if (!work.add(j, term) || rowOfColumn[j] < 0) return;
      due[rowOfColumn[j]] = 1;
      earliest = Math.min(earliest, rowOfColumn[j]);
      waiting++;
    };
    eachInRow(set.A, k, (j, a) => this.sides[set.m + j] === INACTIVE && add(j, a));
    for (let at = earliest; waiting > 0; waiting--) {
      at = due.indexOf(1, at);
      due[at] = 0;
      const { columns, values } = this.reduced[at];
      const factor = work.get(columns[this.pivots[at]]) / values[this.pivots[at]];
      if (factor === 0) continue;
      row.used.push(at);
      row.factors.push(factor);
      for (let p = 0; p < columns.length; p++) add(columns[p], -factor * values[p]);
    }
    for (const j of work.touched) {
      if (rowOfColumn[j] >= 0 || work.get(j) === 0) continue;
      row.columns.push(j);
      row.values.push(work.get(j));
    }
    work.clear();
    return row;
  }

  keep(row: Reduced): void {
    const { set, columnCounts } = this;
    const sizes = row.columns.map((j, p) => Math.abs(row.values[p]) / set.scales[set.m + j]);
    let pivot = sizes.reduce((best, size, p) => (size > sizes[best] ? p : best), 0);
    const least = PIVOT_THRESHOLD * sizes[pivot];
    row.columns.forEach((j, p) => {
      if (sizes[p] >= least && columnCounts[j] < columnCounts[row.columns[pivot]]) pivot = p;
    });
    this.rowOfColumn[row.columns[pivot]] = this.reduced.push(row) - 1;
    this.pivots.push(pivot);
    this.entries += row.columns.length + row.used.length;
    demandRoom(BYTES_AN_ENTRY * this.entries + BYTES_A_ROW * this.reduced.length);
  }

  /** The weights of the constraints that make up a row which was reduced to nothing. */
  weightsOf(vanished: Reduced): Float64Array {
    const { set, work } = this;
    const weights = new Float64Array(set.m + set.n);
    const shares = new Sums(this.reduced.length, this.tolerance);
    const expand = ({ k, used, factors }: Reduced, weight: number): void => {
      if (weight === 0) return;
      weights[k] = weight;
      used.forEach((at, p) => shares.add(at, -weight * factors[p]));
      eachInRow(set.A, k, (j, a) => work.add(j, -weight * a));
    };
    expand(vanished, 1);
    for (let at = this.reduced.length - 1; at >= 0; at--) expand(this.reduced[at], shares.get(at));
    for (const j of work.touched) if (this.sides[set.m + j] !== INACTIVE) weights[set.m + j] = work.get(j);
    work.clear();
    const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
    return weights.map((weight) => weight / largest);
  }
}

/** Yields one dependency for each tight constraint that depends on others, short rows first. */
export function* dependenciesOf(
  set: Polyhedron,
  sides: Sides,
  tolerance: number,
  deadline: Deadline,
): Generator<() => Float64Array> {
  const { starts } = set.A;
  const rows = Array.from({ length: set.m }, (_, k) => k).filter((k) => sides[k] !== INACTIVE);
  rows.sort((a, b) => starts[a + 1] - starts[a] - (starts[b + 1] - starts[b]));
  const elimination = new Elimination(set, sides, tolerance);
  for (const k of rows) {
    deadline.check();
    const row = elimination.reduce(k);
    if (row.columns.length > 0) elimination.keep(row);
    else yield () => elimination.weightsOf(row);
  }
}

/** Whether the weighted rows cancel in every variable, to within `tolerance` of that variable's terms. */
export function cancels(set: Polyhedron, weights: Float64Array, tolerance: number): boolean {
  const sums = new Sums(set.n, tolerance);
  weights.forEach((weight, k) => weight !== 0 && eachTerm(set, k, (j, a) => sums.add(j, weight * a)));
  return (
    weights.every(Number.isFinite) &&
    weights.some((weight) => weight !== 0) &&
    sums.touched.every((j) => sums.get(j) === 0)
  );
}

/** A witness at x, judged from the data alone, however x was found. */
export function witnessAt(
  set: Polyhedron,
  x: Float64Array,
  tolerance: number,
  deadline: Deadline,
): Witness | undefined {
  const { sides, feasible } = standingAt(set, x, tolerance);
  if (!feasible) return undefined;
  for (const dependency of dependenciesOf(set, sides, tolerance, deadline)) {
    const weights = dependency();
    if (cancels(set, weights, tolerance)) return { x, sides, weights };
  }
  return undefined;
}
