import type { Deadline } from '../../deadline.js';
import { borrow } from '../../heap.js';
import type { Terms } from '../../model/spec.js';
import { eachInRow, type Matrix, type SparseMatrix, sparseMatrix, toSparse } from '../../linalg/matrix.js';
import { add, type Decimal, multiply, signOf, toDecimal, toNumber } from './decimal.js';

/** A matrix of decimals, each stored as its nearest double. */
export interface DecimalMatrix extends SparseMatrix {
  /** The entries that are not what their double prints as, by row × cols + column. */
  readonly longer?: ReadonlyMap<number, Decimal>;
}

export function eachDecimal(M: DecimalMatrix, i: number, visit: (j: number, value: Decimal) => void): void {
  eachInRow(M, i, (j, value) => visit(j, M.longer?.get(i * M.cols + j) ?? toDecimal(value)));
}

/** Row i times x, without rounding. */
export function rowTimes(M: DecimalMatrix, i: number, x: readonly Decimal[]): Decimal {
  let sum = toDecimal(0);
  eachDecimal(M, i, (j, value) => (sum = add(sum, multiply(value, x[j]))));
  return sum;
}

const BYTES_A_SUM = 400;

/** M as decimals. If its entries are rounded sums of `terms`, they are summed again without rounding. */
export function decimalMatrix(M: Matrix, terms: Terms | undefined, deadline: Deadline): DecimalMatrix {
  if (!terms) return toSparse(M);
  const longer = new Map<number, Decimal>();
  terms((i, j, value, share) => {
    deadline.check();
    const term = multiply(toDecimal(value), toDecimal(share));
    const earlier = longer.get(i * M.cols + j);
    if (!earlier) borrow(BYTES_A_SUM);
    longer.set(i * M.cols + j, earlier ? add(earlier, term) : term);
  });
  const places = Float64Array.from(longer.keys()).filter((place) => longer.get(place)!.digits !== 0n);
  const summed = sparseMatrix(M.rows, M.cols, places.length);
  places.sort().forEach((place, p) => {
    deadline.check();
    const sum = longer.get(place)!;
    summed.starts[Math.floor(place / M.cols) + 1]++;
    summed.indices[p] = place % M.cols;
    summed.values[p] = toNumber(sum) || signOf(sum.digits) * Number.MIN_VALUE;
  });
  for (let i = 0; i < M.rows; i++) summed.starts[i + 1] += summed.starts[i];
  return { ...summed, longer };
}
