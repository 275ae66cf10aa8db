import type { Deadline } from '../../deadline.js';
import { demandRoom } from '../../linalg/arena.js';
import { abs, bitsOf, type Decimal, placesOf, shifted } from './decimal.js';
import { type DecimalMatrix, eachDecimal } from './matrix.js';

/** BigInts live on the JavaScript heap, which needs room for their garbage too. */
const HEAP_FACTOR = 4;
const BIGINT_HEADER_BYTES = 24;

/**
 * The equations divisors[r] × (basic r) = Σ cells[r][c] × (nonbasic c) in integers, with divisors positive.
 * Pivots are fraction-free, so every cell is a minor of the first matrix and grows no longer than that.
 */
export class Tableau {
  readonly cells: bigint[][] = [];
  readonly divisors: bigint[] = [];
  /** Row i began as the matrix's row times 10^places[i]. */
  readonly places: number[] = [];
  /** A common multiple of the denominators. */
  determinant = 1n;

  constructor(
    private readonly M: DecimalMatrix,
    private readonly deadline: Deadline,
  ) {
    this.demandRoomFor(0);
    for (let i = 0; i < M.rows; i++) {
      deadline.check();
      const entries = new Map<number, Decimal>();
      eachDecimal(M, i, (j, value) => entries.set(j, value));
      const places = placesOf([...entries.values()]);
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
    const solved = cells[r].map((value) => (value === 0n ? 0n : (value * factor) / divisors[r]));
    const pivot = abs(solved[c]);
    solved[c] = sign * determinant;
    this.demandRoomFor(bitsOf(pivot) / 8);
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

  private demandRoomFor(bytesEach: number): void {
    demandRoom(HEAP_FACTOR * this.M.rows * this.M.cols * (BIGINT_HEADER_BYTES + bytesEach));
  }
}
