import type { Deadline } from '../../deadline.js';
import { f64, i8, scoped, tail } from '../../linalg/arena.js';
import { multiply } from '../../linalg/products.js';
import { addScaled, assign, dot, fillZero, largest, norm } from '../../linalg/vector.js';
import { type Problem, type Side, type Sides, SLACK } from '../../model/problem.js';
import {
  FACE_EXCESS,
  GAP_LEFT,
  NOISE_LEFT,
  NULL_IMAGE,
  NULL_SHARE,
  STALLED_NULL_IMAGE,
} from '../sparse-tolerances.js';
import type { Face } from './face.js';
import { SparseSystem } from './sparse-system.js';

const MOST_STEPS = 40;

/**
 * System (2) on a sparse factor. A row on the face is a node of the system, and a bound on the face takes its
 * variable's node out. Dependent rows are held like any others.
 */
export class SparseFace implements Face {
  readonly sides: Sides;
  private readonly rhs: Float64Array;
  /** (−v on the rows, s) */
  private readonly z: Float64Array;
  private readonly product: Float64Array;
  /** Updates since the last factorisation; Infinity if there is no factor to update. */
  private updates = Infinity;

  constructor(
    private readonly problem: Problem,
    deadline: Deadline,
    private readonly system = new SparseSystem(problem, deadline),
  ) {
    const size = problem.m + problem.n;
    this.sides = i8(size);
    this.rhs = f64(size);
    this.z = f64(size);
    this.product = f64(size);
  }

  reset(sides: Sides): void {
    this.sides.set(sides);
    this.updates = Infinity;
  }

  add(k: number, side: Side): boolean {
    this.sides[k] = side;
    return true;
  }

  drop(k: number): void {
    this.sides[k] = SLACK;
  }

  solve(g: Float64Array, r: Float64Array, s: Float64Array, v: Float64Array, noise: number): 'point' | 'ray' {
    const { system, rhs, z, sides } = this;
    const { m } = this.problem;
    this.catchUp();
    this.pose(g, r);
    const allowed = { rows: GAP_LEFT * largest(rhs, m), variables: NOISE_LEFT * noise };
    let excess = system.refine(rhs, z, allowed);
    if (excess > 1 && largest(tail(system.residual, m)) > noise) {
      if (this.findRay(g, s, noise)) return 'ray';
      excess = system.judge(rhs, z, allowed);
    }
    for (let before = Infinity; excess > 1 && excess < before / 8; excess = system.judge(rhs, z, allowed)) {
      before = excess;
      system.accelerate(rhs, z, excess, MOST_STEPS);
    }

    if (!(excess < FACE_EXCESS) && (this.updates > 0 || system.ldl.sharpen())) {
      this.updates = Infinity;
      return this.solve(g, r, s, v, noise);
    }
    for (let k = m; k < z.length; k++) if (sides[k] !== SLACK) z[k] = r[k];
    assign(s, 1, tail(z, m));
    multiply(this.product, system.links, z);
    for (let k = 0; k < z.length; k++) {
      if (sides[k] === SLACK) v[k] = 0;
      else v[k] = k < m ? -z[k] : g[k - m] + this.product[k] + system.curvatures[k] * z[k];
    }
    return 'point';
  }

  isIndependent(): boolean {
    const { z } = this;
    const { m, n } = this.problem;
    if (this.sides.reduce((count, side) => count + Math.abs(side), 0) > n) return false;
    this.catchUp();
    fillZero(z);
    for (let k = 0; k < m; k++) if (this.sides[k] !== SLACK) z[k] = Math.sin(k * k + 1);
    return largest(z) === 0 || !this.keepNullPart(z);
  }

  private signOf(k: number): number {
    if (k < this.problem.m) return this.sides[k] === SLACK ? 0 : -1;
    return this.sides[k] === SLACK ? 1 : 0;
  }

  /** Brings the factor to the present face, by updates if they are few. */
  private catchUp(): void {
    const { system } = this;
    const { ldl } = system;
    const changed: number[] = [];
    for (let k = 0; k < ldl.signs.length; k++) if (ldl.signs[k] !== this.signOf(k)) changed.push(k);
    this.updates += changed.length;
    const pays = changed.length <= 2 + ldl.analysis.work / ldl.entries / 8 && this.updates <= 100;
    if (pays && changed.every((k) => ldl.switchNode(k, this.signOf(k)))) return;
    for (const k of changed) ldl.signs[k] = this.signOf(k);
    assign(system.diagonal, 1, system.curvatures);
    system.factorise();
    this.updates = 0;
  }

  /** The right-hand side, once the held bounds have made their known steps. */
  private pose(g: Float64Array, r: Float64Array): void {
    const { rhs, z, sides } = this;
    const { m } = this.problem;
    const { signs } = this.system.ldl;
    for (let k = 0; k < z.length; k++) z[k] = k >= m && sides[k] !== SLACK ? r[k] : 0;
    multiply(rhs, this.system.links, z);
    for (let k = 0; k < z.length; k++) rhs[k] = signs[k] === 0 ? 0 : (k < m ? r[k] : -g[k - m]) - rhs[k];
  }

  /** The part of −g that K cannot match lies in its null space, and is a ray if Q falls along it. */
  private findRay(g: Float64Array, s: Float64Array, noise: number): boolean {
    const { product: ray } = this;
    const { m } = this.problem;
    assign(ray, 1, this.system.residual);
    fillZero(ray, m);
    if (!this.keepNullPart(ray)) return false;
    assign(s, 1, tail(ray, m));
    return dot(g, s) < -noise * norm(s);
  }

  /** Takes out of z all that K does not map to zero. Returns whether anything is left, scaled to length 1. */
  private keepNullPart(z: Float64Array): boolean {
    const { system } = this;
    return scoped(() => {
      const [image, part] = [f64(z.length), f64(z.length)];
      for (let round = 0, kept = 1; round < 6 && kept > NULL_SHARE; round++) {
        assign(z, 1 / largest(z), z);
        system.multiply(image, z);
        if (largest(image) <= (round < 3 ? NULL_IMAGE : STALLED_NULL_IMAGE)) return true;
        system.estimate(image, part);
        const allowed = { rows: NULL_IMAGE, variables: NULL_IMAGE };
        const excess = system.judge(image, part, allowed);
        if (excess > 1 && round > 0) system.accelerate(image, part, excess, MOST_STEPS);
        addScaled(z, -1, part);
        kept *= largest(z);
      }
      return false;
    });
  }
}
