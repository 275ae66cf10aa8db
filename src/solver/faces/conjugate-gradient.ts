import type { Deadline } from '../../deadline.js';
import { f64, type F64, scoped } from '../../linalg/arena.js';
import { identity } from '../../linalg/matrix.js';
import { multiplySymmetric } from '../../linalg/products.js';
import { Rows } from '../../linalg/rows.js';
import { addScaled, copyScaled, copyOf, dot, normInf, norm } from '../../linalg/vector.js';
import type { Problem, Side, WorkingSet } from '../../model/problem.js';
import { FLAT, GRADIENT_NOISE, NEARLY_FLAT } from '../tolerances.js';
import type { Face, FaceType } from './face.js';

/** Past residuals are kept while they hold no more numbers than this. */
const MAX_REMEMBERED = 2_000_000;
/** Without them all, rounding can make a descent need this many times the steps that theory allows. */
const STEPS_PER_VARIABLE = 5;
/** A descent aims at this share of the noise, so that it leaves no trace in x. */
const EXHAUSTED = 1 / 16;

/**
 * §8: in place of system (2), minimises Q on the face by projected conjugate gradients. D is only ever
 * multiplied by. The constraints are left to `projector`, the same face for D = I, whose step is −Pg.
 */
export class ConjugateGradientFace implements Face {
  readonly sides: WorkingSet;
  ignoreFlatSlope = false;
  private readonly projector: Face;
  /** A bound on D's eigenvalues: the largest sum of magnitudes in a row. */
  private readonly scale: number;
  private readonly memory: number;
  private readonly zeros: F64;
  /** What the last projection took off, as multipliers. */
  private readonly normal: F64;
  private readonly projected: F64;

  constructor(
    private readonly problem: Problem,
    private readonly deadline: Deadline,
    Projector: FaceType,
  ) {
    const { n, m, D } = problem;
    this.projector = new Projector({ ...problem, D: identity(n) }, deadline);
    this.sides = this.projector.sides;
    this.memory = Math.min(n, Math.floor(MAX_REMEMBERED / n));
    [this.zeros, this.normal, this.projected] = [f64(m + n), f64(m + n), f64(n)];
    this.scale = scoped(() => {
      const sums = f64(n);
      multiplySymmetric(this.projected, D, f64(n).fill(1), sums);
      return normInf(sums);
    });
  }

  reset(sides: WorkingSet): void {
    this.projector.reset(sides);
  }

  add(k: number, side: Side): boolean {
    return this.projector.add(k, side);
  }

  drop(k: number): void {
    this.projector.drop(k);
  }

  isIndependent(): boolean {
    return this.projector.isIndependent();
  }

  solve(g: F64, r: F64, s: F64, v: F64, noise: number): 'point' | 'ray' {
    return scoped(() => {
      const gradient = f64(s.length);
      this.projector.solve(gradient, r, s, v, Number.EPSILON * normInf(r));
      this.findGradient(gradient, g, s, v);
      // The step and the multipliers bring rounding of their own into the gradient.
      const least = noise + FLAT * this.scale * norm(s) + GRADIENT_NOISE * norm(v);
      const ray = f64(s.length);
      const isRay = this.descend(s, gradient, least, this.ignoreFlatSlope ? undefined : ray);
      this.findGradient(gradient, g, s, v);
      if (isRay) copyScaled(s, 1, ray);
      return isRay ? 'ray' : 'point';
    });
  }

  /** Splits g + Ds into A_Iᵀv and a `gradient` along the face. */
  private findGradient(gradient: F64, g: F64, s: F64, v: F64): void {
    multiplySymmetric(gradient, this.problem.D, s);
    addScaled(gradient, 1, g);
    this.project(gradient);
    copyScaled(v, 1, this.normal);
    // What is left is often far smaller than what was taken off, and then mostly the rounding in that.
    this.project(gradient);
    addScaled(v, 1, this.normal);
  }

  private project(y: F64): void {
    this.projector.solve(y, this.zeros, this.projected, this.normal, Number.EPSILON * normInf(y));
    copyScaled(y, -1, this.projected);
  }

  /**
   * Moves s along the face until the projected gradient there, `residual`, is down to the noise. Returns true,
   * and fills `ray`, if a flat direction with more slope than that turns up instead.
   */
  private descend(s: F64, residual: F64, noise: number, ray?: F64): boolean {
    const n = s.length;
    const [p, Dp, best, first] = [f64(n), f64(n), copyOf(s), copyOf(residual)];
    const past = new ResidualBasis(this.memory, n);
    let square = dot(residual, residual);
    let least = square;
    const enough = Math.max(EXHAUSTED * noise, Number.EPSILON * Math.sqrt(square)) ** 2;
    copyScaled(p, -1, residual);
    for (let steps = STEPS_PER_VARIABLE * n; steps > 0 && square > enough; steps--) {
      this.deadline.check();
      multiplySymmetric(Dp, this.problem.D, p);
      const curvature = dot(p, Dp);
      if (!(curvature > (ray ? NEARLY_FLAT : FLAT) * this.scale * dot(p, p))) {
        const isFlat = ray !== undefined && this.flatten(p, ray);
        if (isFlat || !(curvature > FLAT * this.scale * dot(p, p))) {
          // The steps since the least residual have only run off along the flat direction.
          copyScaled(s, 1, best);
          return isFlat && dot(first, ray) < -noise - FLAT * this.scale * norm(s);
        }
      }
      past.add(residual, square);
      addScaled(s, square / curvature, p);
      addScaled(residual, square / curvature, Dp);
      this.project(residual);
      past.takeOutOf(residual);
      const before = square;
      square = dot(residual, residual);
      if (square < least) copyScaled(best, 1, s);
      least = Math.min(least, square);
      copyScaled(p, square / before, p);
      addScaled(p, -1, residual);
    }
    return false;
  }

  /** Puts in `flat` the part of p that D does not curve, at unit length. False unless that is most of p. */
  private flatten(p: F64, flat: F64): boolean {
    return scoped(() => {
      const Dp = f64(p.length);
      copyScaled(flat, 1 / norm(p), p);
      this.project(flat);
      multiplySymmetric(Dp, this.problem.D, flat);
      this.project(Dp);
      this.descend(flat, Dp, FLAT * this.scale);
      const length = norm(flat);
      if (!(length > 0.5)) return false;
      copyScaled(flat, 1 / length, flat);
      multiplySymmetric(Dp, this.problem.D, flat);
      return dot(flat, Dp) <= FLAT * this.scale;
    });
  }
}

/** The residuals of a descent are orthogonal in theory. Keeping them so makes it end in as few steps as it should. */
class ResidualBasis {
  private readonly rows: Rows;
  private readonly shares: F64;
  private count = 0;

  constructor(
    room: number,
    private readonly n: number,
  ) {
    this.rows = new Rows(room, n);
    this.shares = f64(room);
  }

  add(residual: F64, square: number): void {
    if (this.count === this.shares.length) return;
    this.rows.setUnit(this.count, -1, this.n);
    this.rows.addTo(this.count++, 1 / Math.sqrt(square), residual, this.n);
  }

  takeOutOf(residual: F64): void {
    this.rows.multiply(this.shares, 0, this.count, this.n, residual);
    this.rows.combine(residual, -1, 0, this.count, this.n, this.shares);
  }
}
