import type { Deadline } from '../../deadline.js';
import { f64, scoped, tail } from '../../linalg/arena.js';
import {
  countNonzeros,
  eachInRow,
  sparseMatrix,
  type SparseMatrix,
  toSparse,
  transpose,
} from '../../linalg/matrix.js';
import { diagonalEntry, multiply } from '../../linalg/products.js';
import type { IsLate } from '../../linalg/sparse/analysis.js';
import { gmres } from '../../linalg/sparse/gmres.js';
import { SparseLdl } from '../../linalg/sparse/ldl.js';
import { addScaled, assign, fillZero, largest } from '../../linalg/vector.js';
import { isEquality, type Problem } from '../../model/problem.js';
import { LEAST_BALANCED, MOST_IMBALANCE, PRECISE_SHIFT, SHIFT } from '../sparse-tolerances.js';

/** Keeps a tolerance above zero. */
const TINY = 1e-100;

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
  readonly links: SparseMatrix;
  /** K's whole diagonal. */
  readonly diagonal: Float64Array;
  /** D's diagonal, at the variables' nodes. */
  readonly curvatures: Float64Array;
  readonly ldl: SparseLdl;
  /** The size of x over that of u, by which the regularisation is shared between rows and variables. */
  ratio = 1;
  /** What the last solution leaves of the right-hand side. */
  readonly residual: Float64Array;
  private readonly tolerances: Float64Array;
  private readonly trial: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    problem: Problem,
    readonly deadline: Deadline,
  ) {
    const { m, n } = problem;
    this.m = m;
    this.links = linksOf(problem);
    this.ldl = new SparseLdl(this.links, deadline, lateRows(problem));
    this.diagonal = f64(m + n);
    this.curvatures = f64(m + n);
    for (let j = 0; j < n; j++) this.curvatures[m + j] = diagonalEntry(problem.D, j);
    this.residual = f64(m + n);
    this.tolerances = f64(m + n);
    this.trial = f64(m + n);
    this.scratch = f64(m + n);
  }

  balance(primalSize: number, dualSize: number): void {
    const ratio = Math.max(primalSize, LEAST_BALANCED) / Math.max(dualSize, LEAST_BALANCED);
    this.ratio = Math.min(Math.max(ratio, 1 / MOST_IMBALANCE), MOST_IMBALANCE);
  }

  /** Factorises the nodes that `ldl.signs` keeps in, with each pivot pushed away from zero. */
  factorise(): void {
    const { diagonal, ldl, m } = this;
    const shift = ldl.isPrecise ? PRECISE_SHIFT : SHIFT;
    const [onRows, onVariables] = [-shift * this.ratio, shift / this.ratio];
    for (let k = 0; k < diagonal.length; k++) ldl.diagonal[k] = diagonal[k] + (k < m ? onRows : onVariables);
    ldl.factorise();
  }

  /** y = K z on the nodes that are in. */
  multiply(y: Float64Array, z: Float64Array, sizes?: Float64Array): void {
    const { diagonal } = this;
    const { signs } = this.ldl;
    multiply(y, this.links, z, sizes);
    for (let k = 0; k < y.length; k++) y[k] = signs[k] === 0 ? 0 : y[k] + diagonal[k] * z[k];
  }

  /** Solves with the regularised factor. */
  estimate(b: Float64Array, z: Float64Array): void {
    this.deadline.check();

    this.ldl.solve(b, z);
  }

  /** Sets the residual of K z = b, and returns the most by which an entry exceeds its tolerance, as a ratio. */
  judge(b: Float64Array, z: Float64Array, allowed: PerBlock): number {
    const { tolerances, diagonal, m } = this;
    this.multiply(this.residual, z, tolerances);
    // No residual can be brought under the rounding in K z.
    const [steps, multipliers] = [largest(tail(z, m)), largest(z, m)];
    const forRows = allowed.rows + Number.EPSILON * (steps + SHIFT * this.ratio * multipliers) + TINY;
    const forVariables =
      allowed.variables + Number.EPSILON * (multipliers + (SHIFT / this.ratio) * steps) + TINY;
    for (let k = 0; k < z.length; k++) {
      const size = tolerances[k] + Math.abs(diagonal[k] * z[k]);
      tolerances[k] = (k < m ? forRows : forVariables) + 4 * Number.EPSILON * size;
    }
    return this.excess(b);
  }

  /** Turns K z, in `residual`, into b − K z. */
  private excess(b: Float64Array): number {
    const { residual, tolerances, scratch } = this;
    const { signs } = this.ldl;
    for (let k = 0; k < residual.length; k++) {
      residual[k] = signs[k] === 0 ? 0 : b[k] - residual[k];
      scratch[k] = residual[k] / tolerances[k];
    }
    return largest(scratch);
  }

  /**
   * Improves the z that was last judged, whose excess was `excess`, and returns the new one. Plain refinement
   * crawls along each eigenvector whose eigenvalue is under the regularisation; GMRES needs a step for each.
   * The result is refused if it moves the variables by more than `mostGain` times the residual.
   */
  accelerate(
    b: Float64Array,
    z: Float64Array,
    excess: number,
    mostSteps: number,
    mostGain = Infinity,
  ): number {
    const { tolerances, trial, scratch } = this;
    const weighed = (vector: Float64Array, solution: Float64Array, image: Float64Array): void => {
      for (let k = 0; k < z.length; k++) image[k] = vector[k] * tolerances[k];
      this.estimate(image, solution);
      this.multiply(image, solution);
      for (let k = 0; k < z.length; k++) image[k] /= tolerances[k];
    };
    fillZero(trial);
    gmres(trial, scratch, weighed, 0.5 / excess, mostSteps);
    const isModest = largest(tail(trial, this.m)) <= mostGain * largest(this.residual);
    addScaled(trial, 1, z);
    this.multiply(this.residual, trial);
    const after = this.excess(b);
    // On a singular K, a small gain is bought with a long step along the null space.
    if (isModest && after < excess / 2) {
      assign(z, 1, trial);
      return after;
    }
    this.multiply(this.residual, z);
    return this.excess(b);
  }

  /** Refines z from 0 for as long as that pays, without moving along K's null space. Returns the excess. */
  refine(b: Float64Array, z: Float64Array, allowed: PerBlock): number {
    const { trial, scratch } = this;
    fillZero(z);
    assign(this.residual, 1, b);
    for (let before = Infinity; ;) {
      // The factor magnifies whatever part of the residual K cannot match. A pass through K removes that part.
      this.estimate(this.residual, trial);
      this.multiply(scratch, trial);
      this.estimate(scratch, trial);
      addScaled(z, 1, trial);
      const excess = this.judge(b, z, allowed);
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

function linksOf(problem: Problem): SparseMatrix {
  const { m, n, D, A } = problem;
  const K = sparseMatrix(m + n, m + n, countNonzeros(D) + 2 * countNonzeros(A));
  scoped(() => fillLinks(K, problem));
  return K;
}

function fillLinks(K: SparseMatrix, { m, n, D, A }: Problem): void {
  const columns = transpose(toSparse(A));
  let p = 0;
  let node = 0;
  const link = (other: number, value: number): void => {
    if (other === node) return;
    K.indices[p] = other;
    K.values[p++] = value;
  };
  const linkVariable = (j: number, value: number): void => link(m + j, value);
  for (; node < m + n; K.starts[++node] = p) {
    if (node < m) eachInRow(A, node, linkVariable);
    else {
      eachInRow(columns, node - m, link);
      eachInRow(D, node - m, linkVariable);
    }
  }
}
