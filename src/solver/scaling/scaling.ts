// Changes of units. Every factor is a power of two, so scaling and unscaling lose no digits.
import { f64, type F64, scoped, uncleared } from '../../linalg/arena.js';
import { type Matrix, sparseMatrix } from '../../linalg/matrix.js';
import { diagonalEntry } from '../../linalg/products.js';
import { copyOf, copyScaled, fillZero, normInf, replaceSmall } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import type { Problem } from '../../model/problem.js';
import { curtisReidScaling } from './curtis-reid.js';

type MatrixPass = (
  starts: number,
  indices: number,
  values: number,
  m: number,
  n: number,
  rows: number,
  columns: number,
  ...rest: [number, number]
) => void;

declare module '../../linalg/wasm.js' {
  interface Kernels {
    findPeaks: MatrixPass;
    scaleEntries: MatrixPass;
    divideByPeaks(factors: number, peaks: number, n: number, byRoot: boolean): number;
    roundToPowersOfTwo(x: number, n: number): void;
  }
}

const RUIZ_PASSES = 12;
/** Ruiz's iteration stops when every row and column has its largest entry within this factor of 1. */
const BALANCED = 1.5;
/** A diagonal that spreads less than this leaves the variables in the caller's units. */
const EVEN_DIAGONAL = 2 ** 14;

export interface Units {
  /** Each constraint's scaled value is its factor times the caller's: m rows, then n variables. */
  readonly factors: F64;
  /** The scaled objective is this times the caller's. */
  readonly cost: number;
}

/** A problem in other units, or in the caller's own if there are none. */
export class Scaled {
  constructor(
    readonly problem: Problem,
    readonly units?: Units,
  ) {}

  /** A copy of a point or direction, from the caller's units. */
  fromCaller(x: F64): F64 {
    const scaled = copyOf(x);
    const { m, n } = this.problem;
    if (this.units) for (let j = 0; j < n; j++) scaled[j] *= this.units.factors[m + j];
    return scaled;
  }

  /** A copy of a point or direction, in the caller's units. Entries under the share `dust` of the largest become 0. */
  toCaller(x: F64, dust = 0): F64 {
    const plain = swept(x, dust);
    const { m, n } = this.problem;
    if (this.units) for (let j = 0; j < n; j++) plain[j] /= this.units.factors[m + j];
    return plain;
  }

  multipliersToCaller(u: F64, dust = 0): F64 {
    const plain = swept(u, dust);
    if (this.units) for (let k = 0; k < u.length; k++) plain[k] *= this.units.factors[k] / this.units.cost;
    return plain;
  }

  multipliersFromCaller(u: F64): F64 {
    const scaled = copyOf(u);
    if (this.units) for (let k = 0; k < u.length; k++) scaled[k] *= this.units.cost / this.units.factors[k];
    return scaled;
  }

  /** Overwrites the vectors with those of a problem that has the same D and A. */
  load(original: Problem): this {
    const { n, m, c, low, high } = this.problem;
    copyScaled(c, this.units?.cost ?? 1, original.c);
    copyScaled(low, 1, original.low);
    copyScaled(high, 1, original.high);
    if (!this.units) return this;
    const { factors } = this.units;
    for (let j = 0; j < n; j++) c[j] /= factors[m + j];
    for (let k = 0; k < m + n; k++) {
      low[k] *= factors[k];
      high[k] *= factors[k];
    }
    return this;
  }

  /** `load` into vectors of its own. */
  reusedFor(original: Problem): Scaled {
    return withVectors(original, this.problem.D, this.problem.A, this.units);
  }
}

function swept(v: F64, dust: number): F64 {
  const copy = copyOf(v);
  if (dust > 0) replaceSmall(copy, dust * normInf(v), 0);
  return copy;
}

/** Units in which D's diagonal is near 1, unless it is already even. The diagonal must be positive. */
export function jacobiScaling(problem: Problem): Scaled {
  const { n, m, D } = problem;
  let least = Infinity;
  let most = 0;
  for (let j = 0; j < n; j++) {
    const entry = diagonalEntry(D, j);
    if (entry < least) least = entry;
    if (entry > most) most = entry;
  }
  if (!(least > 0 && most > EVEN_DIAGONAL * least)) return withVectors(problem);
  const columns = f64(n);
  for (let j = 0; j < n; j++) columns[j] = 1 / Math.sqrt(diagonalEntry(D, j));
  return rescale(problem, f64(m).fill(1), columns, 1);
}

/**
 * Units in which every row and column of system (2)'s matrix has its largest entry near 1 (Ruiz). There are
 * many such, and which is found depends on where the search begins: in the caller's units, or in natural ones.
 * `isOther` begins in the one that would not be chosen.
 */
export function equilibrate(problem: Problem, isOther = false): Scaled {
  return rescale(problem, ...ruizFactors(problem, isOther));
}

/** Units that suit the rows alone. D can hold back a variable whose entries there are all tiny, until they seem 0. */
export function equilibrateConstraints(problem: Problem): Scaled {
  const { n } = problem;
  const [rows, columns] = ruizFactors({ ...problem, D: sparseMatrix(n, n, 0), c: f64(n) }, false);
  return rescale(problem, rows, columns, costFactor(problem, columns, f64(n)));
}

function ruizFactors(problem: Problem, isOther: boolean): [rows: F64, columns: F64, cost: number] {
  const { n, m, A } = problem;
  const [rows, columns] = [f64(m).fill(1), f64(n).fill(1)];
  const [rowPeaks, columnPeaks, curvatures] = [f64(m), f64(n), f64(n)];
  scoped(() => curtisReidScaling(problem, columns, isOther));
  // The units of a row and of the objective are arbitrary, so neither may sway those of the variables.
  findPeaks(A, rows, columns, rowPeaks, columnPeaks);
  divideBy(rows, rowPeaks, 1);
  for (let pass = 0; pass < RUIZ_PASSES; pass++) {
    fillZero(columnPeaks);
    findPeaks(A, rows, columns, rowPeaks, columnPeaks);
    const cost = costFactor(problem, columns, curvatures);
    for (let j = 0; j < n; j++) columnPeaks[j] = Math.max(columnPeaks[j], cost * curvatures[j]);
    if (Math.max(divideBy(rows, rowPeaks, 0.5), divideBy(columns, columnPeaks, 0.5)) < BALANCED) break;
  }
  return [rows, columns, costFactor(problem, columns, curvatures)];
}

/**
 * What brings the larger of c and the mean column of D to 1. Leaves the columns' peaks in `curvatures`. Flat columns
 * are left out of the mean, or the others would stay above it however far Ruiz's iteration shrank them.
 */
function costFactor({ n, D, c }: Problem, columns: F64, curvatures: F64): number {
  fillZero(curvatures);
  findPeaks(D, columns, columns, curvatures, curvatures);
  let sum = 0;
  let curved = 0;
  let slope = 0;
  for (let j = 0; j < n; j++) {
    sum += curvatures[j];
    if (curvatures[j] > 0) curved++;
    slope = Math.max(slope, Math.abs(c[j]) * columns[j]);
  }
  return 1 / (Math.max(sum / Math.max(1, curved), slope) || 1);
}

/** How a kernel takes a matrix, dense or sparse. */
const startsOf = (M: Matrix): number => (M.kind === 'sparse' ? M.starts.byteOffset : 0);
const indicesOf = (M: Matrix): number => (M.kind === 'sparse' ? M.indices.byteOffset : 0);

/** The largest scaled magnitude in each row; those of the columns are raised to theirs. */
function findPeaks(M: Matrix, rows: F64, columns: F64, rowPeaks: F64, columnPeaks: F64): void {
  kernels.findPeaks(
    startsOf(M),
    indicesOf(M),
    M.values.byteOffset,
    M.rows,
    M.cols,
    rows.byteOffset,
    columns.byteOffset,
    rowPeaks.byteOffset,
    columnPeaks.byteOffset,
  );
}

/** Divides each factor by a power of its peak, and returns how far from 1 the peaks were. */
const divideBy = (factors: F64, peaks: F64, power: 0.5 | 1): number =>
  kernels.divideByPeaks(factors.byteOffset, peaks.byteOffset, factors.length, power === 0.5);

function rescale(problem: Problem, rows: F64, columns: F64, exactCost: number): Scaled {
  const { n, m } = problem;
  const factors = f64(m + n);
  kernels.roundToPowersOfTwo(rows.byteOffset, m);
  kernels.roundToPowersOfTwo(columns.byteOffset, n);
  copyScaled(factors, 1, rows, m);
  for (let j = 0; j < n; j++) factors[m + j] = 1 / columns[j];
  const cost = 2 ** Math.round(Math.log2(exactCost));
  if (!(normInf(factors) * normInf(columns) * cost < Infinity)) return withVectors(problem);
  const D = scaleMatrix(problem.D, cost, columns, columns);
  return withVectors(problem, D, scaleMatrix(problem.A, 1, rows, columns), { factors, cost });
}

export function scaleMatrix(M: Matrix, factor: number, rows: F64, columns: F64): Matrix {
  const values = uncleared(M.values.length);
  kernels.scaleEntries(
    startsOf(M),
    indicesOf(M),
    M.values.byteOffset,
    M.rows,
    M.cols,
    rows.byteOffset,
    columns.byteOffset,
    values.byteOffset,
    factor,
  );
  return { ...M, values };
}

function withVectors(problem: Problem, D = problem.D, A = problem.A, units?: Units): Scaled {
  const { n, m, inequalities, sense } = problem;
  const c = uncleared(n);
  const low = uncleared(m + n);
  const high = uncleared(m + n);
  return new Scaled({ n, m, inequalities, sense, D, c, constant: 0, A, low, high }, units).load(problem);
}
