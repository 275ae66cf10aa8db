import type { Deadline } from '../../deadline.js';
import { INACTIVE } from '../../model/problem.js';
import { witnessAt } from '../dependency.js';
import type { Settings } from '../effort.js';
import { type FeasiblePoint, type Polyhedron, standingAt, type Witness } from '../polyhedron.js';
import { DEFAULT_TOLERANCE } from '../tolerances.js';
import { type Basis, FREE, type Step } from './basis.js';
import { ExactDictionary } from './exact-dictionary.js';
import { findVertex } from './first-vertex.js';
import { IntervalDictionary } from './interval-dictionary.js';
import { followEdges } from './ratio-test.js';

/** What there is at a vertex: a witness, or the ways on. */
export type Sight = Witness | Step[];

/**
 * Examines vertices with updated intervals, and rebuilds them where they leave doubt. With no tolerance,
 * doubt that remains is settled in rational arithmetic. With one, it is noted and the best guess is followed,
 * so that data which is degenerate but for its rounding is seen as it was meant.
 */
export class Survey {
  readonly deadline: Deadline;
  readonly table: IntervalDictionary;
  /** Whether a guess has been made, after which the survey can find a witness but prove nothing. */
  guessed = false;
  private exactDictionary?: ExactDictionary;
  private readonly tolerance: number;

  constructor(
    readonly set: Polyhedron,
    { tolerance, deadline }: Settings,
  ) {
    this.tolerance = tolerance;
    this.deadline = deadline;
    this.table = new IntervalDictionary(set, tolerance, deadline);
  }

  private get exact(): ExactDictionary {
    return (this.exactDictionary ??= new ExactDictionary(this.set, this.deadline));
  }

  /** A first vertex. Only a survey with a tolerance can be unsure. */
  start(): Basis | 'empty' | 'unsure' {
    const { table } = this;
    const outcome = findVertex(table);
    if (outcome === 'empty') return outcome;
    if (outcome === 'found' && table.isSimple() && table.hasTrueLines()) return table.basis.slice();
    if (this.tolerance === 0) return this.exact.findVertex(table.basis) ? this.exact.basis.slice() : 'empty';
    this.guessed = true;
    return outcome === 'found' ? table.basis.slice() : 'unsure';
  }

  /** The point of the vertex that `start` has just returned, if it passes a check against the data. */
  firstPoint(): FeasiblePoint | undefined {
    const { set, table, tolerance } = this;
    if (this.exactDictionary) return this.exact.plan();
    const x = table.point(tolerance > 0);
    const { sides, feasible } = standingAt(set, x, tolerance || DEFAULT_TOLERANCE);
    if (tolerance > 0) return feasible ? { x, sides } : undefined;
    if (feasible) return { x, sides: table.basis.map((side) => (side === FREE ? INACTIVE : side)) };
    this.exact.findVertex(table.basis);
    return this.exact.plan();
  }

  visit(basis: Basis): Sight {
    const { table, set } = this;
    let look = table.moveTo(basis) ? this.look() : undefined;
    // Once a proof is out of the question, a rebuild that would only restore certainty can wait.
    const canWait = this.guessed && table.age <= Math.min(set.m, set.n);
    if (look?.appearance === 'plain' && (look.certain || canWait)) return look.steps;
    if (!look || table.age > 0) look = table.rebuild(basis) ? this.look() : undefined;
    if (this.tolerance === 0) return look?.certain ? look.steps : this.settle(basis);
    if (!look?.certain) this.guessed = true;
    if (!look || (look.appearance === 'outside' && !look.certain)) return [];
    return (look.appearance === 'tied' && this.witnessHere()) || look.steps;
  }

  /** A witness, to within the tolerance, at the vertex last visited. Without one, `visit` finds them all. */
  witnessHere(): Witness | undefined {
    const { set, table, tolerance, deadline } = this;
    return tolerance > 0 ? witnessAt(set, table.point(true), tolerance, deadline) : undefined;
  }

  private look() {
    const { table } = this;
    table.evaluate();
    const { steps, certain } = followEdges(table);
    return { steps, certain: certain && table.isSimple(), appearance: table.appearance() };
  }

  private settle(basis: Basis): Sight {
    const { exact } = this;
    exact.moveTo(basis);
    exact.evaluate();
    return exact.witness() ?? exact.steps();
  }
}
