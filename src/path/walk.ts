// The walk in t. On one face (x, u) is linear in t, so it goes straight to the next event and changes the face
// by one constraint. At a tie, these changes are a criss-cross search for the face that carries the path on.
import { type F64, scoped } from '../linalg/arena.js';
import { copyScaled, copyOf, fillZero, normInf } from '../linalg/vector.js';
import { limitAt, INACTIVE } from '../model/problem.js';
import {
  type Face,
  candidateOf,
  claimConflict,
  claimRay,
  type SolveResult,
  Iterate,
  RatioTest,
  Scaled,
  SolveContext,
  type Workspace,
} from '../solver/index.js';
import type { Point } from './breakpoints.js';
import { type Event, Events } from './events.js';
import { Exchange } from './exchange.js';
import { cleanSum, type Family } from './family.js';
import type { PathContext, KnownOptimum } from './context.js';
import { Tangent } from './tangent.js';
import { CANCELLED, DRIFT, SAME_T, NEGLIGIBLE_STEP } from './tolerances.js';

/** Is shown both ends of each straight piece. It stops the walk by returning false. */
export type PieceObserver = (from: Point, to: Point) => boolean;

/** The walk reached its goal, or found why there is no optimum further on, or could not go on. */
type End = 'reached' | 'conflict' | 'ray' | 'stuck';

export class PathWalk {
  t: number;
  private readonly scaled: Scaled;
  private readonly face: Face;
  /** In the face's units, as `at` is. `context` has the caller's problem at the same t. */
  private readonly family: Family;
  private readonly at: Iterate;
  private readonly context: SolveContext;
  private readonly tangent: Tangent;
  private readonly events: Events;
  private readonly exchange: Exchange;
  private readonly ratios: RatioTest;
  /** Changes of face since t last moved. */
  private idle = 0;

  constructor(
    private readonly path: PathContext,
    { scaled, face, system }: Workspace,
    start: KnownOptimum,
  ) {
    [this.t, this.face] = [start.t, face];
    const family = (this.family = path.family.inUnitsOf(scaled));
    const at = (this.at = new Iterate(family.at(start.t)));
    this.scaled = new Scaled(at.problem, scaled.units);
    this.context = new SolveContext(path.family.at(start.t), path);
    this.tangent = new Tangent(family.rates, at.norms);
    this.events = new Events(family, at, this.tangent, face.sides);
    this.exchange = new Exchange(family, at, face, system.face !== 'sparse');
    this.ratios = new RatioTest(at);

    at.place(scaled.fromCaller(start.x));
    copyScaled(at.u, 1, scaled.multipliersFromCaller(start.u));
    this.exchange.gather();
  }

  /** After a long standstill, ties go to the lowest index. */
  private get byLowestIndex(): boolean {
    return this.idle > 2 * this.at.problem.n + 20;
  }

  run(goal: number, observer?: PieceObserver): End {
    const { tangent, face, events } = this;
    tangent.heading = Math.sign(goal - this.t);
    for (this.idle = 0; this.t !== goal; this.idle++) {
      if (this.idle > 20 * face.sides.length + 1000) return 'stuck';
      this.path.budget.deadline.reporter?.note({ t: this.t });
      this.path.budget.spend();
      if (tangent.solveOn(face) === 'ray') {
        if (this.jump()) continue;
        return 'ray';
      }
      events.collect(Math.abs(goal - this.t));
      const end = this.follow(goal, observer);
      if (end) return end;
    }
    return 'reached';
  }

  /** The whole ray is optimal at t, and only its far end just after. False if it has none. */
  private jump(): boolean {
    const { at, face, ratios } = this;
    copyScaled(at.rates, 1, this.tangent.values);
    ratios.collect(face.sides, true);
    const rank = this.byLowestIndex ? (k: number) => k : undefined;
    for (let block = ratios.next(rank); block; block = ratios.next(rank)) {
      if (!this.exchange.hold(block.k, block.side)) continue;
      slide(at.x, block.t, at.s);
      this.snapToFace();
      return true;
    }
    return false;
  }

  /** Goes along the tangent to the first event that is more than rounding, and changes the face there. */
  private follow(goal: number, observer: PieceObserver | undefined): End | undefined {
    const { face, exchange } = this;
    for (;;) {
      const event = this.events.next(this.byLowestIndex);
      if (event?.step !== 0 && !this.travel(goal, event, observer)) return 'stuck';
      if (!event || this.t === goal) return undefined;
      const { k, side } = event;
      if (!event.enters) {
        face.drop(k);
        this.at.u[k] = 0;
        return undefined;
      }
      if (exchange.hold(k, side)) return undefined;
      exchange.weigh(k, side);
      if (exchange.isPressed(k, side, this.tangent)) {
        if (!exchange.shift(Infinity, this.byLowestIndex)) return 'conflict';
        return face.add(k, side) ? undefined : 'stuck';
      }
      // The constraint keeps pace with the face, and only seemed to block. After a move, the rest are stale.
      if (event.step > 0) return undefined;
    }
  }

  private travel(goal: number, event: Event | undefined, observer: PieceObserver | undefined): boolean {
    const from = observer && this.inspect();
    const before = this.t;
    this.advance(event?.step ?? Math.abs(goal - before), goal);
    if (this.t === before) return true;
    this.idle = 0;
    const to = this.polish(goal, event, before);
    return !from || observer(from, to);
  }

  /** An event within rounding of t or of the goal is taken to be there. */
  private advance(step: number, goal: number): void {
    const { at, tangent } = this;
    const t = cleanSum(this.t, tangent.heading * step);
    const blur = SAME_T * Math.max(Math.abs(t), Math.abs(this.t));
    slide(at.x, step, tangent.dx);
    slide(at.u, step, tangent.du);
    if (tangent.heading * (goal - t) <= blur) this.place(goal);
    else this.place(Math.abs(step) <= NEGLIGIBLE_STEP * Math.abs(t) ? this.t : t);
  }

  private place(t: number): void {
    this.t = t;
    this.family.move(this.at.problem, t);
    this.path.family.move(this.context.problem, t);
    this.snapToFace();
  }

  /** Rids the pair of the rounding that takes x off the face's bounds or a multiplier off zero. */
  private snapToFace(): void {
    const { at, family } = this;
    const { sides } = this.face;
    const noise = this.events.multiplierNoise;
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] === INACTIVE) continue;
      if (k >= at.problem.m) at.values[k] = limitAt(at.problem, k, sides[k]);
      if (sides[k] * at.u[k] * at.norms[k] <= noise && !family.isEquality(k)) at.u[k] = 0;
    }
    at.evaluate();
  }

  /** The present point, after solving for it and for the event again if that makes it more exact. */
  polish(goal = this.t, event?: Event, before = this.t): Point {
    const { at, events, t } = this;
    if (event && !event.enters && t !== goal) at.u[event.k] = 0;
    const rough = this.inspect();
    if (rough.measure.error <= DRIFT) return rough;
    return scoped(() => {
      const [x, u] = [copyOf(at.x), copyOf(at.u)];
      if (at.solveOn(this.face) === 'ray') return rough;
      at.moveBoth(1);
      if (event && t !== goal) {
        const step = events.reserve(event.k, event.side) / events.fall(event.k, event.side);
        if (Math.abs(step) < Math.abs(t - before) / 2) this.advance(step, goal);
        if (!event.enters) at.u[event.k] = 0;
      }
      this.snapToFace();
      const fine = this.inspect();
      if (fine.measure.error < rough.measure.error) return fine;
      copyScaled(at.x, 1, x);
      copyScaled(at.u, 1, u);
      this.place(t);
      return rough;
    });
  }

  /** The present pair in the caller's units, measured by the final check. */
  private inspect(): Point {
    return scoped(() => {
      const { x, u, sides, measure } = candidateOf(this.context, this.scaled, this.at, this.face.sides);
      return { t: this.t, x: x.slice(), u: u.slice(), sides: sides.slice(), measure };
    });
  }

  /** An end with no certificate may be short of the goal by rounding alone. Goes there if the pair still passes. */
  stretch(goal: number, observer?: PieceObserver): boolean {
    const from = this.inspect();
    this.place(goal);
    const to = this.inspect();
    if (to.measure.error <= this.path.tolerance) return observer?.(from, to) ?? true;
    this.place(from.t);
    return false;
  }

  /** The certificate for the end that `run` has just found, if it holds at `far`. */
  certify(end: 'conflict' | 'ray', far: number): SolveResult | undefined {
    const { path, scaled, at } = this;
    const there = path.family.at(far);
    if (end === 'conflict')
      return claimConflict(new SolveContext(there, path), scaled, this.exchange.weights, at.norms, true);
    return claimRay(
      new SolveContext({ ...this.context.problem, c: there.c }, path),
      scaled,
      at.x,
      this.tangent.dx,
    );
  }
}

/** y += step × rate, leaving no rounding where an entry, or the whole of y, cancels. */
function slide(y: F64, step: number, rate: F64): void {
  const before = normInf(y);
  for (let k = 0; k < y.length; k++) y[k] = cleanSum(y[k], step * rate[k]);
  if (normInf(y) < CANCELLED * before) fillZero(y);
}
