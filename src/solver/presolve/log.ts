import { borrow, SLOT_BYTES } from '../../heap.js';

/** What was done to the problem, and so what must be undone. */
export const FIXED_COLUMN = 0;
export const SINGLETON_COLUMN = 1;
export const ABSORBED_LIMITS = 2;
export const FORCING_ROW = 3;
export const DOUBLETON = 4;
export const SOLVED_ROW = 5;

/**
 * The reductions made, as one stream of numbers. A record is its kind, its fields, and last the place where it
 * began, so that records can be visited newest first while each is read in the order written.
 */
export class Log {
  private numbers = new Float64Array(0);
  private length = 0;
  private begun = 0;
  private cursor = 0;

  /** The first record takes room for this many numbers. */
  constructor(private readonly expected: number) {}

  begin(kind: number): this {
    this.begun = this.length;
    return this.put(kind);
  }

  put(value: number): this {
    if (this.length === this.numbers.length) this.grow();
    this.numbers[this.length++] = value;
    return this;
  }

  end(): void {
    this.put(this.begun);
  }

  /** Calls `undo` for each record, newest first. It reads the fields with `take`. */
  replay(undo: (kind: number) => void): void {
    for (let end = this.length; end > 0;) {
      this.cursor = end = this.numbers[end - 1] | 0;
      undo(this.takeIndex());
    }
  }

  take(): number {
    return this.numbers[this.cursor++];
  }

  takeIndex(): number {
    return this.numbers[this.cursor++] | 0;
  }

  /** Where the next field is, for a record that is read twice. */
  get place(): number {
    return this.cursor;
  }

  set place(place: number) {
    this.cursor = place;
  }

  private grow(): void {
    const capacity = Math.max(this.expected, 2 * this.length);
    borrow(SLOT_BYTES * capacity);
    const numbers = new Float64Array(capacity);
    numbers.set(this.numbers);
    this.numbers = numbers;
    borrow(-SLOT_BYTES * this.length);
  }
}
