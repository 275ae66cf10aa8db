import type { ConstraintSet, Warning } from '../../../schemas/shapes.js';
import type { TraceStep } from '../../../schemas/solve.js';
import { charge, i8, room, scoped } from '../../linalg/arena.js';
import { recordBytes, toConstraintSet, toList, toMultipliers } from '../../model/present.js';
import type { Problem, WorkingSet } from '../../model/problem.js';
import { objectiveAt } from '../certify/feasibility.js';
import type { Iterate } from './iterate.js';
import type { Scaled } from '../scaling/scaling.js';
import type { StepObserver } from './walk.js';

/** A trace is cut at this many steps, or when its steps hold about this many numbers or half the memory. */
export const MAX_TRACE_STEPS = 10_000;
export const MAX_TRACE_NUMBERS = 1_000_000;

/** Records a walk in the caller's units. */
export class Trace implements StepObserver {
  readonly steps: TraceStep[] = [];
  private readonly room: number;
  private isCut = false;
  private face: ConstraintSet | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly scaled: Scaled,
    numbers: number,
  ) {
    const affordable = room() / 2 / recordBytes(problem);
    this.room = Math.floor(Math.min(MAX_TRACE_STEPS, numbers / (3 * problem.n + problem.m), affordable));
  }

  get warning(): Warning | undefined {
    const message = `The trace is cut to its first ${this.room} steps; the answer itself is whole.`;
    return this.isCut ? { code: 'trace_cut', message } : undefined;
  }

  solving(sides: WorkingSet): void {
    this.isCut = this.steps.length >= this.room;
    this.face = this.isCut ? undefined : toConstraintSet(this.problem, sides);
  }

  blocked(at: Iterate, t: number): void {
    if (this.face) this.record({ face: this.face, suitable: false, step: t, ...this.point(at) });
  }

  suitable(at: Iterate, dropped: number | undefined): void {
    const { problem, face } = this;
    if (!face) return;
    scoped(() => {
      const left = i8(at.u.length);
      if (dropped !== undefined) left[dropped] = -Math.sign(at.u[dropped]);
      const multipliers = toMultipliers(problem, this.scaled.multipliersToCaller(at.u), problem.sense);
      this.record({
        face,
        suitable: true,
        step: 1,
        ...this.point(at),
        multipliers,
        dropped: toConstraintSet(problem, left),
      });
    });
  }

  /** JSON has no way to write a step that overflowed. */
  private record(step: TraceStep): void {
    const numbers = [step.step, step.objective, step.x, ...Object.values(step.multipliers ?? {})].flat();
    if (!numbers.every(Number.isFinite)) return;
    charge(recordBytes(this.problem));
    this.steps.push(step);
  }

  private point(at: Iterate): { x: number[]; objective: number } {
    return scoped(() => {
      const x = this.scaled.toCaller(at.x);
      return {
        x: toList(x),
        objective: this.problem.sense * objectiveAt(this.problem, x) + 0,
      };
    });
  }
}
