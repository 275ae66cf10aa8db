// The inverse of a symmetric matrix's principal submatrix, kept whole while rows and columns come and go.
import { type F64, i32, type I32 } from '../../linalg/arena.js';
import { Rows } from '../../linalg/rows.js';
import { fillZero } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';

export class Inverse {
  size = 0;
  /** The index at each place, and the place of each index or −1. */
  readonly members: I32;
  readonly places: I32;
  readonly rows: Rows;

  constructor(
    indices: number,
    readonly capacity: number,
  ) {
    this.members = i32(capacity);
    this.places = i32(indices).fill(-1);
    this.rows = new Rows(capacity, capacity);
  }

  clear(): void {
    while (this.size > 0) this.places[this.members[--this.size]] = -1;
  }

  /** Gives index k a row and a column of zeros. */
  append(k: number): void {
    const { values, stride } = this.rows;
    const last = this.size++;
    for (let i = 0; i <= last; i++) values[i * stride + last] = values[last * stride + i] = 0;
    this.members[last] = k;
    this.places[k] = last;
  }

  /** The last index takes its place. */
  remove(k: number): void {
    const { values, stride } = this.rows;
    const place = this.places[k];
    const last = --this.size;
    for (let i = 0; i < last; i++)
      values[i * stride + place] = values[place * stride + i] = values[last * stride + i];
    values[place * stride + place] = values[last * stride + last];
    this.places[(this.members[place] = this.members[last])] = place;
    this.places[k] = -1;
  }

  /** y = factor × the inverse × x */
  multiply(y: F64, factor: number, x: F64): void {
    fillZero(y, this.size);
    this.rows.combine(y, factor, 0, this.size, this.size, x);
  }

  /** Adds factor × a bᵀ. */
  addOuter(factor: number, a: F64, b: F64): void {
    kernels.addOuter(this.rows.address(0), this.rows.stride, this.size, factor, a.byteOffset, b.byteOffset);
  }

  copy(other: Inverse): void {
    this.clear();
    for (let i = 0; i < other.size; i++) {
      kernels.copyScaled(this.rows.address(i), 1, other.rows.address(i), other.size);
      this.places[(this.members[i] = other.members[i])] = i;
    }
    this.size = other.size;
  }
}

declare module '../../linalg/wasm.js' {
  interface Kernels {
    addOuter(M: number, stride: number, n: number, factor: number, a: number, b: number): void;
  }
}
