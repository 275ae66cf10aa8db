// A panel is a few rows of a tall matrix, transposed so that each column lies in one piece.
import { addTile } from './dense';
import { bytes, get, set } from './simd';
import { addScaled, dot } from './vector';

/** Entry i of the panel's row j becomes √weights[i] × M[i][j], for `count` rows of M. */
export function loadPanel(P: usize, stride: i32, M: usize, weights: usize, count: i32, n: i32): void {
  const step = bytes(stride);
  for (let i = 0; i < count; i++) {
    const root = sqrt(get(weights + bytes(i)));
    let to = P + bytes(i);
    for (const end = M + bytes(n); M < end; M += 8, to += step) set(to, root * get(M));
  }
}

/** Adds P Pᵀ to the lower triangle of G, and to a little more. `n` is a multiple of 4. */
export function addPanelGram(G: usize, gStride: i32, P: usize, stride: i32, count: i32, n: i32): void {
  const step = bytes(stride);
  const gStep = bytes(gStride);
  for (let i = 0; i < n; i += 4) {
    for (let j = 0; j < i + 4; j += 2) {
      const out = G + usize(i) * gStep + bytes(j);
      addTile(out, gStep, 1, P + usize(i) * step, step, P + usize(j) * step, step, count);
    }
  }
}

/** Householder reflections that take Pᵀ, stacked under the upper triangle R, into R. They overwrite P. */
export function absorbPanel(R: usize, P: usize, stride: i32, count: i32, n: i32): void {
  const step = bytes(stride);
  for (let j = 0; j < n; j++, P += step, R += bytes(n)) {
    const below = dot(P, P, count);
    if (below == 0) continue;
    const top = get(R + bytes(j));
    const diagonal = -copysign(sqrt(top * top + below), top);
    const head = top - diagonal;
    set(R + bytes(j), diagonal);
    for (let k = j + 1, column = P + step; k < n; k++, column += step) {
      const factor = (head * get(R + bytes(k)) + dot(P, column, count)) / diagonal / head;
      set(R + bytes(k), get(R + bytes(k)) + factor * head);
      addScaled(column, factor, P, count);
    }
  }
}
