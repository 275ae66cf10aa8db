// Passes over the nodes of the KKT matrix K. ../faces/sparse-system.ts explains it.
import { Ints } from '../../linalg/kernels/ints';
import { bytes, get, set } from '../../linalg/kernels/simd';

/** Completes y = K z from its off-diagonal part, with 0 at the nodes that are left out. */
export function addDiagonalProduct(y: usize, diagonal: usize, z: usize, signs: usize, n: i32): void {
  for (let k = 0; k < n; k++) {
    const p = bytes(k);
    set(y + p, select<f64>(get(y + p) + get(diagonal + p) * get(z + p), 0, load<i8>(signs + k) != 0));
  }
}

/** Turns the sizes of the off-diagonal terms in K z into what each residual is allowed: `floor` and rounding. */
export function setTolerances(sizes: usize, diagonal: usize, z: usize, from: i32, to: i32, floor: f64): void {
  for (let p = bytes(from); p < bytes(to); p += 8)
    set(sizes + p, floor + 4 * F64.EPSILON * (get(sizes + p) + abs(get(diagonal + p) * get(z + p))));
}

/** Turns K z, in `residual`, into b − K z, and sets `ratios` to that over the tolerances. */
export function weighResidual(
  residual: usize,
  ratios: usize,
  b: usize,
  tolerances: usize,
  signs: usize,
  n: i32,
): void {
  for (let k = 0; k < n; k++) {
    const p = bytes(k);
    const left = select<f64>(get(b + p) - get(residual + p), 0, load<i8>(signs + k) != 0);
    set(residual + p, left);
    set(ratios + p, left / get(tolerances + p));
  }
}

/** The addresses of a matrix in compressed rows. */
@unmanaged
class Compressed {
  starts!: Ints;
  indices!: Ints;
  values: usize;
}

/** Fills K without its diagonal. A variable's node lists its column of A, and then its row of D. `next` is n zeros. */
export function fillOffDiagonal(
  K: Compressed,
  A: Compressed,
  D: Compressed,
  m: i32,
  n: i32,
  next: Ints,
): void {
  const starts = K.starts, indices = K.indices, values = K.values; // prettier-ignore
  let p = 0;
  for (let i = 0; i < m; i++) {
    p = inline.always(appendRow(K, p, A, i, m, -1));
    starts[i + 1] = p;
  }
  for (let q = 0; q < p; q++) next[indices[q] - m] += 1;
  for (let j = 0; j < n; j++) {
    const count = next[j];
    next[j] = p;
    p = inline.always(appendRow(K, p + count, D, j, m, j));
    starts[m + j + 1] = p;
  }
  for (let i = 0; i < m; i++) {
    for (let q = starts[i], end = starts[i + 1]; q < end; q++) {
      const mirror = next[indices[q] - m];
      next[indices[q] - m] = mirror + 1;
      indices[mirror] = i;
      set(values + bytes(mirror), get(values + bytes(q)));
    }
  }
}

/** Writes from place p on the nonzeros in row i of M, but for column `skipped`, as variables' nodes. Returns their end. */
function appendRow(K: Compressed, p: i32, M: Compressed, i: i32, m: i32, skipped: i32): i32 {
  const indices = K.indices, values = K.values, columns = M.indices, entries = M.values; // prettier-ignore
  for (let q = M.starts[i], end = M.starts[i + 1]; q < end; q++) {
    if (get(entries + bytes(q)) == 0 || columns[q] == skipped) continue;
    indices[p] = m + columns[q];
    set(values + bytes(p++), get(entries + bytes(q)));
  }
  return p;
}

/** y = x + shift */
export function addConstant(y: usize, x: usize, shift: f64, from: i32, to: i32): void {
  for (let p = bytes(from); p < bytes(to); p += 8) set(y + p, get(x + p) + shift);
}

/** A row that is held has a negative pivot, and a variable that is free a positive one. The other nodes are left out. */
export function signsOfFace(signs: usize, sides: usize, m: i32, size: i32): void {
  for (let k = 0; k < m; k++) store<i8>(signs + k, -i32(load<i8>(sides + k) != 0));
  for (let k = m; k < size; k++) store<i8>(signs + k, i32(load<i8>(sides + k) == 0));
}
