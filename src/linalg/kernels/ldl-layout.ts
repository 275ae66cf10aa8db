// What the sparse LDLᵀ kernels share. ../sparse/analysis.ts explains the supernodes.
import { mulAdd, total } from './simd';

/** The addresses of a factor's arrays, in the order that ../sparse/ldl.ts writes them. */
@unmanaged
export class Factor {
  size: i32;
  supernodes: i32;
  /** The first column whose pivot had to be replaced, or −1. */
  firstRepair: i32;
  starts: usize;
  indices: usize;
  values: usize;
  diagonal: usize;
  signs: usize;
  order: usize;
  position: usize;
  supernodeOf: usize;
  columnStarts: usize;
  rowStarts: usize;
  panelStarts: usize;
  rows: usize;
  panels: usize;
  pivots: usize;
  work: usize;
  block: usize;
  rowPlace: usize;
  waiting: usize;
  nextWaiting: usize;
  rowsDone: usize;
  /** Where in `panels` each entry of the matrix goes, and each diagonal entry. */
  entryPlaces: usize;
  diagonalPlaces: usize;
  /** For each short column, the byte offset in `panels` of each product of two of its entries. */
  targetStarts: usize;
  targets: usize;

  firstColumn(s: i32): i32 {
    return int(this.columnStarts, s);
  }

  width(s: i32): i32 {
    return int(this.columnStarts, s + 1) - int(this.columnStarts, s);
  }

  height(s: i32): i32 {
    return int(this.rowStarts, s + 1) - int(this.rowStarts, s);
  }

  rowsOf(s: i32): usize {
    return this.rows + ((<usize>int(this.rowStarts, s)) << 2);
  }

  panel(s: i32): usize {
    return at(this.panels, int(this.panelStarts, s));
  }

  isShort(s: i32): bool {
    return int(this.targetStarts, s + 1) > int(this.targetStarts, s);
  }

  sign(node: i32): i32 {
    return load<i8>(this.signs + <usize>node);
  }
}

export function int(array: usize, k: i32): i32 {
  return load<i32>(array + ((<usize>k) << 2));
}

export function setInt(array: usize, k: i32, value: i32): void {
  store<i32>(array + ((<usize>k) << 2), value);
}

export function at(array: usize, k: i32): usize {
  return array + ((<usize>k) << 3);
}

export function real(array: usize, k: i32): f64 {
  return load<f64>(array + ((<usize>k) << 3));
}

export function setReal(array: usize, k: i32, value: f64): void {
  store<f64>(array + ((<usize>k) << 3), value);
}

export function decrease(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) - amount);
}

/** The product of two short rows. */
export function rowProduct(a: usize, b: usize, length: i32): f64 {
  let pairs = f64x2.splat(0);
  for (const end = at(a, length & ~1); a < end; a += 16, b += 16) {
    pairs = mulAdd(pairs, v128.load(a), v128.load(b));
  }
  const sum = total(pairs);
  return length & 1 ? sum + load<f64>(a) * load<f64>(b) : sum;
}
