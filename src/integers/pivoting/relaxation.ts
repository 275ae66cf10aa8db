// A node's relaxation, solved by a few pivots from its parent's face. All that leaves here is in the caller's units.
import { f64, type F64, type I32, room, scoped } from '../../linalg/arena.js';
import { diagonalEntry } from '../../linalg/products.js';
import { normInf } from '../../linalg/vector.js';
import { HIGH, LOW, type Problem } from '../../model/problem.js';
import { type Budget, equilibrate, judgeConvexity, ROUNDING } from '../../solver/index.js';
import { formOf, hasFiniteData, lift, type Model, plannersFor } from '../../terms/index.js';
import type { Branch, Node } from '../node.js';
import { DEFAULT_GAP, DUST, FLAT, MAX_TIE, SETTLED } from '../tolerances.js';
import { forgiven, LagrangianBound } from './bound.js';
import { Inverse } from './inverse.js';
import { Bookmark, Position } from './position.js';
import { FaceSystem } from './system.js';
import { type End, Walk } from './walk.js';

/** With more free variables and held rows than this, a whole inverse is slower than the solver's sparse factor. */
const MAX_CAPACITY = 1200;
/** The inverse and its copy may take this share of the free memory. */
const MEMORY_SHARE = 1 / 4;
/** A solve goes from the dual method to the primal at most this often, and takes so many steps for each constraint. */
const ROUNDS = 4;
const STEPS = 10;
const PROBE_STEPS = 10;

/** Nothing if the problem is not one for this method. It lasts as long as the present arena scope. */
export function relaxationOf(model: Model, budget: Budget): Relaxation | undefined {
  const { deadline } = budget;
  const { problem, squares, absolutes, soft } = model;
  const hasTerms = squares.length + absolutes.length > 0 || soft !== undefined;
  const plain = hasTerms
    ? lift(formOf(model, plannersFor(model, deadline, false)[0](deadline), deadline), model)
    : problem;
  if (!hasFiniteData(plain) || scoped(() => judgeConvexity(plain.D, deadline).kind) === 'nonconvex')
    return undefined;
  return new Relaxation(plain, problem.n, budget);
}

export class Relaxation {
  /** After a solve: no point of the node has a lower objective. Short of the cutoff, x is the node's optimum. */
  bound = -Infinity;
  readonly x: F64;
  /** False if x is so far out, along a flat direction perhaps, that the objective there is mostly rounding. */
  isPrecise = false;
  private readonly at: Position;
  private readonly walk: Walk;
  private readonly proof: LagrangianBound;
  private readonly bookmark: Bookmark;
  private isBookmarked = false;
  /** Whether the point is the optimum for the limits. */
  private isSolved = false;
  /** From the caller's units: the factors of the variables and of the objective. */
  private readonly factors: F64;
  private readonly cost: number;
  private readonly constant: number;

  /** The caller's are the first n of its variables. */
  constructor(
    readonly plain: Problem,
    n: number,
    budget: Budget,
  ) {
    // c is left out, or the cost of a big-M row's binary would pull that row's entries apart.
    const { problem, units } = equilibrate({ ...plain, c: f64(plain.n) }).reusedFor(plain);
    const indices = problem.m + problem.n;
    const fits = Math.floor(Math.sqrt((MEMORY_SHARE * room()) / 16));
    const capacity = Math.min(problem.n + Math.min(problem.m, problem.n) + 2, MAX_CAPACITY, fits);
    this.at = new Position(new FaceSystem(problem, capacity), budget.deadline);
    this.bookmark = new Bookmark(this.at, new Inverse(indices, capacity));
    this.walk = new Walk(this.at, budget);
    this.proof = new LagrangianBound(this.at.problem);
    [this.x, this.factors] = [f64(n), f64(n)];
    for (let j = 0; j < n; j++) this.factors[j] = units?.factors[problem.m + j] ?? 1;
    this.cost = units?.cost ?? 1;
    this.constant = plain.constant;
  }

  get faceSize(): number {
    return this.at.sides.length;
  }

  /** Whether the face has outgrown the room for its inverse. */
  get isFull(): boolean {
    return this.at.system.isFull;
  }

  saveFace({ face }: Node): void {
    face.set(this.at.sides);
  }

  /** Stops as soon as the bound reaches `cutoff`. False if it has nothing sure to show. */
  solve(node: Node, cutoff: number): boolean {
    const { walk } = this;
    this.isBookmarked = false;
    if (this.enter(node)) return true;
    this.isSolved = false;
    let target = this.cost * (cutoff - this.constant);
    for (let round = 0; round < ROUNDS; round++) {
      const end = walk.dual(target, STEPS * this.faceSize);
      if (this.conclude(end, cutoff)) return true;
      if (this.isFull) break;
      // Only shifts or rounding can have misled the walk.
      target = Infinity;
      this.settle(round > 0);
      if (end !== 'done') continue;
      if (walk.primal(STEPS * this.faceSize) !== 'done') break;
      this.settle();
    }
    return false;
  }

  /** Takes on the node's limits and its parent's face. Returns whether the last optimum is this node's too. */
  private enter(node: Node): boolean {
    const { at, factors } = this;
    const { m, low, high } = at.problem;
    let isSame = this.isSolved;
    for (let j = 0; j < factors.length; j++) {
      const lower = factors[j] * node.lower[j];
      const upper = factors[j] * node.upper[j];
      isSame &&= lower === low[m + j] && upper === high[m + j];
      low[m + j] = lower;
      high[m + j] = upper;
    }
    if (isSame) return true;
    if (node.depth === 0) this.startAtCheapestBounds();
    const hasTurned = node.depth > 0 && at.turnTo(node.face);
    const hasMoved = at.followLimits();
    if (hasTurned || hasMoved || !this.isSolved) this.settle();
    return false;
  }

  /** Where a variable has no curvature, that gives its multiplier the right sign. */
  private startAtCheapestBounds(): void {
    const { m, n, c, D } = this.at.problem;
    for (let j = 0; j < n; j++)
      if (c[j] !== 0 && diagonalEntry(D, j) === 0) this.at.sides[m + j] = c[j] > 0 ? LOW : HIGH;
  }

  private settle(isAfresh = false): void {
    if (!isAfresh) this.at.settle();
    if (isAfresh || this.at.hasDrifted()) this.at.rebuild();
    this.walk.measure();
  }

  /** Whether the end of a dual walk has a proof. */
  private conclude(end: End, cutoff: number): boolean {
    const { at, proof } = this;
    if (end === 'stuck') return false;
    if (end === 'endless') {
      this.bound = Infinity;
      return proof.isConflict(this.walk.sign, at.column, at.point);
    }
    proof.at(at.point);
    const doubt = proof.doubt / this.cost + ROUNDING * Math.abs(this.constant);
    this.bound = forgiven(proof.value / this.cost + this.constant, doubt);
    if (!Number.isFinite(this.bound)) return false;
    if (this.bound >= cutoff) return true;
    if (end === 'cutoff' || Math.abs(proof.objective - proof.value) > SETTLED * proof.terms) return false;
    this.walk.objective = proof.objective;
    this.readPoint();
    this.isPrecise = doubt <= DEFAULT_GAP * Math.abs(this.bound) + MAX_TIE;
    // Past the cutoff but for rounding, the node is better judged by precise sums than split.
    return (this.isSolved = proof.objective / this.cost + this.constant < cutoff);
  }

  private readPoint(): F64 {
    const { x, factors } = this;
    const scaled = this.at.point.x;
    const dust = DUST * normInf(scaled);
    for (let j = 0; j < x.length; j++) x[j] = Math.abs(scaled[j]) > dust ? scaled[j] / factors[j] : 0;
    return x;
  }

  /** x again, without the rounding that the steps have gathered. */
  refined(): F64 {
    this.settle();
    return this.readPoint();
  }

  /**
   * After a solve: takes from each integer the values at which its reduced cost would lift the bound to the cutoff.
   * Returns the least bound of what was taken.
   */
  tighten({ lower, upper }: Node, integers: I32, cutoff: number): number {
    let least = Infinity;
    for (let p = 0; p < integers.length && cutoff < Infinity; p++) {
      const j = integers[p];
      const rate = (this.proof.reduced[j] * this.factors[j]) / this.cost;
      const steps = Math.ceil((cutoff - this.bound) / Math.abs(rate));
      if (!(steps > 0 && steps <= upper[j] - lower[j] && Number.isSafeInteger(steps))) continue;
      if (rate > 0) upper[j] = lower[j] + steps - 1;
      else lower[j] = upper[j] - steps + 1;
      least = Math.min(least, Math.max(cutoff, this.bound + steps * Math.abs(rate)));
    }
    return least;
  }

  /** After a solve: the objective's curvature as variable j is moved and the rest of the face follows. */
  stiffness(j: number): number {
    const { inverse, problem } = this.at.system;
    const place = inverse.places[problem.m + j];
    const give = place < 0 ? 0 : inverse.rows.get(place, place);
    return this.factors[j] ** 2 / (this.cost * Math.max(give, FLAT));
  }

  /** After a solve: what a few steps into one side of a branch gain, or infinity if they reach the cutoff. */
  probe({ variable, value }: Branch, isUp: boolean, cutoff: number): number {
    const { at, walk, bookmark } = this;
    if (!this.isBookmarked) bookmark.save();
    this.isBookmarked = true;
    const limits = isUp ? at.problem.low : at.problem.high;
    const k = at.problem.m + variable;
    const [limit, objective] = [limits[k], walk.objective];
    limits[k] = this.factors[variable] * (Math.floor(value) + Number(isUp));
    const end = walk.dual(this.cost * (cutoff - this.constant), PROBE_STEPS);
    const gain = end === 'cutoff' || end === 'endless' ? Infinity : (walk.objective - objective) / this.cost;
    [limits[k], walk.objective] = [limit, objective];
    bookmark.restore();
    return gain;
  }
}
