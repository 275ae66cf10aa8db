// The units of the variables that the data themselves suggest: those in which the logarithms of all the entries
// are nearest zero in the least-squares sense (Curtis and Reid). They are the same whatever units the caller chose.
import { f64, type F64 } from '../../linalg/arena.js';
import { toSparse } from '../../linalg/matrix.js';
import { diagonalEntry } from '../../linalg/products.js';
import { fillZero } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';

const PASSES = 20;
/** After this many passes it is plain whether the caller's units are uneven. */
const TRIAL_PASSES = 3;
/** They are if new ones bring the root mean square of the entries' natural logarithms down by this much. */
const UNEVEN = 2;
/** A limit this small is most likely a zero that was computed, and says nothing of units. */
const MIN_LIMIT = 1e-14;

const logOf = (value: number): number => Math.log(Math.abs(value));
const isUneven = (given: number, natural: number): boolean => given - natural > UNEVEN;
const isEntry = (limit: number): boolean => Math.abs(limit) > MIN_LIMIT && Number.isFinite(limit);

/** Least-squares estimates of some logarithms, each the weighted mean of what its entries ask for. */
class Means {
  readonly values: F64;
  private readonly sums: F64;
  private readonly weights: F64;

  constructor(count: number) {
    [this.values, this.sums, this.weights] = [f64(count), f64(count), f64(count)];
  }

  ask(i: number, value: number, weight = 1): void {
    this.sums[i] += weight * value;
    this.weights[i] += weight;
  }

  average(): void {
    const { values, sums, weights } = this;
    for (let i = 0; i < values.length; i++) if (weights[i] > 0) values[i] = sums[i] / weights[i];
    fillZero(sums);
    fillZero(weights);
  }
}

/**
 * Writes into `columns` the factor by which each variable's column should be multiplied. Along a chain of rows
 * such factors can drift far from any that a modeller would choose, so even units are left as they are.
 * `contrary` reverses that choice.
 */
export function curtisReidScaling(problem: Problem, columns: F64, contrary: boolean): void {
  const { n, m, D, c, low, high } = problem;
  const { starts, indices, values } = toSparse(problem.A);
  const logs = f64(starts[m]);
  for (let p = 0; p < logs.length; p++) logs[p] = logOf(values[p]);
  const diagonal = f64(n).map((_, j) => diagonalEntry(D, j));
  // The objective is one more row, after those of A.
  const rows = new Means(m + 1);
  const cols = new Means(n);
  const eachEntry = (visit: (i: number, j: number, log: number, power: number) => void): void => {
    for (let i = 0; i < m; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) if (values[p] !== 0) visit(i, indices[p], logs[p], 1);
    }
    for (let j = 0; j < n; j++) {
      if (c[j] !== 0) visit(m, j, logOf(c[j]), 1);
      if (diagonal[j] !== 0) visit(m, j, logOf(diagonal[j]), 2);
    }
  };
  const askLimits = (means: Means, i: number, k: number, sign: number): void => {
    if (isEntry(low[k])) means.ask(i, sign * logOf(low[k]));
    if (isEntry(high[k])) means.ask(i, sign * logOf(high[k]));
  };
  const scatter = (): number => {
    let sum = 0;
    let count = 0;
    eachEntry((i, j, log, power) => {
      sum += (log + rows.values[i] + power * cols.values[j]) ** 2;
      count++;
    });
    return Math.sqrt(sum / (count || 1));
  };
  let given = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    eachEntry((i, j, log, power) => rows.ask(i, -log - power * cols.values[j]));
    for (let i = 0; i < m; i++) askLimits(rows, i, i, -1);
    rows.average();
    if (pass === 0) given = scatter();
    if (pass === TRIAL_PASSES && isUneven(given, scatter()) === contrary) return;
    eachEntry((i, j, log, power) => cols.ask(j, (-log - rows.values[i]) / power, power * power));
    for (let j = 0; j < n; j++) askLimits(cols, j, m + j, 1);
    cols.average();
  }
  for (let j = 0; j < n; j++) columns[j] = Math.exp(cols.values[j]);
}
