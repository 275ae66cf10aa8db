import type { Deadline } from '../../deadline.js';
import { f64, i32, i8 } from '../../linalg/arena.js';
import { eachInRow } from '../../linalg/matrix.js';
import { multiplySymmetric } from '../../linalg/products.js';
import { Rows } from '../../linalg/rows.js';
import { Triangle } from '../../linalg/triangle.js';
import { addScaled, assign, dot, fillZero, largest, norm } from '../../linalg/vector.js';
import { isEquality, LOW, type Problem, type Side, type Sides, SLACK } from '../../model/problem.js';
import { DEPENDENT_SINE, FLAT } from '../tolerances.js';
import type { Face } from './face.js';

/** The search for curved directions goes on to this share of the noise, so that it leaves no trace in x. */
const EXHAUSTED = 1 / 64;

/**
 * System (2) for any semidefinite D, on an orthonormal basis Q of three parts:
 *
 *     curved    directions along the face on which D is known to be definite: Zᵀ D Z = H Hᵀ
 *     spare     the other directions along the face, not yet needed or flat
 *     normal    directions that span the face's rows, counted from the end of Q: A_I Y = T, lower triangular
 *
 * It is several times slower than the face for a definite D, but it never squares a condition number.
 */
export class NullSpaceFace implements Face {
  readonly sides: Sides;
  private readonly n: number;
  private readonly Q: Rows;
  private readonly H: Triangle;
  private readonly T: Triangle;
  /** The constraint behind each row of T. */
  private readonly held: Int32Array;
  private readonly flatness: number;
  /** Work space. `w` holds coordinates in Q; the others hold vectors of variables. */
  private readonly w: Float64Array;
  private readonly a: Float64Array;
  private readonly gradient: Float64Array;
  private readonly bend: Float64Array;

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
    this.flatness = FLAT * Math.sqrt(n) * largest(problem.D.values);
    [this.w, this.a, this.gradient, this.bend] = [f64(n), f64(n), f64(n), f64(n)];
    for (let i = 0; i < n; i++) this.Q.setUnit(i, i, n);
  }

  /** Where the spare part of Q ends. It begins at H.size. */
  private get alongFace(): number {
    return this.n - this.T.size;
  }

  reset(sides: Sides): void {
    const { n, problem } = this;
    this.sides.fill(SLACK);
    this.H.size = this.T.size = 0;
    for (let i = 0; i < n; i++) this.Q.setUnit(i, i, n);
    for (let k = sides.length - 1; k >= 0; k--) if (isEquality(problem, k)) this.addInTime(k, LOW);
    for (let k = sides.length - 1; k >= 0; k--) {
      if (sides[k] !== SLACK && !isEquality(problem, k)) this.addInTime(k, sides[k] as Side);
    }
  }

  private addInTime(k: number, side: Side): void {
    this.deadline.check();
    this.add(k, side);
  }

  add(k: number, side: Side): boolean {
    const { n, Q, H, T, w, a, alongFace } = this;
    const length = this.project(k);
    if (!(norm(w, alongFace) > DEPENDENT_SINE * length)) return false;
    for (let i = 0; i < T.size; i++) a[i] = w[n - 1 - i];

    // Gather the row's share of the curved part in its last direction, and count that one as spare.
    for (let j = 0; j + 1 < H.size; j++) {
      if (w[j] === 0) continue;
      const both = Math.sqrt(w[j] * w[j] + w[j + 1] * w[j + 1]) || Math.abs(w[j]);
      const [c, s] = [w[j + 1] / both, -w[j] / both];
      Q.rotate(j, j + 1, c, s, n);
      H.rotate(j, c, s);
      w[j + 1] = both;
    }
    if (H.size > 0 && w[H.size - 1] !== 0) H.size--;

    w.copyWithin(0, H.size, alongFace);
    this.held[T.size] = k;
    T.append(a, this.concentrate(alongFace - 1));
    this.sides[k] = side;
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

  /**
   * Reflects the spare part so that the vector whose spare coordinates lead w lies along Q's row `target`
   * alone (Householder). Returns its coordinate there.
   */
  private concentrate(target: number): number {
    const { n, Q, w, bend } = this;
    const first = this.H.size;
    const count = this.alongFace - first;
    const head = w[target - first];
    const length = head < 0 ? -norm(w, count) : norm(w, count);
    w[target - first] += length;
    fillZero(bend);
    Q.combine(bend, 1 / (length * (head + length)), first, count, n, w);
    for (let i = 0; i < count; i++) if (w[i] !== 0) Q.addTo(first + i, -w[i], bend, n);
    return -length;
  }

  drop(k: number): void {
    const { n, T, held } = this;
    const i = held.indexOf(k);
    T.remove(i);
    for (let j = i; j < T.size; j++) {
      this.Q.rotate(n - 1 - j, n - 2 - j, T.cosine(j), T.sine(j), n);
      held[j] = held[j + 1];
    }
    this.sides[k] = SLACK;
  }

  solve(g: Float64Array, r: Float64Array, s: Float64Array, v: Float64Array, noise: number): 'point' | 'ray' {
    this.reachFace(r, s);
    this.updateGradient(g, s);
    this.minimiseCurved(s);
    this.updateGradient(g, s);
    const found = this.minimiseSpare(s, noise);
    this.findMultipliers(v);
    const { m } = this.problem;
    for (let i = 0; i < this.T.size; i++) {
      const k = this.held[i];
      if (k >= m) s[k - m] = found === 'ray' ? 0 : r[k];
    }
    return found;
  }

  /** The shortest s with A_I s = r. */
  private reachFace(r: Float64Array, s: Float64Array): void {
    const { T, w } = this;
    for (let i = 0; i < T.size; i++) w[i] = r[this.held[i]];
    T.forward(w);
    reverse(w, T.size);
    fillZero(s);
    this.Q.combine(s, 1, this.alongFace, T.size, this.n, w);
  }

  private updateGradient(g: Float64Array, s: Float64Array): void {
    multiplySymmetric(this.gradient, this.problem.D, s);
    addScaled(this.gradient, 1, g);
  }

  /** Adds to s the move along the curved part that cancels the gradient there. */
  private minimiseCurved(s: Float64Array): void {
    const { n, Q, H, w } = this;
    Q.multiply(w, 0, H.size, n, this.gradient);
    H.solve(w);
    Q.combine(s, -1, 0, H.size, n, w);
  }

  /** Follows the gradient into the spare part, one conjugate direction p at a time, until none is left. */
  private minimiseSpare(s: Float64Array, noise: number): 'point' | 'ray' {
    const { n, Q, H, w, a: p, gradient, bend } = this;
    while (H.size < this.alongFace) {
      Q.multiply(w, H.size, this.alongFace - H.size, n, gradient);
      if (!(norm(w, this.alongFace - H.size) > EXHAUSTED * noise)) break;
      const slope = this.concentrate(H.size);
      const curvature = this.conjugate(p);
      const length = norm(p);
      if (!(curvature > this.flatness * length * length)) {
        // The step so far has brought rounding of its own into the gradient.
        if (Math.abs(slope) <= (noise + this.flatness * norm(s)) * length) break;
        assign(s, -Math.sign(slope) / length, p);
        return 'ray';
      }
      H.append(w, Math.sqrt(curvature));
      addScaled(s, -slope / curvature, p);
      addScaled(gradient, -slope / curvature, bend);
      this.deadline.check();
    }
    return 'point';
  }

  /**
   * Makes p the first spare direction, less what D couples it to in the curved part. Returns ⟨Dp, p⟩, and
   * leaves Dp in `bend` and the row that H would gain in w.
   */
  private conjugate(p: Float64Array): number {
    const { n, Q, H, w, bend } = this;
    const { D } = this.problem;
    Q.read(H.size, p, n);
    multiplySymmetric(bend, D, p);
    if (H.size === 0) return dot(p, bend);
    Q.multiply(w, 0, H.size, n, bend);
    H.forward(w);
    assign(bend, 1, w, H.size);
    H.backward(bend);
    Q.combine(p, -1, 0, H.size, n, bend);
    multiplySymmetric(bend, D, p);
    return dot(p, bend);
  }

  /** Solves A_Iᵀv = gradient. */
  private findMultipliers(v: Float64Array): void {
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

function reverse(w: Float64Array, count: number): void {
  for (let i = 0, j = count - 1; i < j; i++, j--) {
    const kept = w[i];
    w[i] = w[j];
    w[j] = kept;
  }
}
