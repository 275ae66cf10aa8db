// The units of the variables that the data themselves suggest: those in which the logarithms of all the entries
// are nearest zero in the least-squares sense (Curtis and Reid). They are the same whatever units the caller chose.
import { f64, type F64, uncleared } from '../../linalg/arena.js';
import type { Matrix } from '../../linalg/matrix.js';
import { addRows, diagonalOf, multiply } from '../../linalg/products.js';
import { addScaled, copyOf, copyScaled, dot } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import type { Problem } from '../../model/problem.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    takeLogarithms(logs: number, counts: number, x: number, n: number, least: number): void;
  }
}

const PASSES = 20;
/** After this many passes it is plain whether the caller's units are uneven. */
const TRIAL_PASSES = 3;
/** They are if new ones bring the root mean square of the entries' base-2 logarithms down by this much. */
const UNEVEN = 3;
/** A limit this small is most likely a zero that was computed, and says nothing of units. */
const MIN_LIMIT = 1e-14;

/** Logarithms, and 1 or 0 for whether each counts. */
function logarithmsOf(values: F64, least = 0): { logs: F64; counts: F64 } {
  const [logs, counts] = [uncleared(values.length), uncleared(values.length)];
  kernels.takeLogarithms(logs.byteOffset, counts.byteOffset, values.byteOffset, values.length, least);
  return { logs, counts };
}

/**
 * Minimises Σ (log + row + power × column)² by rows and by columns in turn. The objective is one more row, in which
 * c has the power 1 and D's diagonal the power 2. Each limit pulls its own row or column towards itself.
 */
class LogarithmicFit {
  readonly columns: F64;
  private readonly rows: F64;
  private objectiveRow = 0;
  private readonly pattern: Matrix;
  /** Σ power × log and Σ power² over each row's entries, and then over each column's. */
  private readonly sums: [rows: F64, columns: F64];
  private readonly weights: [rows: F64, columns: F64];
  private readonly limits: { logs: F64; counts: F64 };
  private readonly objective: { powers: F64; sum: number; count: number };
  private readonly squares: number;
  private readonly count: number;
  /** The pattern times `columns`, and its transpose times `rows`. */
  private readonly alongRows: F64;
  private readonly alongColumns: F64;

  constructor({ n, m, D, c, A, low, high }: Problem) {
    [this.rows, this.alongRows, this.columns, this.alongColumns] = [f64(m), f64(m), f64(n), f64(n)];
    const [entries, costs, curvatures] = [A.values, c, diagonalOf(D)].map((values) => logarithmsOf(values));
    const ones = f64(m + n).fill(1);
    const totalsOf = (values: F64, ofCosts: F64, ofCurvatures: F64, power: number): [F64, F64] => {
      const totals: [F64, F64] = [f64(m), copyOf(ofCosts)];
      multiply(totals[0], { ...A, values }, ones);
      addRows(totals[1], 1, { ...A, values }, ones);
      addScaled(totals[1], power, ofCurvatures);
      return totals;
    };
    this.pattern = { ...A, values: entries.counts };
    this.sums = totalsOf(entries.logs, costs.logs, curvatures.logs, 2);
    this.weights = totalsOf(entries.counts, costs.counts, curvatures.counts, 4);
    const sum = dot(costs.logs, ones) + dot(curvatures.logs, ones);
    this.objective = {
      powers: costs.counts,
      sum,
      count: dot(costs.counts, ones) + dot(curvatures.counts, ones),
    };
    addScaled(this.objective.powers, 2, curvatures.counts);
    this.squares = [entries, costs, curvatures].reduce((total, { logs }) => total + dot(logs, logs), 0);
    this.count = dot(this.weights[0], ones) + this.objective.count;
    this.limits = logarithmsOf(low, MIN_LIMIT);
    const upper = logarithmsOf(high, MIN_LIMIT);
    addScaled(this.limits.logs, 1, upper.logs);
    addScaled(this.limits.counts, 1, upper.counts);
  }

  fitRows(): void {
    const { rows, alongRows, limits, objective } = this;
    const [sums, weights] = [this.sums[0], this.weights[0]];
    multiply(alongRows, this.pattern, this.columns);
    for (let i = 0; i < rows.length; i++)
      rows[i] = -(sums[i] + alongRows[i] + limits.logs[i]) / (weights[i] + limits.counts[i] || 1);
    this.objectiveRow = -(objective.sum + dot(objective.powers, this.columns)) / (objective.count || 1);
  }

  fitColumns(): void {
    const { columns, alongColumns, limits } = this;
    const [sums, weights, m] = [this.sums[1], this.weights[1], this.rows.length];
    copyScaled(alongColumns, this.objectiveRow, this.objective.powers);
    addRows(alongColumns, 1, this.pattern, this.rows);
    for (let j = 0; j < columns.length; j++)
      columns[j] =
        (limits.logs[m + j] - sums[j] - alongColumns[j]) / (weights[j] + limits.counts[m + j] || 1);
  }

  /** The root mean square of the scaled entries' logarithms, as of `fitRows`. */
  scatter(): number {
    const { rows, columns, objectiveRow, objective, sums, weights } = this;
    let total = this.squares + 2 * (dot(rows, sums[0]) + dot(columns, sums[1]) + dot(rows, this.alongRows));
    total +=
      objectiveRow * (2 * (objective.sum + dot(objective.powers, columns)) + objective.count * objectiveRow);
    for (let i = 0; i < rows.length; i++) total += weights[0][i] * rows[i] * rows[i];
    for (let j = 0; j < columns.length; j++) total += weights[1][j] * columns[j] * columns[j];
    return Math.sqrt(Math.max(0, total) / (this.count || 1));
  }
}

/**
 * Writes into `columns` the factor by which each variable's column should be multiplied. Along a chain of rows
 * such factors can drift far from any that a modeller would choose, so even units are left as they are.
 * `contrary` reverses that choice.
 */
export function curtisReidScaling(problem: Problem, columns: F64, contrary: boolean): void {
  const fit = new LogarithmicFit(problem);
  fit.fitRows();
  const given = fit.scatter();
  if (given <= UNEVEN && !contrary) return;
  for (let pass = 1; pass <= PASSES; pass++) {
    fit.fitColumns();
    fit.fitRows();
    if (pass === TRIAL_PASSES && given - fit.scatter() > UNEVEN === contrary) return;
  }
  for (let j = 0; j < columns.length; j++) columns[j] = 2 ** fit.columns[j];
}
