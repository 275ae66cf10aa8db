// The best point so far, and the objective that another must be under to matter.
import { scoped } from '../linalg/arena.js';
import { bestFeasible } from '../terms/index.js';
import type { CheckedSolver } from './checked.js';
import type { Node } from './node.js';
import { objectiveStep, type Space } from './space.js';
import { EVIDENTLY_FEASIBLE, NEARLY_WHOLE } from './tolerances.js';

/** How far short of the best an objective may fall. */
export type Slack = (objective: number) => number;

export class Incumbent {
  x: number[] | undefined;
  /** As it is minimised. */
  objective = Infinity;
  private readonly step: number;

  constructor(
    private readonly space: Space,
    private readonly checked: CheckedSolver,
    private readonly slackOf: Slack,
  ) {
    this.step = objectiveStep(space);
  }

  /** A node whose bound reaches this is pruned. */
  get cutoff(): number {
    const { x, objective } = this;
    return x ? objective - Math.max(this.slackOf(objective), this.usableStep()) : Infinity;
  }

  /** The nearest point of the node whose integers are whole, with all but its largest nonzeros at 0. */
  choiceNear(node: Node, point: ArrayLike<number>): number[] {
    const { isInteger, maxNonzeros } = this.space;
    const x = Array.from(
      isInteger,
      (isWhole, j) => node.clip(j, isWhole ? Math.round(point[j]) : point[j]) + 0,
    );
    if (maxNonzeros === Infinity) return x;
    const optional = x.flatMap((value, j) => (value !== 0 && !node.counted[j] ? [j] : []));
    const places = maxNonzeros - x.filter((value, j) => value !== 0 && node.counted[j]).length;
    for (const j of optional.sort((i, k) => Math.abs(x[k]) - Math.abs(x[i])).slice(places)) x[j] = 0;
    return x;
  }

  /** Keeps the choice if it is feasible and the best so far. Returns whether it is feasible. */
  offer(x: number[]): boolean {
    return this.offerAsItIs(x) || this.offerSolved(x);
  }

  offerAsItIs(x: number[]): boolean {
    const tolerance = Math.min(EVIDENTLY_FEASIBLE, this.space.spec.options.tolerance ?? Infinity);
    const found = scoped(() => bestFeasible(this.space.model, [x], tolerance));
    if (found) this.keep(x, found.objective);
    return found !== undefined;
  }

  /** With the best values for the variables that the choice leaves free. */
  offerSolved(x: number[]): boolean {
    const { result } = this.checked.choice(x);
    if (result.status === 'optimal') this.keep(result.x, result.measure.objective);
    return result.status === 'optimal';
  }

  /** What the search has proved, given the least bound of any node. */
  boundFrom(least: number): number {
    return this.x && least >= this.objective - Math.max(0, this.usableStep()) ? this.objective : least;
  }

  private keep(x: number[], objective: number): void {
    if (objective < this.objective) [this.x, this.objective] = [x, objective];
  }

  /** A better choice is better by a whole step, less a margin for the rounding of a bound that just reaches it. */
  private usableStep(): number {
    return this.step - NEARLY_WHOLE * Math.max(this.step, Math.abs(this.objective));
  }
}
