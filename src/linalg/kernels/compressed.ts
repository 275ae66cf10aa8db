// Products with a matrix in compressed rows.
import { Ints } from './ints';
import { bytes, get, set } from './simd';

/** y = M x and, unless `size` is 0, size = |M||x|. */
export function compressedProduct(
  y: usize,
  size: usize,
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
  x: usize,
): void {
  for (let i = 0; i < rows; i++, starts += 4) {
    let sum = 0.0;
    let sizes = 0.0;
    for (let p = load<i32>(starts), end = load<i32>(starts, 4); p < end; p++) {
      const term = get(values + bytes(p)) * get(x + bytes(load<i32>(indices + 4 * p)));
      sum += term;
      sizes += abs(term);
    }
    set(y + bytes(i), sum);
    if (size) set(size + bytes(i), sizes);
  }
}

/** y += factor Mᵀu and, unless `size` is 0, size += |factor||M|ᵀ|u|. */
export function compressedAddRows(
  y: usize,
  size: usize,
  factor: f64,
  starts: usize,
  indices: usize,
  values: usize,
  rows: i32,
  u: usize,
): void {
  for (; rows > 0; rows--, starts += 4, u += 8) {
    const weight = factor * get(u);
    if (weight == 0) continue;
    for (let p = load<i32>(starts), end = load<i32>(starts, 4); p < end; p++) {
      const at = bytes(load<i32>(indices + 4 * p));
      const term = weight * get(values + bytes(p));
      set(y + at, get(y + at) + term);
      if (size) set(size + at, get(size + at) + abs(term));
    }
  }
}

export function compressedRowNorms(norms: usize, starts: Ints, values: usize, rows: i32): void {
  for (let i = 0; i < rows; i++) {
    let sum = 0.0;
    for (let p = starts[i], end = starts[i + 1]; p < end; p++)
      sum += get(values + bytes(p)) * get(values + bytes(p));
    set(norms + bytes(i), sqrt(sum));
  }
}

/** Writes the diagonal entries that are stored. */
export function compressedDiagonal(
  diagonal: usize,
  starts: Ints,
  indices: Ints,
  values: usize,
  rows: i32,
): void {
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i], end = starts[i + 1]; p < end && indices[p] <= i; p++)
      if (indices[p] == i) set(diagonal + bytes(i), get(values + bytes(p)));
  }
}

/** The nonzeros of a dense matrix. */
export function compressDense(
  M: usize,
  rows: i32,
  cols: i32,
  starts: Ints,
  indices: Ints,
  values: usize,
): void {
  for (let i = 0, p = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, M += 8) {
      if (get(M) == 0) continue;
      indices[p] = j;
      set(values + bytes(p++), get(M));
    }
    starts[i + 1] = p;
  }
}
