import type { Deadline } from '../../deadline.js';
import { f64, type F64, i32, type I32, i8, type I8, tail } from '../../linalg/arena.js';
import { countHeld, listDiffering } from '../../linalg/box.js';
import { multiply } from '../../linalg/products.js';
import { addScaled, copyScaled, dot, normInf, norm, scattered } from '../../linalg/vector.js';
import { kernels } from '../../linalg/wasm.js';
import { type Problem, type Side, type WorkingSet, INACTIVE } from '../../model/problem.js';
import {
  FACE_EXCESS,
  MAX_GAIN,
  NOISE_LEFT,
  NULL_IMAGE,
  NULL_SHARE,
  STALLED_NULL_IMAGE,
} from '../tolerances.js';
import type { Face } from './face.js';
import { type PerBlock, SparseSystem } from './sparse-system.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    signsOfFace(signs: number, sides: number, m: number, size: number): void;
  }
}

const MAX_KRYLOV_STEPS = 40;
/** Each update leaves its rounding in the factor. */
const MAX_UPDATES = 100;
/** An update costs about this many multiplications for each entry of the factor. */
const UPDATE_COST = 8;
/** Rounds of refinement for a null vector: before it counts as stalled, and in all. */
const PROMPT_ROUNDS = 3;
const MAX_ROUNDS = 6;

/**
 * System (2) on a sparse factor. A row on the face is a node of the system, and a bound on the face takes its
 * variable's node out. Dependent rows are held like any others.
 */
export class SparseFace implements Face {
  readonly sides: WorkingSet;
  /** The interior-point method borrows it between faces. */
  readonly system: SparseSystem;
  ignoreFlatSlope = false;
  private readonly rhs: F64;
  /** −v on the rows, then s. */
  private readonly z: F64;
  private readonly nullVector: F64;
  private readonly image: F64;
  private readonly correction: F64;
  /** The signs of the face's pivots, and the nodes at which the factor's differ. */
  private readonly signs: I8;
  private readonly changed: I32;

  constructor(
    protected readonly problem: Problem,
    deadline: Deadline,
  ) {
    this.system = new SparseSystem(problem, deadline);
    const size = problem.m + problem.n;
    this.sides = i8(size);
    this.rhs = f64(size);
    this.z = f64(size);
    this.nullVector = f64(size);
    this.image = f64(size);
    this.correction = f64(size);
    this.signs = i8(size);
    this.changed = i32(size);
  }

  reset(sides: WorkingSet): void {
    this.sides.set(sides);
  }

  add(k: number, side: Side): boolean {
    this.sides[k] = side;
    return true;
  }

  drop(k: number): void {
    this.sides[k] = INACTIVE;
  }

  solve(g: F64, r: F64, s: F64, v: F64, noise: number, gapNoise = 0): 'point' | 'ray' {
    const { system, rhs, z } = this;
    const allowed = { rows: NOISE_LEFT * gapNoise, variables: NOISE_LEFT * noise };
    do {
      this.catchUp();
      this.pose(g, r);
      const excess = system.refine(rhs, z, allowed);
      if (excess <= 1) break;
      if (!this.ignoreFlatSlope && this.findRay(g, s, noise)) return 'ray';
      if (this.converge(allowed) < FACE_EXCESS) break;
    } while (this.callForBetterFactor());
    this.readSolution(g, r, s, v);
    return 'point';
  }

  /** Rows count as dependent if some combination of them is under `tolerance`, and always if it is rounding. */
  isIndependent(tolerance = 0): boolean {
    const { nullVector, sides } = this;
    const { m, n } = this.problem;
    if (countHeld(sides) > n) return false;
    for (let k = 0; k < m; k++) nullVector[k] = sides[k] === INACTIVE ? 0 : scattered(k);
    if (normInf(nullVector, m) === 0) return true;
    this.catchUp();
    return !this.keepNullPart(m, m + n, tolerance);
  }

  /** Brings the factor to the present face, by updates if they are few. */
  private catchUp(): void {
    const { system, signs, changed } = this;
    const { ldl } = system;
    kernels.signsOfFace(signs.byteOffset, this.sides.byteOffset, this.problem.m, signs.length);
    const count = listDiffering(changed, ldl.signs, signs);
    system.updates += count;
    const affordable = 2 + ldl.analysis.work / (UPDATE_COST * ldl.entries);
    const mayUpdate = count <= affordable && system.updates <= MAX_UPDATES;
    let done = 0;
    while (mayUpdate && done < count && ldl.switchNode(changed[done], signs[changed[done]])) done++;
    if (mayUpdate && done === count) return;
    ldl.signs.set(signs);
    copyScaled(system.diagonal, 1, system.curvatures);
    system.factorise();
    system.updates = 0;
  }

  /** First a fresh factor, then a more precise one. False if both have been tried. */
  private callForBetterFactor(): boolean {
    if (this.system.updates === 0 && !this.system.ldl.useExtendedPrecision()) return false;
    this.system.updates = Infinity;
    return true;
  }

  /** The right-hand side, once the held bounds have made their known steps. */
  private pose(g: F64, r: F64): void {
    const { rhs, z, sides } = this;
    const { m } = this.problem;
    const { signs } = this.system.ldl;
    for (let k = 0; k < z.length; k++) z[k] = k >= m && sides[k] !== INACTIVE ? r[k] : 0;
    multiply(rhs, this.system.offDiagonal, z);
    for (let k = 0; k < z.length; k++) rhs[k] = signs[k] === 0 ? 0 : (k < m ? r[k] : -g[k - m]) - rhs[k];
  }

  /** Restarts GMRES for as long as it gains, and returns the excess that is left. */
  private converge(allowed: PerBlock): number {
    const { system, rhs, z } = this;
    for (let before = Infinity; ;) {
      const excess = system.residualRatio(rhs, z, allowed);
      if (!(excess > 1 && excess < before / 8)) return excess;
      system.refineByGmres(rhs, z, excess, MAX_KRYLOV_STEPS, MAX_GAIN);
      before = excess;
    }
  }

  /** A held bound's multiplier is whatever its variable's equation still needs. */
  private readSolution(g: F64, r: F64, s: F64, v: F64): void {
    const { system, z, sides, image } = this;
    const { m } = this.problem;
    for (let k = m; k < z.length; k++) if (sides[k] !== INACTIVE) z[k] = r[k];
    copyScaled(s, 1, tail(z, m));
    multiply(image, system.offDiagonal, z);
    for (let k = 0; k < z.length; k++) {
      if (sides[k] === INACTIVE) v[k] = 0;
      else v[k] = k < m ? -z[k] : g[k - m] + image[k] + system.curvatures[k] * z[k];
    }
  }

  /** The part of −g that K cannot match lies in its null space, and is a ray if Q falls along it. */
  private findRay(g: F64, s: F64, noise: number): boolean {
    const { nullVector } = this;
    const { m } = this.problem;
    copyScaled(nullVector, 1, this.system.residual);
    if (!(norm(tail(nullVector, m)) > noise && this.keepNullPart(0, m))) return false;
    const flat = tail(nullVector, m);
    copyScaled(s, dot(g, flat) > 0 ? -1 : 1, flat);
    return dot(g, s) < -noise * norm(s);
  }

  /**
   * K's null space has two separate parts: flat directions, and dependencies among the rows. This keeps of
   * `nullVector` what lies in the part that is zero on the nodes from..to, and returns whether that is anything.
   */
  private keepNullPart(from: number, to: number, tolerance = 0): boolean {
    const { system, nullVector, image, correction } = this;
    const allowed = { rows: NULL_IMAGE, variables: NULL_IMAGE };
    nullVector.fill(0, from, to);
    for (let round = 0, kept = 1; round < MAX_ROUNDS && kept > NULL_SHARE; round++) {
      copyScaled(nullVector, 1 / normInf(nullVector), nullVector);
      system.multiply(image, nullVector);
      if (normInf(image) <= Math.max(tolerance, round < PROMPT_ROUNDS ? NULL_IMAGE : STALLED_NULL_IMAGE))
        return true;
      system.solveRegularised(image, correction);
      const excess = round === 0 ? 0 : system.residualRatio(image, correction, allowed);
      if (excess > 1) system.refineByGmres(image, correction, excess, MAX_KRYLOV_STEPS);
      addScaled(nullVector, -1, correction);
      nullVector.fill(0, from, to);
      kept *= normInf(nullVector);
    }
    return false;
  }
}
