// A basis in which the columns of a tall matrix are orthonormal, from its QR factorisation with column pivoting.
import type { Deadline } from '../deadline.js';
import { f64, type F64, part, scoped } from './arena.js';
import { type DenseMatrix, denseMatrix } from './matrix.js';
import { eachPanel, type Weighted } from './panel.js';
import { addRows, multiply } from './products.js';
import { PreciseSums } from './sums.js';
import { addScaled, copyScaled, dot, norm, replaceSmall, scattered } from './vector.js';
import { kernels } from './wasm.js';

/** A column of unit length that is this near to the span of others lies in it, but for the reflections' rounding. */
const DEPENDENT = 1e-14;
/** In double-double arithmetic, an exact dependency cancels to far under this share, and a rounded one does not. */
const EXACTLY_DEPENDENT = 1e-21;
/** Where the other pivots fade under this, as those of high powers do, even an exact one may be rounding's doing. */
const CLEAR_RANK = 1e-6;

export interface Whitening {
  /** √W M T has `rank` orthonormal columns and then zero ones, up to rounding times M's condition number. */
  readonly T: DenseMatrix;
  readonly rank: number;
  /** The least pivot that is not exactly 0, with each column of unit length. */
  readonly leastPivot: number;
}

interface Column {
  readonly index: number;
  readonly length: number;
  readonly entries: F64;
}

/** For the parts stacked one on another. It takes time linear in their rows, and memory for a few n × n matrices. */
export function whiten(parts: readonly Weighted[], n: number, deadline: Deadline): Whitening {
  const T = denseMatrix(n, n);
  return scoped(() => {
    const columns = unitColumns(triangleOf(parts, n, deadline), n);
    let rank = 0;
    while (rank < n && eliminate(columns, rank)) {
      rank++;
      deadline.check();
    }
    const leastPivot = rank === 0 ? 1 : Math.abs(columns[rank - 1].entries[rank - 1]);
    for (let k = 0; k < n; k++) {
      const vector = scoped(() => basisVector(columns, rank, k, leastPivot).slice());
      columns.forEach(({ index, length }, j) => (T.values[index * n + k] = vector[j] / length));
      deadline.check();
    }
    const isRankExact = rank === n || (leastPivot > CLEAR_RANK && hasExactNullSpace(parts, T, rank));
    return { T, rank, leastPivot: isRankExact ? leastPivot : Number.EPSILON };
  });
}

/** Refines one combination of the null vectors against the parts themselves, and sees what is left of its image. */
function hasExactNullSpace(parts: readonly Weighted[], T: DenseMatrix, rank: number): boolean {
  const n = T.rows;
  const [z, v, step, pull] = [f64(n), f64(n), f64(n), f64(n)];
  for (let k = rank; k < n; k++) z[k] = scattered(k);
  multiply(v, T, z);
  for (const { M, weights } of parts) {
    const image = new PreciseSums(M.rows).addProduct(M, v).round();
    image.forEach((value, i) => (image[i] = value * weights[i]));
    addRows(pull, -1, M, image);
  }
  addRows(z.fill(0), 1, T, pull);
  multiply(step, T, z.fill(0, rank));
  let [left, terms] = [0, 0];
  for (const { M, weights } of parts) {
    const [image, sizes] = [
      new PreciseSums(M.rows).addProduct(M, v).addProduct(M, step).round(),
      f64(M.rows),
    ];
    multiply(f64(M.rows), M, v, sizes);
    image.forEach((value, i) => (left += weights[i] * value ** 2));
    sizes.forEach((size, i) => (terms += weights[i] * size ** 2));
  }
  return left <= EXACTLY_DEPENDENT ** 2 * terms;
}

function triangleOf(parts: readonly Weighted[], n: number, deadline: Deadline): F64 {
  const R = f64(n * n);
  for (const each of parts) {
    scoped(() =>
      eachPanel(each, deadline, (panel, count) =>
        kernels.absorbPanel(R.byteOffset, panel.address(0), panel.stride, count, n),
      ),
    );
  }
  return R;
}

function unitColumns(R: F64, n: number): Column[] {
  return Array.from({ length: n }, (_, index) => {
    const entries = f64(n);
    for (let i = 0; i <= index; i++) entries[i] = R[i * n + index];
    const length = norm(entries) || 1;
    copyScaled(entries, 1 / length, entries);
    return { index, length, entries };
  });
}

/** Brings the longest remaining column to place k, and reflects it onto its axis. False if none is left. */
function eliminate(columns: Column[], k: number): boolean {
  const rests = columns.slice(k).map(({ entries }) => part(entries, k, entries.length));
  const lengths = rests.map((rest) => norm(rest));
  const best = lengths.indexOf(Math.max(...lengths));
  if (!(lengths[best] > DEPENDENT)) return false;
  [columns[k], columns[k + best]] = [columns[k + best], columns[k]];
  const v = rests[best];
  const diagonal = v[0] < 0 ? lengths[best] : -lengths[best];
  v[0] -= diagonal;
  for (const rest of rests) if (rest !== v) addScaled(rest, dot(v, rest) / (diagonal * v[0]), v);
  v[0] = diagonal;
  return true;
}

/** Column k of R⁻¹ or, past the rank, the null vector that has 1 at k. */
function basisVector(columns: Column[], rank: number, k: number, leastPivot: number): F64 {
  const vector = f64(columns.length);
  if (k >= rank) copyScaled(vector, -1, columns[k].entries, rank);
  vector[k] = 1;
  for (let j = Math.min(k, rank - 1); j >= 0; j--) {
    vector[j] /= columns[j].entries[j];
    addScaled(vector, -vector[j], columns[j].entries, j);
  }
  // Rounding must not tie a repeated column to others than its twin. With small pivots, small entries may be real.
  if (k >= rank) replaceSmall(vector, DEPENDENT * (leastPivot > CLEAR_RANK ? 1 : leastPivot), 0);
  return vector;
}
