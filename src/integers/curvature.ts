// What it must cost to leave a relaxation's optimum x̂. If D less a diagonal Δ is still semidefinite, then
//
//     Q(x) ≥ the node's bound + ½ Σ Δⱼ (xⱼ − x̂ⱼ)²,
//
// so each integer pays for its way to a whole number, and each nonzero too many for its way to 0.
import type { Deadline } from '../deadline.js';
import { f64, type F64, scoped } from '../linalg/arena.js';
import { findNonPositive } from '../linalg/definiteness.js';
import type { Matrix } from '../linalg/matrix.js';
import { diagonalEntry, largestDiagonal } from '../linalg/products.js';
import type { Node } from './node.js';
import { isOpen } from './nonzeros.js';
import type { Space } from './space.js';
import { DIAGONAL_MARGIN } from './tolerances.js';

/** The shares of D's diagonal that are tried for Δ, by bisection. A smaller one would prune nothing. */
const SHARES = [
  0.01,
  0.02,
  0.04,
  0.07,
  0.1,
  0.15,
  0.2,
  0.3,
  0.4,
  0.5,
  0.6,
  0.7,
  0.8,
  0.9,
  1 - DIAGONAL_MARGIN,
];

/** The largest of the shares that a factorisation proves, or 0. Variables that D leaves out do not count. */
function separableShare(D: Matrix, deadline: Deadline): number {
  const holds = (share: number): boolean =>
    scoped(() => !findNonPositive(D, -share, deadline, Number.EPSILON ** 8));
  if (largestDiagonal(D) === 0 || !holds(SHARES[0])) return 0;
  let [proved, refuted] = [0, SHARES.length];
  while (refuted - proved > 1) {
    const middle = (proved + refuted) >> 1;
    if (holds(SHARES[middle])) proved = middle;
    else refuted = middle;
  }
  return SHARES[proved] * (1 - DIAGONAL_MARGIN);
}

export class CurvatureBound {
  /** Δ / 2 */
  private readonly weights: F64;
  private readonly costs: Float64Array;

  /** Nothing if D has no diagonal to spare. The caller's variables are its first. */
  static of(space: Space, D: Matrix, deadline: Deadline): CurvatureBound | undefined {
    const share = separableShare(D, deadline);
    return share > 0 ? new CurvatureBound(space, D, share) : undefined;
  }

  private constructor(
    private readonly space: Space,
    D: Matrix,
    share: number,
  ) {
    const { n } = space.hard;
    [this.weights, this.costs] = [f64(n), f64(n)];
    for (let j = 0; j < n; j++) this.weights[j] = (share * Math.max(0, diagonalEntry(D, j))) / 2;
  }

  /** What every choice in the node adds to the bound that was proved at x. */
  gain(node: Node, x: F64): number {
    return Math.max(this.toIntegers(x), this.toZeros(node, x));
  }

  private toIntegers(x: F64): number {
    const { integers } = this.space;
    let sum = 0;
    for (let p = 0; p < integers.length; p++) {
      const j = integers[p];
      sum += this.weights[j] * (x[j] - Math.round(x[j])) ** 2;
    }
    return sum;
  }

  private toZeros(node: Node, x: F64): number {
    const { costs, weights } = this;
    const places = this.space.maxNonzeros - node.count;
    if (places === Infinity) return 0;
    let [count, sum] = [0, 0];
    for (let j = 0; j < x.length; j++)
      if (x[j] !== 0 && isOpen(node, j)) costs[count++] = weights[j] * x[j] * x[j];
    if (count <= places) return 0;
    costs.subarray(0, count).sort();
    for (let p = 0; p < count - places; p++) sum += costs[p];
    return sum;
  }
}
