import type { Deadline } from '../../deadline.js';
import { borrow } from '../../heap.js';
import { HIGH, LOW, type Side, type Sides, INACTIVE } from '../../model/problem.js';
import { abs, normalised, placesOf, quotient, shifted, signOf, toDecimal } from '../exact/decimal.js';
import { Tableau } from '../exact/tableau.js';
import type { FeasiblePoint, Polyhedron, Witness } from '../polyhedron.js';
import { type Step, type Basis, Dictionary, FREE } from './basis.js';

const SIDES = [LOW, HIGH] as const;
/** For a constraint's two limits, as decimals and as integers, and for its value and its weight. */
const BYTES_A_CONSTRAINT = 512;

/** A dictionary in rational arithmetic: slow, and never in doubt. */
export class ExactDictionary extends Dictionary {
  private readonly tableau: Tableau;
  /** Every limit is a whole number once it is shifted by this many places, and by its row's. */
  private readonly places: number;
  private readonly limits: Record<Side, (bigint | undefined)[]>;
  /** The basic values, times their divisors. */
  private values: bigint[] = [];

  constructor(
    set: Polyhedron,
    private readonly deadline: Deadline,
  ) {
    super(set);
    this.tableau = new Tableau(set.A, deadline);
    borrow(BYTES_A_CONSTRAINT * (set.m + set.n));
    this.places = placesOf([...set.low, ...set.high].filter(Number.isFinite).map(toDecimal));
    // A shift by one place lengthens those four integers by under two bytes in all.
    borrow(2 * this.tableau.places.reduce((sum, places) => sum + places, this.places * (set.m + set.n)));
    const whole = (limit: number, k: number): bigint | undefined =>
      Number.isFinite(limit) ? shifted(toDecimal(limit), this.places + this.placesOfRow(k)) : undefined;
    this.limits = { [LOW]: Array.from(set.low, whole), [HIGH]: Array.from(set.high, whole) };
  }

  protected eliminate(r: number, c: number): void {
    this.tableau.pivot(r, c);
  }

  protected merit(r: number, c: number): number {
    return this.tableau.cells[r][c] === 0n ? 0 : 1;
  }

  private placesOfRow(k: number): number {
    return k < this.set.m ? this.tableau.places[k] : 0;
  }

  /** Computes the basic values, which the methods below read. */
  evaluate(): void {
    const { basis, limits } = this;
    const held = Array.from(this.nonbasic, (k) => (basis[k] === FREE ? 0n : limits[basis[k] as Side][k]!));
    this.values = this.tableau.cells.map((row) => {
      this.deadline.check();
      return row.reduce((sum, cell, c) => (held[c] === 0n ? sum : sum + cell * held[c]), 0n);
    });
  }

  /** How far basic r is inside its limit on one side, times its divisor. */
  private slack(r: number, side: Side): bigint | undefined {
    const limit = this.limits[side][this.basic[r]];
    if (limit === undefined) return undefined;
    const excess = this.values[r] - limit * this.tableau.divisors[r];
    return side === LOW ? excess : -excess;
  }

  /** The basic constraint of least index whose slack has this sign. */
  private first(sign: number): { r: number; side: Side } | undefined {
    let found: { r: number; side: Side } | undefined;
    this.basic.forEach((k, r) => {
      if (found && this.basic[found.r] < k) return;
      const side = SIDES.find((each) => signOf(this.slack(r, each) ?? 1n) === sign);
      if (side) found = { r, side };
    });
    return found;
  }

  /** Pivots from near `guess` to a vertex, or returns false if the set is empty. Least indices cannot cycle. */
  findVertex(guess: Basis): boolean {
    const { nonbasic } = this;
    this.moveTo(guess);
    this.pinFreeVariables();
    for (;;) {
      this.evaluate();
      const violated = this.first(-1);
      if (!violated) return true;
      let best = -1;
      this.tableau.cells[violated.r].forEach((cell, c) => {
        const helps = signOf(cell) * this.heading(c) === violated.side;
        if (helps && (best < 0 || nonbasic[c] < nonbasic[best])) best = c;
      });
      if (best < 0) return false;
      this.exchange(violated.r, best, violated.side);
    }
  }

  /** The steps to all the neighbours of a simple vertex. */
  steps(): Step[] {
    return [...this.nonbasic.keys()].flatMap((c) => (this.heading(c) !== 0 && this.follow(c)) || []);
  }

  /** Where the edge that releases nonbasic c ends, unless it is a ray. */
  private follow(c: number): Step | undefined {
    const heading = this.heading(c) as Side;
    const own = this.nonbasic[c];
    const [low, high] = [this.limits[LOW][own], this.limits[HIGH][own]];
    let step: Step | undefined;
    let [distance, speed] = [1n, 0n];
    const race = (k: number, side: Side, slack: bigint, rate: bigint): void => {
      const lead = distance * rate - slack * speed;
      if (lead < 0n) return;
      step = { released: own, k, side, contested: lead === 0n };
      [distance, speed] = [slack, rate];
    };
    if (low !== undefined && high !== undefined) race(own, -heading as Side, high - low, 1n);
    this.deadline.check();
    this.tableau.cells.forEach((row, r) => {
      if (row[c] === 0n) return;
      const side = signOf(row[c]) === heading ? HIGH : LOW;
      const slack = this.slack(r, side);
      if (slack !== undefined) race(this.basic[r], side, slack, abs(row[c]));
    });
    return step;
  }

  /** The point, rounded to doubles, and the constraints that are exactly tight at it. */
  vertex(): FeasiblePoint {
    const { m, n } = this.set;
    const x = new Float64Array(n);
    const sides = this.basis.map((side) => (side === FREE ? INACTIVE : side));
    const unit = 10n ** BigInt(this.places);
    this.nonbasic.forEach((k, c) => k >= m && (x[k - m] = this.heldAt(c)));
    this.basic.forEach((k, r) => {
      if (k >= m) x[k - m] = quotient(this.values[r], this.tableau.divisors[r] * unit);
      sides[k] = SIDES.find((side) => this.slack(r, side) === 0n) ?? INACTIVE;
    });
    return { x, sides };
  }

  /** At a vertex, a tight basic constraint is a combination of the nonbasic ones. */
  witness(): Witness | undefined {
    const tight = this.first(0);
    return tight && { ...this.vertex(), weights: this.weightsOf(tight.r) };
  }

  /** Makes as many of the given constraints nonbasic as it can, and yields a dependency for each one left. */
  *dependenciesOf(sides: Sides): Generator<() => Float64Array> {
    this.moveTo(sides);
    for (const [r, k] of this.basic.entries()) if (sides[k] !== INACTIVE) yield () => this.weightsOf(r);
  }

  private weightsOf(r: number): Float64Array {
    const weights = new Array<bigint>(this.basis.length).fill(0n);
    const weigh = (k: number, cell: bigint): bigint =>
      (weights[k] = cell * 10n ** BigInt(this.placesOfRow(k)));
    weigh(this.basic[r], this.tableau.divisors[r]);
    this.nonbasic.forEach((k, c) => weigh(k, -this.tableau.cells[r][c]));
    return normalised(weights);
  }
}
