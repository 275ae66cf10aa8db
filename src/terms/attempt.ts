// One form's attempt at a model: a solve, and then refinement against the caller's own data.
import type { Diagnostics, SolveOptions, TraceStep } from '../../schemas/solve.js';
import type { Deadline } from '../deadline.js';
import { borrow, borrowing, SLOT_BYTES } from '../heap.js';
import type { F64 } from '../linalg/arena.js';
import { PreciseSums } from '../linalg/sums.js';
import { copyOf, normInf } from '../linalg/vector.js';
import type { CostHint } from '../model/costs.js';
import type { Hint, Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { DEFAULT_TOLERANCE, type Optimum, ROUNDING, Series, type Solved } from '../solver/index.js';
import { pointBack } from './back.js';
import { certificateBack, claimPoint, type StatedOptimum, type StatedResult } from './claims.js';
import { type Form, keepsRays, lift } from './form.js';
import { hintAtOrigin, liftHint } from './hint.js';
import { type Model, shifted } from './model.js';
import { MAX_REFINEMENTS, SETTLED } from './tolerances.js';

/** The lists in the plain problem's result and answer, and in the caller's best so far, for each constraint. */
const LIFTED_BYTES = 10 * SLOT_BYTES;

/** What the attempts at one solve share. */
export class Effort {
  iterations = 0;
  readonly tolerance: number;
  /** Points that a stopped solve may fall back on. */
  readonly points: ArrayLike<number>[] = [];
  /** Whether some form curves down along a direction on which the caller's objective does not. */
  hidesCurvature = false;
  /** That of the squares' QR factorisation, once some form has made it. */
  leastPivot = 1;

  constructor(
    readonly options: SolveOptions,
    readonly deadline: Deadline,
    readonly traceRoom?: number,
  ) {
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  }
}

export interface FormResult {
  readonly result: StatedResult;
  /** Those of the attempt's first solve. The trace is still in the plain problem's terms. */
  readonly diagnostics?: Diagnostics;
  readonly trace?: TraceStep[];
}

export const hasFiniteData = ({ D, A, c, constant }: Problem): boolean =>
  Number.isFinite(normInf(D.values) + normInf(A.values) + normInf(c) + constant);

const plainSpec = (problem: Problem, options: SolveOptions, hint?: Hint): SolveSpec => ({
  problem,
  hint,
  options,
  warnings: [],
});

/** A form, with the solver's scaling and factor for it. It lasts as long as the arena scope in which it is made. */
export class FormSolver {
  readonly series = new Series();
  private isPrepared = false;

  constructor(readonly form: Form) {}

  prepareFor(lifted: Problem, options: SolveOptions, deadline: Deadline): void {
    if (this.isPrepared || !hasFiniteData(lifted)) return;
    this.series.prepareFor(plainSpec(lifted, options), deadline);
    this.isPrepared = true;
  }

  /** Nothing if this form has nothing to show. */
  run(
    model: Model,
    hint: CostHint | undefined,
    effort: Effort,
    lifted = lift(this.form, model),
  ): FormResult | undefined {
    if (!hasFiniteData(lifted)) return undefined;
    effort.leastPivot = this.form.basis?.leastPivot ?? effort.leastPivot;
    return borrowing(() => {
      borrow(LIFTED_BYTES * (lifted.m + lifted.n));
      const { result: found, answer } = this.solve(
        lifted,
        liftHint(this.form, model, lifted, hint),
        effort,
        effort.options.trace,
      );
      const result = this.judge(model, found, effort);
      return result && { result, diagnostics: answer.diagnostics, trace: answer.trace };
    });
  }

  solve(lifted: Problem, hint: Hint | undefined, effort: Effort, trace = false): Solved {
    const { method, tolerance, maxIterations: allowed } = effort.options;
    const maxIterations = allowed === undefined ? undefined : allowed - effort.iterations;
    const spec = plainSpec(lifted, { method, tolerance, maxIterations, trace }, hint);
    const solved = this.series.solveAfresh(spec, effort.deadline, effort.traceRoom);
    effort.iterations += solved.answer.diagnostics.iterations;
    return solved;
  }

  private judge(model: Model, found: Solved['result'], effort: Effort): StatedResult | undefined {
    switch (found.status) {
      case 'optimal':
      case 'inaccurate':
        return this.refine(model, found, effort);
      case 'infeasible':
      case 'unbounded':
      case 'nonconvex': {
        const proof = certificateBack(this.form, model, found);
        effort.hidesCurvature ||= !proof && found.status === 'nonconvex';
        return proof;
      }
      default:
        if (found.incumbent) effort.points.push(found.incumbent.x);
        return found.status === 'unsolved' ? undefined : { status: found.status };
    }
  }

  /**
   * The form only approximates the squares. So the origin is moved to its optimum, where the caller's data give the
   * exact residuals, and it is solved again for the step that remains. The steps add up in double-double.
   */
  private refine(model: Model, first: Optimum, effort: Effort): StatedOptimum | undefined {
    const { form } = this;
    const x = new PreciseSums(model.problem.n);
    let best: StatedOptimum | undefined;
    let [local, found] = [model, first];
    for (let round = 0; ; round++) {
      const point = pointBack(form, local, found);
      const step = point.x;
      const claim = claimPoint(
        form,
        model,
        { ...point, x: copyOf(x.add(1, step).round()) },
        effort.tolerance,
      );
      if (!claim) break;
      if (claim.status === 'optimal') claim.degenerate = found.degenerate ?? first.degenerate;
      // The solver has found a direction along which only rounding keeps the problem from being unbounded.
      if (first.measure.uncertainty === Infinity && keepsRays(form)) claim.measure.uncertainty = Infinity;
      // The check allows for rounding in M, which can hide this much of the objective along its weakest direction.
      claim.measure.uncertainty +=
        Math.abs(claim.measure.objective) * Math.min(1, (ROUNDING / effort.leastPivot) ** 2);
      const gains = !best || claim.status === 'optimal' || claim.measure.error < best.measure.error;
      if (gains) best = claim;
      const isDone = claim.status === 'optimal' && (!form.needsRefining || isSettled(step, x.heads));
      if (isDone || round === MAX_REFINEMENTS || (!gains && round > 1)) break;
      local = shifted(local, step);
      const { result } = this.solve(lift(form, local), hintAtOrigin(form, step.length, found), effort);
      if (!('measure' in result)) break;
      found = result;
    }
    return best;
  }
}

const isSettled = (step: F64, x: F64): boolean => normInf(step) <= SETTLED * normInf(x);
