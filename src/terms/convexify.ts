// `options.convexify`: the semidefinite matrix nearest to D in the Frobenius norm (Higham, 1988).
import { EigenvalueDecomposition, Matrix as MlMatrix } from 'ml-matrix';
import type { Warning } from '../../schemas/shapes.js';
import { type Deadline, untilLimit } from '../deadline.js';
import { LimitError } from '../errors.js';
import { borrow, borrowing, SLOT_BYTES } from '../heap.js';
import { f64, i32, scoped } from '../linalg/arena.js';
import { addGrams } from '../linalg/gram.js';
import { denseMatrix, eachInRow, type Matrix, sparseMatrix } from '../linalg/matrix.js';
import type { Weighted } from '../linalg/panel.js';
import { normInf } from '../linalg/vector.js';
import type { Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { judgeConvexity } from '../solver/index.js';
import { EIGEN_MS, EIGEN_OVERRUN_MS, MAX_CONVEXIFIED } from './tolerances.js';

export interface Repair {
  readonly D: Matrix;
  readonly warning?: Warning;
}

/** The variables that D involves. The others keep their zeros, and cost nothing. */
function supportOf(D: Matrix): number[] {
  const isUsed = i32(D.rows);
  for (let i = 0; i < D.rows; i++) eachInRow(D, i, () => (isUsed[i] = 1));
  const count = isUsed.reduce((sum, used) => sum + used, 0);
  if (count > MAX_CONVEXIFIED) {
    const message =
      `options.convexify takes a D on at most ${MAX_CONVEXIFIED} variables, and this one is on ${count}. ` +
      'Add a little to its diagonal, or send its factors in "squares".';
    throw new LimitError('size_limit', message, '/options/convexify');
  }
  const support: number[] = [];
  isUsed.forEach((used, i) => used && support.push(i));
  return support;
}

function demandTime(size: number, deadline: Deadline): void {
  const neededMs = EIGEN_MS * size ** 3;
  if (neededMs <= deadline.remainingMs() + EIGEN_OVERRUN_MS) return deadline.check();
  const message =
    `options.convexify needs about ${Math.ceil(neededMs / 1000)} s for a D on ${size} variables, which is past the ` +
    'time limit. Raise options.timeLimitMs, or add a little to the diagonal of D.';
  throw new LimitError('size_limit', message, '/options/convexify');
}

function decompose(D: Matrix, support: number[]): { values: number[]; vectors: MlMatrix } {
  // At unit size nothing overflows, on which the iteration would never end.
  const scale = normInf(D.values);
  const places = new Map(support.map((i, place) => [i, place]));
  const block = new MlMatrix(support.length, support.length);
  support.forEach((i, place) =>
    eachInRow(D, i, (j, value) => block.set(place, places.get(j)!, value / scale)),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(block, {
    assumeSymmetric: true,
  });
  return { values: realEigenvalues.map((value) => value * scale), vectors: eigenvectorMatrix };
}

/** The eigenvectors of the positive eigenvalues, as rows under those weights. Their Gram matrix is the result. */
function positivePart(n: number, support: number[], values: number[], vectors: MlMatrix): Weighted {
  const kept = values.flatMap((value, k) => (value > 0 ? [k] : []));
  const width = support.length;
  const M = width === n ? denseMatrix(kept.length, n) : sparseMatrix(kept.length, n, kept.length * width);
  const weights = f64(kept.length);
  kept.forEach((k, i) => {
    weights[i] = values[k];
    M.values.set(vectors.getColumn(k), i * width);
    if (M.kind === 'dense') return;
    M.indices.set(support, i * width);
    M.starts[i + 1] = (i + 1) * width;
  });
  return { M, weights };
}

function describeChange(values: number[], sense: number): Warning {
  const removed = values.filter((value) => value < 0);
  const short = (value: number): number => Number(value.toPrecision(3));
  const [sign, furthest] = [sense > 0 ? 'negative' : 'positive', short(sense * Math.min(0, ...removed))];
  const which =
    removed.length === 1
      ? `1 ${sign} eigenvalue, ${furthest}, was`
      : `${removed.length} ${sign} eigenvalues, out to ${furthest}, were`;
  const change = Math.hypot(...removed);
  return {
    code: 'convexified',
    message:
      `D was replaced by the nearest semidefinite matrix: ${which} set to 0. That is a change of ${short(change)} in ` +
      `the Frobenius norm, or ${short((100 * change) / Math.hypot(...values))}% of D. The answer is for the new D.`,
  };
}

/** A D that is convex already is left alone, whatever its size. So is any D if time runs out, as the solve then will. */
export function repairOf({ n, D, sense }: Problem, deadline: Deadline): Repair {
  const repair = untilLimit((): Repair => {
    if (scoped(() => judgeConvexity(D, deadline).kind) === 'convex') return { D };
    const support = scoped(() => supportOf(D));
    demandTime(support.length, deadline);
    return borrowing(() => {
      borrow(3 * SLOT_BYTES * support.length ** 2);
      const { values, vectors } = decompose(D, support);
      const repaired = addGrams(sparseMatrix(n, n, 0), [positivePart(n, support, values, vectors)], deadline);
      return { D: repaired, warning: describeChange(values, sense) };
    });
  });
  return 'D' in repair ? repair : { D };
}

/** The spec with the repaired D, if it asks for one. `known` must be the repair of the same D. */
export function convexified<Spec extends SolveSpec>(spec: Spec, deadline: Deadline, known?: Repair): Spec {
  if (!spec.options.convexify) return spec;
  const { D, warning } = known ?? repairOf(spec.problem, deadline);
  const warnings = warning ? [...spec.warnings, { ...warning }] : spec.warnings;
  return { ...spec, problem: { ...spec.problem, D }, warnings };
}
