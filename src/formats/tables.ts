// What a model file's reader collects: lists that grow, and that borrow their memory before they take it.
import { borrow, keep, MAP_ENTRY_BYTES, PUSHED_BYTES, SLOT_BYTES, stringBytes } from '../heap.js';
import { demandAtMost } from '../input/limits.js';
import { f64, i32 } from '../linalg/arena.js';

const PAGE_BITS = 10;
const PAGE_LENGTH = 2 ** PAGE_BITS;
/** The numbers, and the objects that hold them. */
const PAGE_BYTES = 8 * PAGE_LENGTH + 320;
/** V8 makes a slice of this many characters a view, which keeps alive the text that it was cut from. */
const VIEW_LENGTH = 13;

/** It grows by pages, so growing copies nothing and leaves no garbage. */
export class NumberList {
  length = 0;
  private readonly pages: Float64Array[] = [];

  push(value: number): void {
    if (this.length === this.pages.length * PAGE_LENGTH) {
      borrow(PAGE_BYTES);
      this.pages.push(new Float64Array(PAGE_LENGTH));
    }
    this.set(this.length++, value);
  }

  get(k: number): number {
    return this.pages[k >> PAGE_BITS][k & (PAGE_LENGTH - 1)];
  }

  set(k: number, value: number): void {
    this.pages[k >> PAGE_BITS][k & (PAGE_LENGTH - 1)] = value;
  }

  /** A copy in the arena. */
  toVector(): Float64Array {
    const vector = f64(this.length);
    for (let k = 0; k < vector.length; k++) vector[k] = this.get(k);
    return vector;
  }
}

/** A vector in the arena. */
export function vectorOf(length: number, entry: (k: number) => number): Float64Array {
  const vector = f64(length);
  for (let k = 0; k < length; k++) vector[k] = entry(k);
  return vector;
}

/** The indices under `length` that pass a test, in the arena. */
export function indicesWhere(length: number, passes: (k: number) => boolean): Int32Array {
  const chosen = i32(length);
  let count = 0;
  for (let k = 0; k < length; k++) if (passes(k)) chosen[count++] = k;
  return chosen.subarray(0, count);
}

/** A request's sparse matrix, in the arena, with room for `count` entries. */
export const sparseFields = (height: number, width: number, count: number) => ({
  shape: [height, width],
  rows: i32(count),
  cols: i32(count),
  values: f64(count),
});

export class Entries {
  readonly rows = new NumberList();
  readonly cols = new NumberList();
  readonly values = new NumberList();

  get length(): number {
    return this.values.length;
  }

  add(i: number, j: number, value: number): void {
    this.rows.push(i);
    this.cols.push(j);
    this.values.push(value);
  }

  /** The matrix of the given rows, out of `height`. */
  ofRows(chosen: Int32Array, height: number, width: number) {
    const place = i32(height).fill(-1);
    chosen.forEach((row, i) => (place[row] = i));
    let count = 0;
    for (let p = 0; p < this.length; p++) if (place[this.rows.get(p)] >= 0) count++;
    const matrix = sparseFields(chosen.length, width, count);
    for (let p = 0, q = 0; q < count; p++) {
      if (place[this.rows.get(p)] < 0) continue;
      matrix.rows[q] = place[this.rows.get(p)];
      matrix.cols[q] = this.cols.get(p);
      matrix.values[q++] = this.values.get(p);
    }
    return matrix;
  }
}

/** Names, numbered from 0 in the order in which they were added. */
export class NameTable {
  private readonly indices = new Map<string, number>();
  private readonly names: string[] = [];

  /** `what` is plural, such as "rows". */
  constructor(
    private readonly limit: number,
    private readonly what: string,
  ) {}

  get size(): number {
    return this.names.length;
  }

  has(name: string): boolean {
    return this.indices.has(name);
  }

  indexOf(name: string): number | undefined {
    return this.indices.get(name);
  }

  nameOf(index: number): string {
    return this.names[index];
  }

  /** Returns the index of a name that is new. */
  add(name: string): number {
    const index = this.size;
    demandAtMost(index + 1, this.limit, `or more ${this.what}`);
    borrow(MAP_ENTRY_BYTES + PUSHED_BYTES + stringBytes(name.length, true));
    const own = name.length < VIEW_LENGTH ? name : Buffer.from(name).toString();
    this.indices.set(own, index);
    this.names.push(own);
    return index;
  }

  /** The chosen names, or all, for a request. They stay counted when the table is gone. */
  list(chosen?: Int32Array): string[] {
    const length = chosen?.length ?? this.size;
    borrow(SLOT_BYTES * length);
    const list = new Array<string>(length);
    for (let k = 0; k < length; k++) list[k] = this.names[chosen?.[k] ?? k];
    keep(list.reduce((bytes, name) => bytes + SLOT_BYTES + stringBytes(name.length, true), 0));
    return list;
  }
}
