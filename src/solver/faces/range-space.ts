import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, type I32, i8 } from '../../linalg/arena.js';
import type { DenseMatrix } from '../../linalg/matrix.js';
import { addRows, multiply } from '../../linalg/products.js';
import { Rows } from '../../linalg/rows.js';
import { Triangle } from '../../linalg/triangle.js';
import { addScaled, copyScaled, fillZero, gather, normInf, scatter } from '../../linalg/vector.js';
import { type Side, type WorkingSet, INACTIVE } from '../../model/problem.js';
import { DEFINITE_PIVOT, DEPENDENT_PIVOT } from '../tolerances.js';

/** D passed as definite in one order of the variables and failed in another: it is singular within rounding. */
export class LostDefiniteness extends Error {}

/** Rows transformed together. More would be wasted work whenever one of them proves dependent. */
const BLOCK = 32;

/**
 * System (2) for a dense positive definite D, by the block formula of §2 with F = A_I D⁻¹ A_Iᵀ. Nothing is
 * inverted: D = L Lᵀ, W = A_I L⁻ᵀ, and F = W Wᵀ has a Cholesky factor of its own.
 *
 * A bound is held in one of two ways. Its variable may be *fixed*, that is, left out of L altogether, so a face
 * with most bounds active is small. A bound that joins later is one more row of W, so L never has to shrink.
 */
export class RangeSpace {
  readonly sides: WorkingSet;
  /** The constraint behind each row of W; there are `F.size` of them. */
  readonly held: I32;
  readonly F: Triangle;
  /** False after a factorisation that failed or ran out of time. */
  protected isSound = false;
  /** The share by which D's diagonal is raised in the factor. */
  protected shift = 0;
  private readonly L: Triangle;
  private readonly W: Rows;
  /** The variable behind each row of L, and each variable's row there, or −1 if it is fixed. */
  private readonly free: I32;
  private readonly position: I32;
  /** The number of each variable's bound among the constraints. */
  private readonly bounds: I32;
  /** Work space: one entry for each free variable, each held row, each variable and each row of A. */
  private readonly y: F64;
  private readonly w: F64;
  private readonly pull: F64;
  private readonly rates: F64;

  constructor(
    readonly D: DenseMatrix,
    readonly A: DenseMatrix,
    private readonly deadline: Deadline,
  ) {
    const n = D.rows;
    this.sides = i8(A.rows + n);
    this.held = i32(n + 1);
    this.free = i32(n);
    this.position = i32(n);
    this.bounds = i32(n);
    for (let j = 0; j < n; j++) this.bounds[j] = A.rows + j;
    this.y = f64(n);
    this.w = f64(n + 1);
    this.pull = f64(n);
    this.rates = f64(A.rows);
    this.L = new Triangle(n);
    this.F = new Triangle(n + 1);
    this.W = new Rows(n + 1, n);
  }

  get freeCount(): number {
    return this.L.size;
  }

  isFixed(k: number): boolean {
    return k >= this.A.rows && this.position[k - this.A.rows] < 0;
  }

  /** Starts again on the face of the bounds in `fixed`, or of none. False if D is not safely definite there. */
  factorise(fixed?: WorkingSet): boolean {
    const { D, L, free, position, sides } = this;
    const m = this.A.rows;
    let count = 0;
    for (let i = 0; i < m; i++) sides[i] = INACTIVE;
    for (let j = 0; j < D.rows; j++) {
      sides[m + j] = fixed ? fixed[m + j] : INACTIVE;
      position[j] = sides[m + j] === INACTIVE ? count : -1;
      if (position[j] >= 0) free[count++] = j;
    }
    L.load(D, count, fixed && free);
    if (this.shift > 0) for (let p = 0; p < count; p++) this.raiseDiagonal(p);
    this.F.size = 0;
    this.isSound = false;
    // Once the whole of D has passed, its parts need only be positive.
    return (this.isSound = L.factorise(count, fixed ? 0 : DEFINITE_PIVOT, this.deadline));
  }

  add(k: number, side: Side): boolean {
    this.writeRow(this.F.size, k);
    if (!this.admit(1)) return false;
    this.sides[k] = side;
    return true;
  }

  /** `add` for the first `count` constraints in `list`, each at its side in `wanted`, but quicker. */
  addAll(list: I32, count: number, wanted: WorkingSet): void {
    for (let next = 0; next < count && this.F.size < this.L.size;) {
      const before = this.F.size;
      const rows = Math.min(BLOCK, count - next, this.L.size - before);
      for (let i = 0; i < rows; i++) this.writeRow(before + i, list[next + i]);
      const isWhole = this.admit(rows);
      for (let i = before; i < this.F.size; i++) this.sides[this.held[i]] = wanted[list[next++]];
      if (!isWhole) next++;
      if (next < count) this.deadline.check();
    }
  }

  private raiseDiagonal(p: number): void {
    const { rows } = this.L;
    rows.set(p, p, (1 + this.shift) * rows.get(p, p));
  }

  private writeRow(i: number, k: number): void {
    const { A, W, L } = this;
    this.held[i] = k;
    if (k < A.rows) W.take(i, A, k, L.size, this.free);
    else W.setUnit(i, this.position[k - A.rows], L.size);
  }

  /** Takes the rows just written into W and F, up to the first dependent one. */
  private admit(count: number): boolean {
    const { F, L, W } = this;
    L.forwardRows(W, F.size, count);
    return F.factoriseGram(F.size + count, W, L.size, F.size < L.size ? DEPENDENT_PIVOT : Infinity);
  }

  /** After `add` has refused constraint k: weights, 1 on k, under which it and the face's rows sum to zero. */
  dependency(k: number, weights: F64): void {
    const { A, held, w, pull } = this;
    fillZero(weights);
    weights[k] = 1;
    this.F.explainRefusal(w);
    for (let i = 0; i < this.F.size; i++) weights[held[i]] = -w[i];
    fillZero(pull);
    addRows(pull, 1, A, weights);
    for (let j = 0; j < A.cols; j++) if (this.position[j] < 0) weights[A.rows + j] = -pull[j];
  }

  drop(k: number): void {
    this.sides[k] = INACTIVE;
    if (this.isFixed(k)) return this.release(k - this.A.rows);
    const { held, F } = this;
    let i = F.size - 1;
    while (held[i] !== k) i--;
    this.W.remove(i, F.size);
    F.remove(i);
    for (; i < F.size; i++) held[i] = held[i + 1];
  }

  /** Frees a fixed variable: L gains a row, W a column, and F that column's outer product. */
  private release(j: number): void {
    const { A, L, W, F, y, w, held } = this;
    const p = L.size;
    this.free[p] = j;
    this.position[j] = p;
    L.rows.take(p, this.D, j, p + 1, this.free);
    this.raiseDiagonal(p);
    this.isSound = L.factorise(p + 1, 0);
    if (!this.isSound) throw new LostDefiniteness();
    L.rows.read(p, y, p + 1);
    W.multiply(w, 0, F.size, p, y);
    for (let i = 0; i < F.size; i++) {
      w[i] = ((held[i] < A.rows ? A.values[held[i] * A.cols + j] : 0) - w[i]) / y[p];
      W.set(i, p, w[i]);
    }
    F.addOuterProduct(w);
  }

  /** x = −D⁻¹c, when no variable is fixed. */
  minimiseFreely(c: F64, x: F64): void {
    const { y, free } = this;
    gather(y, c, free, y.length);
    copyScaled(y, -1, y);
    this.L.solve(y);
    scatter(x, y, free, y.length);
  }

  /** x = D⁻¹ A_Iᵀ weights, when no variable is fixed, with one weight for each held row. */
  displace(x: F64, weights: F64): void {
    const { L, y, free } = this;
    fillZero(y, L.size);
    this.W.combine(y, 1, 0, this.F.size, L.size, weights);
    L.backward(y);
    scatter(x, y, free, L.size);
  }

  /** As `Face.solve`. With D definite there is never a ray. */
  solve(g: F64, r: F64, s: F64, v: F64): 'point' {
    const { A, L, F, W, y, w, held, free, pull, rates } = this;
    const m = A.rows;
    const shifts = this.shiftFixed(g, r, s);
    gather(y, pull, free, L.size);
    copyScaled(y, -1, y, L.size);
    L.forward(y);
    W.multiply(w, 0, F.size, L.size, y);
    for (let i = 0; i < F.size; i++) w[i] = r[held[i]] - w[i] - (shifts && held[i] < m ? rates[held[i]] : 0);
    F.solve(w);
    W.combine(y, 1, 0, F.size, L.size, w);
    L.backward(y);
    scatter(s, y, free, L.size);
    fillZero(v);
    for (let i = 0; i < F.size; i++) {
      v[held[i]] = w[i];
      if (held[i] >= m) s[held[i] - m] = r[held[i]];
    }
    if (L.size < A.cols) this.findFixedMultipliers(g, s, v);
    return 'point';
  }

  /** Starts s with the moves of the fixed variables, and leaves g + Ds in `pull` and As in `rates`. */
  private shiftFixed(g: F64, r: F64, s: F64): boolean {
    const { A, L, y, free } = this;
    copyScaled(this.pull, 1, g);
    gather(s, r, this.bounds, A.cols);
    fillZero(y);
    scatter(s, y, free, L.size);
    if (normInf(s) === 0) return false;
    addRows(this.pull, 1, this.D, s);
    multiply(this.rates, A, s);
    return true;
  }

  /** A fixed variable's multiplier is what its own equation leaves over. */
  private findFixedMultipliers(g: F64, s: F64, v: F64): void {
    const { A, pull, position } = this;
    fillZero(pull);
    addRows(pull, 1, this.D, s);
    addRows(pull, -1, A, v);
    addScaled(pull, 1, g);
    for (let j = 0; j < A.cols; j++) if (position[j] < 0) v[A.rows + j] = pull[j];
  }
}
