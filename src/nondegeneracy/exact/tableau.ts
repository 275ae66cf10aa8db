import type { Deadline } from '../../deadline.js';
import { borrow } from '../../heap.js';
import { abs, bitsOf, type Decimal, placesOf, shifted } from './decimal.js';
import { type DecimalMatrix, eachDecimal } from './matrix.js';

/** BigInts live on the JavaScript heap, which needs room for their garbage too. */
const HEAP_FACTOR = 4;
const BIGINT_HEADER_BYTES = 24;
/** For a row's array, and for a column's entry while one row is gathered. */
const BYTES_A_LINE = 192;
const BYTES_A_DIGIT = Math.log2(10) / 8;

const longer = (most: bigint, value: bigint): bigint => (value > most || value < -most ? abs(value) : most);

/**
 * The equations divisors[r] × (basic r) = Σ cells[r][c] × (nonbasic c) in integers, with divisors positive.
 * Pivots are fraction-free, so every cell is a minor of the first matrix and grows no longer than that.
 * Its memory is borrowed, so make it inside a loan that ends with it.
 */
export class Tableau {
  readonly cells: bigint[][] = [];
  readonly divisors: bigint[] = [];
  /** Row i began as the matrix's row times 10^places[i]. */
  readonly places: number[] = [];
  /** A common multiple of the denominators. */
  determinant = 1n;
  /** The length that each cell has been counted at. */
  private cellBytes = 0;

  constructor(
    private readonly M: DecimalMatrix,
    private readonly deadline: Deadline,
  ) {
    borrow(HEAP_FACTOR * M.rows * M.cols * BIGINT_HEADER_BYTES + BYTES_A_LINE * (M.rows + M.cols));
    for (let i = 0; i < M.rows; i++) {
      deadline.check();
      const entries = new Map<number, Decimal>();
      eachDecimal(M, i, (j, value) => entries.set(j, value));
      const places = placesOf([...entries.values()]);
      let digits = 0;
      for (const { exponent } of entries.values()) digits += exponent + places;
      borrow(Math.ceil(BYTES_A_DIGIT * digits));
      const row = new Array<bigint>(M.cols).fill(0n);
      for (const [j, value] of entries) row[j] = shifted(value, places);
      this.cells.push(row);
      this.divisors.push(1n);
      this.places.push(places);
    }
  }

  /** Exchanges basic r with nonbasic c. A row with a zero in column c keeps its older divisor. */
  pivot(r: number, c: number): void {
    const { cells, divisors, determinant } = this;
    const sign = cells[r][c] < 0n ? -1n : 1n;
    const factor = -sign * determinant;
    this.lengthenCells(cells[r].reduce(longer, determinant));
    const solved = cells[r].map((value) => (value === 0n ? 0n : (value * factor) / divisors[r]));
    const pivot = abs(solved[c]);
    solved[c] = sign * determinant;
    this.lengthenCells(cells.reduce((most, row) => longer(most, row[c]), solved.reduce(longer, pivot)));
    cells.forEach((row, i) => {
      const weight = row[c];
      if (i === r || weight === 0n) return;
      row[c] = 0n;
      for (let j = 0; j < row.length; j++) {
        if (j % 32 === 0) this.deadline.check();
        row[j] = (row[j] * pivot + weight * solved[j]) / divisors[i];
      }
      divisors[i] = pivot;
    });
    cells[r] = solved;
    divisors[r] = this.determinant = pivot;
    this.deadline.check();
  }

  /** A pivot makes cells about as long as the longest in its row and column. */
  private lengthenCells(longest: bigint): void {
    const bytes = Math.max(this.cellBytes, Math.ceil(bitsOf(longest) / 8));
    borrow(HEAP_FACTOR * this.M.rows * this.M.cols * (bytes - this.cellBytes));
    this.cellBytes = bytes;
  }
}
