import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, type I32, i8, type I8 } from '../../linalg/arena.js';
import { holdClosed, listDiffering } from '../../linalg/box.js';
import { eachInRow } from '../../linalg/matrix.js';
import { multiplySymmetric } from '../../linalg/products.js';
import { Rows } from '../../linalg/rows.js';
import { Triangle } from '../../linalg/triangle.js';
import { addScaled, copyScaled, dot, fillZero, normInf, norm, reverse } from '../../linalg/vector.js';
import { isEquality, LOW, type Problem, type Side, type WorkingSet, INACTIVE } from '../../model/problem.js';
import { ASTRAY, DEPENDENT_SINE, FLAT, GRADIENT_NOISE, UNSQUARABLE } from '../tolerances.js';
import type { Face } from './face.js';

const MAX_AGE_PER_VARIABLE = 10;

/**
 * System (2) for any semidefinite D, on an orthonormal basis Q of three parts:
 *
 *     curved    directions along the face on which D is definite: Zᵀ D Z = H Hᵀ
 *     flat      the other directions along the face: Dz = 0, as nearly as rounding allows
 *     normal    directions that span the face's rows, counted from the end of Q: A_I Y = T, lower triangular
 *
 * It is several times slower than the face for a definite D, but it never squares a condition number.
 */
export class NullSpaceFace implements Face {
  readonly sides: WorkingSet;
  ignoreFlatSlope = false;
  private readonly n: number;
  private readonly Q: Rows;
  private readonly H: Triangle;
  private readonly T: Triangle;
  /** The constraint behind each row of T. */
  private readonly held: I32;
  private readonly flatness: number;
  /** Whether Q is sorted into its parts, which a rebuild that ran out of time leaves undone. */
  private isSorted = false;
  /** Drops since Q was built. Each leaves its rounding there. */
  private age = 0;
  /** Marks the equalities that depend on other equalities. */
  private readonly isRedundant: I8;
  private readonly wanted: WorkingSet;
  private readonly changed: I32;
  /** Work space. `w` holds coordinates in Q; the others hold vectors of variables. */
  private readonly w: F64;
  private readonly a: F64;
  private readonly gradient: F64;
  private readonly Dp: F64;

  constructor(
    private readonly problem: Problem,
    private readonly deadline: Deadline,
  ) {
    const n = (this.n = problem.n);
    this.sides = i8(problem.m + n);
    this.Q = new Rows(n, n);
    this.H = new Triangle(n);
    this.T = new Triangle(n);
    this.held = i32(n);
    [this.isRedundant, this.wanted, this.changed] = [
      i8(problem.m + n),
      i8(problem.m + n),
      i32(problem.m + n),
    ];
    this.flatness = FLAT * Math.sqrt(n) * normInf(problem.D.values);
    [this.w, this.a, this.gradient, this.Dp] = [f64(n), f64(n), f64(n), f64(n)];
    for (let i = 0; i < n; i++) this.Q.setUnit(i, i, n);
  }

  /** Where the flat part of Q ends. It begins at H.size. */
  private get alongFace(): number {
    return this.n - this.T.size;
  }

  reset(sides: WorkingSet): void {
    const isUpdated = this.isSorted && this.update(sides);
    this.isSorted = false;
    if (!isUpdated) this.rebuild(sides);
    this.isSorted = true;
  }

  /** Goes to a nearby face one constraint at a time. False if it is too far, or an equality is refused. */
  private update(sides: WorkingSet): boolean {
    const { problem, changed, wanted } = this;
    holdClosed(wanted, problem, sides);
    const count = listDiffering(changed, this.sides, wanted);
    if (count > this.n / 2 || this.age + count > MAX_AGE_PER_VARIABLE * this.n) return false;
    for (const k of changed.subarray(0, count)) if (this.sides[k] !== INACTIVE) this.drop(k);
    for (const k of changed.subarray(0, count)) {
      if (wanted[k] === INACTIVE || this.add(k, wanted[k] as Side)) continue;
      if (isEquality(problem, k) && !this.isRedundant[k]) return false;
    }
    return true;
  }

  private rebuild(sides: WorkingSet): void {
    const { n, problem } = this;
    this.age = 0;
    this.sides.fill(INACTIVE);
    this.isRedundant.fill(0);
    this.H.size = this.T.size = 0;
    for (let i = 0; i < n; i++) this.Q.setUnit(i, i, n);
    // Bounds go first, last to first, which leaves the rest of Q as it is.
    for (const equalities of [true, false]) {
      for (let k = sides.length - 1; k >= 0; k--) {
        if (isEquality(problem, k) !== equalities || (!equalities && sides[k] === INACTIVE)) continue;
        this.deadline.check();
        const isHeld = this.add(k, equalities ? LOW : (sides[k] as Side));
        if (equalities && !isHeld) this.isRedundant[k] = 1;
      }
    }
    for (let i = 0; i < this.alongFace; i++) {
      this.deadline.check();
      this.classify(i);
    }
  }

  add(k: number, side: Side): boolean {
    const { n, Q, H, T, w, a, alongFace } = this;
    const length = this.project(k);
    if (!(norm(w, alongFace) > DEPENDENT_SINE * length)) return false;
    for (let i = 0; i < T.size; i++) a[i] = w[n - 1 - i];

    // The row's share of each part is gathered in one direction. Of their two mixtures, one becomes normal.
    const curved = this.gatherCurved();
    const hasFlat = H.size < alongFace;
    const flat = hasFlat ? this.gatherFlat() : 0;
    const both = Math.hypot(curved, flat);
    if (curved !== 0) H.size--;
    if (curved !== 0 && hasFlat) Q.rotate(H.size, alongFace - 1, flat / both, -curved / both, n);
    this.held[T.size] = k;
    T.append(a, curved === 0 ? flat : hasFlat ? both : curved);
    this.sides[k] = side;
    if (curved !== 0 && hasFlat) this.classify(H.size);
    return true;
  }

  /** Puts the coordinates of constraint k's row in w, and returns its length. */
  private project(k: number): number {
    const { n, Q, w, a } = this;
    const { m, A } = this.problem;
    if (k >= m) {
      for (let i = 0; i < n; i++) w[i] = Q.get(i, k - m);
      return 1;
    }
    fillZero(a);
    eachInRow(A, k, (j, value) => (a[j] = value));
    Q.multiply(w, 0, n, n, a);
    return norm(a);
  }

  /** Rotates the curved part until the vector with coordinates w has only the last, and returns that. */
  private gatherCurved(): number {
    const { n, Q, H, w } = this;
    for (let j = 0; j + 1 < H.size; j++) {
      if (Math.abs(w[j]) < UNSQUARABLE) continue;
      const both = Math.sqrt(w[j] * w[j] + w[j + 1] * w[j + 1]);
      const [c, s] = [w[j + 1] / both, -w[j] / both];
      Q.rotate(j, j + 1, c, s, n);
      H.rotate(j, c, s);
      w[j + 1] = both;
    }
    return H.size > 0 ? w[H.size - 1] : 0;
  }

  /** The same for the flat part, by one reflection (Householder). */
  private gatherFlat(): number {
    const { n, Q, w, Dp } = this;
    const first = this.H.size;
    const count = this.alongFace - first;
    w.copyWithin(0, first, first + count);
    const head = w[count - 1];
    const length = head < 0 ? -norm(w, count) : norm(w, count);
    if (Math.abs(length) < UNSQUARABLE) return 0;
    w[count - 1] += length;
    fillZero(Dp);
    Q.combine(Dp, 1 / (length * (head + length)), first, count, n, w);
    for (let i = 0; i < count; i++) if (w[i] !== 0) Q.addTo(first + i, -w[i], Dp, n);
    return -length;
  }

  /**
   * Sorts a direction z along the face, Q's row i, into one of the two parts. Let p be z less what D couples it
   * to in the curved part. If D curves up along p, H gains a row; if it is flat, p itself joins the flat part.
   * If it curves down, as rounded data can, z stays there as it is: H could not be rotated and remain exact.
   */
  private classify(i: number): void {
    const { n, Q, H, w, a: p, Dp, gradient: coupling } = this;
    if (this.flatness === 0) return;
    Q.read(i, p, n);
    multiplySymmetric(Dp, this.problem.D, p);
    if (normInf(Dp) === 0) return;
    if (i > H.size) Q.rotate(H.size, i, 0, 1, n);
    const diagonal = dot(p, Dp);
    const curvature = this.uncouple(p);
    const noise = this.flatness * dot(p, p);
    if (curvature < -noise) return;
    // Cholesky's own pivot. The curvature is the same but for rounding, which would put ε‖p‖² into H Hᵀ.
    const pivot = Math.max(0, diagonal - dot(coupling, coupling, H.size));
    w[H.size] = 1;
    H.append(coupling, Math.sqrt(pivot));
    if (curvature > noise && pivot > 0) return;
    this.gatherCurved();
    H.size--;
  }

  /**
   * Given the product in `Dp`, takes from p what D couples it to in the curved part, and returns ⟨Dp, p⟩ for what is
   * left. The coordinates of that change are left in w, and the row that H would gain in `gradient`.
   */
  private uncouple(p: F64): number {
    const { n, Q, H, w, Dp, gradient: coupling } = this;
    Q.multiply(coupling, 0, H.size, n, Dp);
    H.forward(coupling);
    copyScaled(w, -1, coupling, H.size);
    H.backward(w);
    Q.combine(p, 1, 0, H.size, n, w);
    multiplySymmetric(Dp, this.problem.D, p);
    return dot(p, Dp);
  }

  drop(k: number): void {
    const { n, T, held } = this;
    const i = held.indexOf(k);
    this.age++;
    T.remove(i);
    for (let j = i; j < T.size; j++) {
      this.Q.rotate(n - 1 - j, n - 2 - j, T.cosine(j), T.sine(j), n);
      held[j] = held[j + 1];
    }
    this.sides[k] = INACTIVE;
    this.classify(this.alongFace - 1);
  }

  solve(g: F64, r: F64, s: F64, v: F64, noise: number): 'point' | 'ray' {
    let found = this.solveAsSorted(g, r, s, v, noise);
    for (let left = this.alongFace - this.H.size; found === 'ray' && left > 0; left--) {
      if (this.straighten(s)) break;
      this.sortAgain(s);
      found = this.solveAsSorted(g, r, s, v, noise);
    }
    const { m } = this.problem;
    for (let i = 0; i < this.T.size; i++) {
      const k = this.held[i];
      if (k >= m) s[k - m] = found === 'ray' ? 0 : r[k];
    }
    return found;
  }

  private solveAsSorted(g: F64, r: F64, s: F64, v: F64, noise: number): 'point' | 'ray' {
    this.reachFace(r, s);
    this.updateGradient(g, s);
    this.minimiseCurved(s);
    this.updateGradient(g, s);
    this.findMultipliers(v);
    if (this.ignoreFlatSlope) return 'point';
    // The step and the multipliers bring rounding of their own into the gradient.
    return this.findRay(s, noise + this.flatness * norm(s) + GRADIENT_NOISE * norm(v));
  }

  /**
   * A direction that was flat beside the curved part of its time may be coupled to what has joined since. This
   * takes that coupling out of a ray, and returns false if it shows the flat part to be wrongly sorted.
   */
  private straighten(ray: F64): boolean {
    if (this.flatness === 0) return true;
    multiplySymmetric(this.Dp, this.problem.D, ray);
    if (normInf(this.Dp) <= this.flatness) return true;
    const curvature = this.uncouple(ray);
    const squared = dot(ray, ray);
    const noise = this.flatness * squared;
    copyScaled(ray, 1 / Math.sqrt(squared), ray);
    return curvature < -noise || (curvature <= noise && squared < 1 + ASTRAY ** 2);
  }

  /** Gathers a ray's share of the flat part in one direction, and classifies that afresh. */
  private sortAgain(ray: F64): void {
    this.Q.multiply(this.w, 0, this.alongFace, this.n, ray);
    this.gatherFlat();
    this.classify(this.alongFace - 1);
  }

  /** The shortest s with A_I s = r. */
  private reachFace(r: F64, s: F64): void {
    const { T, w } = this;
    for (let i = 0; i < T.size; i++) w[i] = r[this.held[i]];
    T.forward(w);
    reverse(w, T.size);
    fillZero(s);
    this.Q.combine(s, 1, this.alongFace, T.size, this.n, w);
  }

  private updateGradient(g: F64, s: F64): void {
    multiplySymmetric(this.gradient, this.problem.D, s);
    addScaled(this.gradient, 1, g);
  }

  /** Adds to s the move along the curved part that cancels the gradient there. */
  private minimiseCurved(s: F64): void {
    const { n, Q, H, w } = this;
    Q.multiply(w, 0, H.size, n, this.gradient);
    H.solve(w);
    Q.combine(s, -1, 0, H.size, n, w);
  }

  /** If Q slopes along the flat part, makes s the steepest way down it. */
  private findRay(s: F64, noise: number): 'point' | 'ray' {
    const { n, Q, H, w } = this;
    const count = this.alongFace - H.size;
    Q.multiply(w, H.size, count, n, this.gradient);
    const slope = norm(w, count);
    if (!(slope > noise)) return 'point';
    fillZero(s);
    Q.combine(s, -1 / slope, H.size, count, n, w);
    return 'ray';
  }

  /** Solves A_Iᵀv = gradient. */
  private findMultipliers(v: F64): void {
    const { T, w } = this;
    this.Q.multiply(w, this.alongFace, T.size, this.n, this.gradient);
    reverse(w, T.size);
    T.backward(w);
    fillZero(v);
    for (let i = 0; i < T.size; i++) v[this.held[i]] = w[i];
  }

  isIndependent(): boolean {
    return true;
  }
}
