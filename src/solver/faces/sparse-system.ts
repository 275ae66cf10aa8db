import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, scoped } from '../../linalg/arena.js';
import { countNonzeros, sparseMatrix, type SparseMatrix, toSparse } from '../../linalg/matrix.js';
import { diagonalOf, multiply } from '../../linalg/products.js';
import type { IsLate } from '../../linalg/sparse/analysis.js';
import { gmres } from '../../linalg/sparse/gmres.js';
import { SparseLdl } from '../../linalg/sparse/ldl.js';
import { addScaled, copyScaled, fillZero, normInf, normInfFrom } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import { isEquality, type Problem } from '../../model/problem.js';
import { MIN_BALANCED, MAX_IMBALANCE, PRECISE_SHIFT, SHIFT } from '../tolerances.js';

/** Keeps a tolerance above zero. */
const TINY = 1e-100;

/** A solve with a smaller factor than this is too short to be worth a look at the clock. */
const ENTRIES_BETWEEN_CHECKS = 20_000;

declare module '../../linalg/wasm.js' {
  interface Kernels {
    fillOffDiagonal(K: number, A: number, D: number, m: number, n: number, next: number): void;
    addConstant(y: number, x: number, shift: number, from: number, to: number): void;
    addDiagonalProduct(y: number, diagonal: number, z: number, signs: number, n: number): void;
    setTolerances(sizes: number, diagonal: number, z: number, from: number, to: number, floor: number): void;
    weighResidual(
      residual: number,
      ratios: number,
      b: number,
      tolerances: number,
      signs: number,
      n: number,
    ): void;
  }
}

/** A number for the rows of A, and one for the variables. */
export interface PerBlock {
  rows: number;
  variables: number;
}

/**
 * The symmetric matrix behind both the sparse faces and the interior start,
 *
 *     K = ⎡ diagonal       A       ⎤
 *         ⎣    Aᵀ     D + diagonal ⎦
 *
 * with one node for each constraint: the m rows, then the n variables. Its factor is regularised so that it
 * always exists, and solutions are refined against K itself so that the regularisation does not show.
 */
export class SparseSystem {
  readonly m: number;
  /** K without its diagonal. */
  readonly offDiagonal: SparseMatrix;
  /** K's whole diagonal. */
  readonly diagonal: F64;
  /** D's diagonal, at the variables' nodes. */
  readonly curvatures: F64;
  readonly ldl: SparseLdl;
  /** The size of x over that of u, by which the regularisation is shared between rows and variables. */
  ratio = 1;
  /** Updates since a face was factorised; Infinity if the factor is not a face's. */
  updates = Infinity;
  /** What the last solution leaves of the right-hand side. */
  readonly residual: F64;
  private readonly tolerances: F64;
  private readonly trial: F64;
  private readonly scratch: F64;

  constructor(
    problem: Problem,
    readonly deadline: Deadline,
  ) {
    const { m, n } = problem;
    this.m = m;
    this.offDiagonal = offDiagonalOf(problem);
    this.ldl = new SparseLdl(this.offDiagonal, deadline, lateRows(problem));
    this.diagonal = f64(m + n);
    this.curvatures = f64(m + n);
    scoped(() => this.curvatures.set(diagonalOf(problem.D), m));
    this.residual = f64(m + n);
    this.tolerances = f64(m + n);
    this.trial = f64(m + n);
    this.scratch = f64(m + n);
  }

  balance(primalSize: number, dualSize: number): void {
    const ratio = Math.max(primalSize, MIN_BALANCED) / Math.max(dualSize, MIN_BALANCED);
    this.ratio = Math.min(Math.max(ratio, 1 / MAX_IMBALANCE), MAX_IMBALANCE);
  }

  /** `balance` for a pair, if it has multipliers. */
  balanceFor(x: F64, u: F64): void {
    if (normInf(u) > 0) this.balance(normInf(x), normInf(u));
  }

  /** Factorises the nodes that `ldl.signs` keeps in, with each pivot pushed away from zero. */
  factorise(): void {
    const { diagonal, ldl, m } = this;
    const shift = ldl.isPrecise ? PRECISE_SHIFT : SHIFT;
    kernels.addConstant(ldl.diagonal.byteOffset, diagonal.byteOffset, -shift * this.ratio, 0, m);
    kernels.addConstant(ldl.diagonal.byteOffset, diagonal.byteOffset, shift / this.ratio, m, diagonal.length);
    this.updates = Infinity;
    ldl.factorise();
  }

  /** y = K z on the nodes that are in. */
  multiply(y: F64, z: F64, sizes?: F64): void {
    const { diagonal } = this;
    const { signs } = this.ldl;
    multiply(y, this.offDiagonal, z, sizes);
    kernels.addDiagonalProduct(y.byteOffset, diagonal.byteOffset, z.byteOffset, signs.byteOffset, y.length);
  }

  /** Solves with the regularised factor. */
  solveRegularised(b: F64, z: F64): void {
    if (this.ldl.entries > ENTRIES_BETWEEN_CHECKS) this.deadline.check();
    this.ldl.solve(b, z);
  }

  /** Sets the residual of K z = b, and returns the most by which an entry exceeds its tolerance, as a ratio. */
  residualRatio(b: F64, z: F64, allowed: PerBlock): number {
    const { tolerances, diagonal, m } = this;
    this.multiply(this.residual, z, tolerances);
    // No residual can be brought under the rounding in K z.
    const [steps, multipliers] = [normInfFrom(z, m), normInf(z, m)];
    const forRows = allowed.rows + Number.EPSILON * (steps + SHIFT * this.ratio * multipliers) + TINY;
    const forVariables =
      allowed.variables + Number.EPSILON * (multipliers + (SHIFT / this.ratio) * steps) + TINY;
    kernels.setTolerances(tolerances.byteOffset, diagonal.byteOffset, z.byteOffset, 0, m, forRows);
    kernels.setTolerances(
      tolerances.byteOffset,
      diagonal.byteOffset,
      z.byteOffset,
      m,
      z.length,
      forVariables,
    );
    return this.excess(b);
  }

  /** Turns K z, in `residual`, into b − K z. */
  private excess(b: F64): number {
    const { residual, tolerances, scratch } = this;
    const { signs } = this.ldl;
    kernels.weighResidual(
      residual.byteOffset,
      scratch.byteOffset,
      b.byteOffset,
      tolerances.byteOffset,
      signs.byteOffset,
      b.length,
    );
    return normInf(scratch);
  }

  /**
   * Improves the z that was last judged, whose excess was `excess`, and returns the new one. Plain refinement
   * crawls along each eigenvector whose eigenvalue is under the regularisation; GMRES needs a step for each.
   * The result is refused if it moves the variables by over `maxGain` times the residual, or a multiplier by over `maxMove`.
   */
  refineByGmres(
    b: F64,
    z: F64,
    excess: number,
    maxSteps: number,
    maxGain = Infinity,
    maxMove = Infinity,
  ): number {
    const { tolerances, trial, scratch } = this;
    const weighed = (vector: F64, solution: F64, image: F64): void => {
      for (let k = 0; k < z.length; k++) image[k] = vector[k] * tolerances[k];
      this.solveRegularised(image, solution);
      this.multiply(image, solution);
      for (let k = 0; k < z.length; k++) image[k] /= tolerances[k];
    };
    fillZero(trial);
    gmres(trial, scratch, weighed, 0.5 / excess, maxSteps);
    const isModest =
      normInfFrom(trial, this.m) <= maxGain * normInf(this.residual) && normInf(trial, this.m) <= maxMove;
    addScaled(trial, 1, z);
    this.multiply(this.residual, trial);
    const after = this.excess(b);
    // On a singular K, a small gain is bought with a long step along the null space.
    if (isModest && after < excess / 2) {
      copyScaled(z, 1, trial);
      return after;
    }
    this.multiply(this.residual, z);
    return this.excess(b);
  }

  /** Refines z from 0 for as long as that pays, without moving along K's null space. Returns the excess. */
  refine(b: F64, z: F64, allowed: PerBlock): number {
    const { trial, scratch } = this;
    fillZero(z);
    copyScaled(this.residual, 1, b);
    for (let before = Infinity; ;) {
      // The factor magnifies whatever part of the residual K cannot match. A pass through K removes that part.
      this.solveRegularised(this.residual, trial);
      this.multiply(scratch, trial);
      this.solveRegularised(scratch, trial);
      addScaled(z, 1, trial);
      const excess = this.residualRatio(b, z, allowed);
      if (!(excess > 1 && excess < before / 8)) return excess;
      before = excess;
    }
  }
}

/**
 * A held row's pivot is the shift alone, so eliminating it first adds aaᵀ / SHIFT to D, whose rounding swamps
 * D's small eigenvalues. Where D is dense anyway, the equalities can wait at little cost, as can a few rows.
 */
function lateRows(problem: Problem): IsLate | undefined {
  const { m, n, D } = problem;
  if (countNonzeros(D) <= (n * n) / 2) return undefined;
  return (node) => node < m && (m <= n / 2 || isEquality(problem, node));
}

function offDiagonalOf(problem: Problem): SparseMatrix {
  const { m, n, D, A } = problem;
  const K = sparseMatrix(m + n, m + n, countNonzeros(D) + 2 * countNonzeros(A));
  scoped(() =>
    kernels.fillOffDiagonal(
      addressOf(K),
      addressOf(toSparse(A)),
      addressOf(toSparse(D)),
      m,
      n,
      i32(n).byteOffset,
    ),
  );
  return K;
}

function addressOf({ starts, indices, values }: SparseMatrix): number {
  const header = i32(3);
  header[0] = starts.byteOffset;
  header[1] = indices.byteOffset;
  header[2] = values.byteOffset;
  return header.byteOffset;
}
