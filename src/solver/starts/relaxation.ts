// A guess at the optimal face, for problems that are mostly bounds: projected Gauss–Seidel sweeps, with the few
// rows in an augmented Lagrangian. A sweep costs far less than a factorisation, and moves any number of bounds.
import { f64, i8 } from '../../linalg/arena.js';
import { holdNear } from '../../linalg/box.js';
import type { DenseMatrix } from '../../linalg/matrix.js';
import { fillZero } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import type { WorkingSet } from '../../model/problem.js';
import type { Iterate } from '../active-set/iterate.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    relax(
      values: number,
      D: number,
      c: number,
      A: number,
      m: number,
      n: number,
      low: number,
      high: number,
      penalty: number,
      quiet: number,
      most: number,
      work: number,
    ): void;
  }
}

const MAX_SWEEPS = 40;
/** Sweeps in a row with no bound reached or left, after which the face is taken as found. */
const QUIET_SWEEPS = 2;
/** The curvature that a row's penalty adds to an average variable, as a share of that variable's own. */
const PENALTY = 0.25;

/** Leaves the last sweep's point in `at.x`, with no multipliers. */
export function relax({ values, u, norms, problem }: Iterate, D: DenseMatrix, A: DenseMatrix): WorkingSet {
  const { n, m, c, low, high } = problem;
  fillZero(values);
  fillZero(u);
  kernels.relax(
    values.byteOffset,
    D.values.byteOffset,
    c.byteOffset,
    A.values.byteOffset,
    m,
    n,
    low.byteOffset,
    high.byteOffset,
    PENALTY,
    QUIET_SWEEPS,
    MAX_SWEEPS,
    f64(2 * n + 3 * m).byteOffset,
  );
  const sides = i8(m + n);
  holdNear(sides, problem, values, 0, norms);
  return sides;
}
