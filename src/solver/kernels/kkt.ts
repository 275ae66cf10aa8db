// Passes over the nodes of the KKT matrix K. ../faces/sparse-system.ts explains it.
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
