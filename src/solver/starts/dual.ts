// The dual start, after Goldfarb and Idnani: begin at the minimum of Q with no constraints, and bring in the
// violated ones while every multiplier keeps its sign. It is quick when few constraints end up active.
import { f64, type F64, i32, type I32, i8, tail } from '../../linalg/arena.js';
import { clearFree, residualsToLimits, decodeIndex } from '../../linalg/box.js';
import { addScaled, copyScaled, copyOf, dot, fillZero, gather, scatter } from '../../linalg/vector.js';
import { HIGH, isEquality, LOW, type Side, type WorkingSet } from '../../model/problem.js';
import type { Budget } from '../context.js';
import type { DefiniteFace } from '../faces/definite-face.js';
import type { Iterate } from '../active-set/iterate.js';
import { WEIGHT_NOISE } from '../tolerances.js';

/** Looking for violations costs a product with A, so up to this many are brought in at once… */
const MAX_AT_ONCE = 32;
/** …but no more than this share of the face's remaining dimensions, or most would have to leave again. */
const SHARE_AT_ONCE = 1 / 4;
/** Rounds allowed without a new high in Q. */
const DUAL_STALL_LIMIT = 30;

/** 'conflict' leaves in `at.u` weights that should prove that there is no feasible point. */
export type DualEnd = 'feasible' | 'conflict' | 'lost';

export class DualStart {
  /** The constraints' values at the minimum of Q with no constraints. */
  private readonly origin: F64;
  private readonly unconstrained: F64;
  /** u′ on the present face, one entry for each held row. */
  private readonly target: F64;
  /** The most violated constraints, worst first, with their distances and sides. */
  private readonly entering: I32;
  private readonly distances: F64;
  private readonly wanted: WorkingSet;
  private highest = -Infinity;
  private idle = 0;

  /** Begins on the face `guess`. */
  constructor(
    private readonly at: Iterate,
    private readonly face: DefiniteFace,
    guess: WorkingSet,
  ) {
    const { n, m, c } = at.problem;
    this.target = f64(n + 1);
    this.entering = i32(MAX_AT_ONCE);
    this.distances = f64(MAX_AT_ONCE);
    this.wanted = i8(m + n);
    face.resetUnfixed(guess);
    face.minimiseFreely(c, at.x);
    at.evaluate();
    this.origin = copyOf(at.values);
    this.unconstrained = tail(this.origin, m);
    fillZero(at.u);
  }

  run(budget: Budget): DualEnd {
    const { face, entering, wanted } = this;
    for (let round = 0; round < 10 * wanted.length + 50; round++) {
      while (!this.reachTarget()) if (face.F.size > MAX_AT_ONCE) budget.deadline.check();
      const count = this.findViolated();
      if (count === 0) return 'feasible';
      if (round >= DUAL_STALL_LIMIT && this.isCycling()) break;
      budget.spend();
      const before = face.F.size;
      face.addAll(entering, count, wanted);
      if (face.F.size > before) continue;
      const end = this.exchange(entering[0], wanted[entering[0]] as Side);
      if (end) return end;
    }
    return 'lost';
  }

  /** Every round raises Q, which is ⟨u, gaps⟩ / 2 above its free minimum, unless rounding has taken over. */
  private isCycling(): boolean {
    const { u, v: gaps, problem } = this.at;
    residualsToLimits(gaps, problem, this.face.sides, this.origin);
    const height = dot(u, gaps);
    if (height > this.highest) [this.highest, this.idle] = [height, 0];
    return ++this.idle > DUAL_STALL_LIMIT;
  }

  /** Moves u towards u′. If a multiplier reaches zero first, it stops there, drops it and returns false. */
  private reachTarget(): boolean {
    const { at, face, target } = this;
    const { held, sides, F } = face;
    const { u, v, found } = at;
    residualsToLimits(v, at.problem, sides, this.origin);
    gather(target, v, held, F.size);
    F.solve(target);
    scatter(v, target, held, F.size);
    const negative = at.listNegative(sides, v, 0);
    if (negative === 0) {
      copyScaled(u, 1, v);
      return true;
    }
    let t = 1;
    for (let i = 0; i < negative; i++) t = Math.min(t, this.reach(found[i]));
    for (let i = negative - 1; i >= 0; i--) if (this.reach(found[i]) <= t) this.drop(found[i]);
    copyScaled(u, 1 - t, u);
    addScaled(u, t, v);
    clearFree(u, sides);
    return false;
  }

  /** The share of the way to u′, which is in `at.v`, at which constraint k's multiplier changes sign. */
  private reach(k: number): number {
    const { u, v } = this.at;
    return this.face.sides[k] * u[k] > 0 ? u[k] / (u[k] - v[k]) : 0;
  }

  private drop(k: number): void {
    this.face.drop(k);
    this.at.u[k] = 0;
  }

  /** Moves x to the minimum on the face, and lists the constraints that it violates most. */
  private findViolated(): number {
    const { at, face, entering, distances } = this;
    face.displace(at.x, this.target);
    addScaled(at.x, 1, this.unconstrained);
    at.evaluate();
    const room = Math.min(MAX_AT_ONCE, Math.max(1, Math.ceil(SHARE_AT_ONCE * (at.x.length - face.F.size))));
    let least = 0;
    let count = 0;
    for (let listed = at.listViolated(face.sides), p = 0; p < listed; p++) {
      const k = decodeIndex(at.found[p]);
      const distance = Math.abs(at.shortfall(k)) / at.norms[k];
      if (!(distance > least)) continue;
      this.wanted[k] = at.found[p] < 0 ? HIGH : LOW;
      let i = count < room ? count++ : room - 1;
      for (; i > 0 && distances[i - 1] < distance; i--) {
        distances[i] = distances[i - 1];
        entering[i] = entering[i - 1];
      }
      distances[i] = distance;
      entering[i] = k;
      if (count === room) least = distances[room - 1];
    }
    return count;
  }

  /**
   * Constraint k is violated but depends on the face. Shifting u along the dependency leaves x where it is,
   * until a multiplier reaches zero and k takes its place. If none does, the dependency is a conflict.
   */
  private exchange(k: number, side: Side): DualEnd | undefined {
    const { at, face } = this;
    const { u, v: weights, norms, problem } = at;
    if (face.add(k, side)) return undefined;
    face.dependency(k, weights);
    let noise = 0;
    for (let i = 0; i < face.F.size; i++) {
      noise = Math.max(noise, WEIGHT_NOISE * Math.abs(weights[face.held[i]]) * norms[face.held[i]]);
    }
    let t = Infinity;
    let leaving = -1;
    for (let i = 0; i < face.F.size; i++) {
      const h = face.held[i];
      if (Math.abs(weights[h]) * norms[h] <= noise) weights[h] = 0;
      const fall = -side * face.sides[h] * weights[h];
      if (fall > 0 && !isEquality(problem, h) && Math.abs(u[h]) < t * fall)
        [t, leaving] = [Math.abs(u[h]) / fall, h];
    }
    if (leaving < 0) {
      copyScaled(u, side, weights);
      return 'conflict';
    }
    addScaled(u, side * t, weights);
    this.drop(leaving);
    return face.add(k, side) ? undefined : 'lost';
  }
}
