/** Rows and columns in a tile: it and its mirror image stay in the first-level cache together. */
const TILE: usize = 32;

/** The largest |M[i][j] − M[j][i]| of a dense n × n matrix of finite numbers. */
export function largestAsymmetry(M: usize, n: usize): f64 {
  const stride = n << 3;
  const even = n & ~1;
  let normInf = f64x2.splat(0);
  for (let from: usize = 0; from < even; from += TILE) {
    for (let i = from; i < even; i += 2) {
      const to = min(from + TILE, i + 2);
      let row = M + i * stride + (from << 3);
      let column = M + from * stride + (i << 3);
      for (let j = from; j < to; j += 2, row += 16, column += stride << 1) {
        const left = v128.load(column);
        const right = v128.load(column + stride);
        const first = f64x2.abs(f64x2.sub(v128.load(row), v128.shuffle<f64>(left, right, 0, 2)));
        const second = f64x2.abs(f64x2.sub(v128.load(row + stride), v128.shuffle<f64>(left, right, 1, 3)));
        normInf = f64x2.pmax(normInf, f64x2.pmax(first, second));
      }
    }
  }
  let result = max(f64x2.extract_lane(normInf, 0), f64x2.extract_lane(normInf, 1));
  if (even == n) return result;
  for (let j: usize = 0; j < even; j++) {
    const gap = abs(load<f64>(M + even * stride + (j << 3)) - load<f64>(M + j * stride + (even << 3)));
    if (gap > result) result = gap;
  }
  return result;
}
