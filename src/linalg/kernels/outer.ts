import { bytes, get } from './simd';
import { addScaled } from './vector';

/** M += factor a bᵀ, for a square M of order n. Rows whose entry in a is zero are not read. */
export function addOuter(M: usize, stride: i32, n: i32, factor: f64, a: usize, b: usize): void {
  for (const end = a + bytes(n); a < end; a += 8, M += bytes(stride))
    if (get(a) != 0) addScaled(M, factor * get(a), b, n);
}
