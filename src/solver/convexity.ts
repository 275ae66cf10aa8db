import type { Deadline } from '../deadline.js';
import { f64, type F64, scoped } from '../linalg/arena.js';
import { findNonPositive, largestUnitEigenvalue } from '../linalg/definiteness.js';
import { isLowRankGram } from '../linalg/low-rank.js';
import { eachInRow, type Matrix, withoutEmptyRows } from '../linalg/matrix.js';
import { diagonalEntry, diagonalOf, largestDiagonal, multiply } from '../linalg/products.js';
import { CONVEX_NOISE, ROUNDED_DATA } from './tolerances.js';

export type Convexity = { kind: 'convex' } | { kind: 'rounded' } | { kind: 'nonconvex'; direction: F64 };

/** Whether D is positive semidefinite, or is so but for the rounding of its data. */
export function judgeConvexity(D: Matrix, deadline: Deadline): Convexity {
  if (isDiagonallyDominant(D)) return { kind: 'convex' };
  const evident = evidentDirection(D);
  if (!evident && scoped(() => isSemidefinite(D, deadline))) return { kind: 'convex' };
  // A diagonal entry that should have been tiny, and was lost beside the largest, has no scale of its own.
  const floor = evident ? Number.EPSILON * largestDiagonal(D) : 0;
  const direction = findNonPositive(
    D,
    ROUNDED_DATA * (evident ? 1 : largestUnitEigenvalue(D)),
    deadline,
    floor,
  );
  if (!direction && (!evident || floor > 0)) return { kind: 'rounded' };
  return { kind: 'nonconvex', direction: (evident ?? direction)! };
}

function isSemidefinite(whole: Matrix, deadline: Deadline): boolean {
  const D = whole.kind === 'sparse' ? withoutEmptyRows(whole) : whole;
  return isLowRankGram(D, CONVEX_NOISE, deadline) || !findNonPositive(D, CONVEX_NOISE * whole.rows, deadline);
}

/** That proves D semidefinite (Gershgorin), as it does a diagonal D or a sum of squared differences. */
function isDiagonallyDominant(D: Matrix): boolean {
  if (D.values.length === 0) return true;
  return scoped(() => {
    const [diagonal, sums] = [diagonalOf(D), f64(D.rows)];
    multiply(f64(D.rows), D, f64(D.rows).fill(1), sums);
    for (let i = 0; i < D.rows; i++) if (!(sums[i] <= 2 * diagonal[i])) return false;
    return true;
  });
}

/** No scaling to a unit diagonal excuses a negative diagonal entry, or a zero one in a row that has others. */
function evidentDirection(D: Matrix): F64 | undefined {
  for (let i = 0; i < D.rows; i++) {
    const diagonal = diagonalEntry(D, i);
    if (diagonal > 0) continue;
    let partner = -1;
    let link = 0;
    eachInRow(D, i, (j, value) => {
      if (Math.abs(value) > Math.abs(link)) [partner, link] = [j, value];
    });
    if (link === 0) continue;
    const direction = f64(D.rows);
    direction[i] = 1;
    if (diagonal === 0) direction[partner] = -link / Math.max(diagonalEntry(D, partner), Math.abs(link));
    return direction;
  }
  return undefined;
}
