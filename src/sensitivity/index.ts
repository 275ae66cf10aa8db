// How an optimum answers changes in the data, from the factor of the face on which the solve ended.
import type { OptimalAnswer } from '../../schemas/solve.js';
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import type { SolveSpec } from '../model/spec.js';
import {
  attemptsFor,
  type Optimum,
  prepare,
  type Prepared,
  runAttempts,
  systemsForPath,
} from '../solver/index.js';
import { type Form, formOf, type KeptWork, plannersFor, wholeGram } from '../terms/index.js';
import { Derivatives, kinksOf, solveAdjoint } from './gradient.js';
import { OptimalFace } from './optimal-face.js';
import { liftedPoint, type StatedPoint, statedPoint } from './optimum.js';
import { addRanges, reportOf } from './report.js';
import * as warnings from './warnings.js';

export const wantsSensitivity = ({ options, gradientOf }: SolveSpec): boolean =>
  options.report === true || gradientOf !== undefined;

class Analysis {
  private readonly point: StatedPoint;
  private form?: Form;
  private needsGradient: boolean;

  constructor(
    private readonly spec: SolveSpec,
    private readonly work: KeptWork,
    private readonly optimum: Optimum,
    private readonly answer: OptimalAnswer,
    private readonly deadline: Deadline,
  ) {
    this.point = statedPoint({ problem: work.problem, squares: [], absolutes: [], ...spec.costs }, optimum);
    this.needsGradient = spec.gradientOf !== undefined;
    if (spec.options.report) answer.report = reportOf(this.point, spec.names);
  }

  /** False if no system could be solved on the face. */
  run(): boolean {
    const { deadline } = this;
    const kept = this.chooseForm();
    const point = this.form ? liftedPoint(this.form, this.point) : this.point;
    const prepared = kept ?? prepare(point.problem, 'auto', deadline);
    const method = this.spec.options.method === 'faces' ? 'faces' : 'auto';
    const [{ system: first }] = attemptsFor(prepared.shape, method, point.problem);
    return runAttempts([first, ...systemsForPath(prepared.shape, 'auto')], (system) => {
      const workspace = prepared.workspaceFor(system, point.problem, deadline);
      return this.runOn(new OptimalFace(workspace, point, deadline), prepared.shape.definite);
    });
  }

  /** The solve's own, with its factor, unless that formed an MᵀM which only refinement of x made good. */
  private chooseForm(): Prepared | undefined {
    const { form, prepared } = this.work;
    const { model } = this.point;
    if (!this.spec.costs) return prepared;
    const hidesCurvature = prepared?.convexity.kind === 'nonconvex';
    if (form && !form.treatments.includes('squared') && !hidesCurvature) {
      this.form = form;
      return prepared;
    }
    const planner = hidesCurvature ? wholeGram(model) : plannersFor(model, this.deadline, false)[0];
    this.form = formOf(model, planner(this.deadline), this.deadline);
    return undefined;
  }

  private runOn(on: OptimalFace, isDefinite: boolean): boolean {
    const { report, diagnostics } = this.answer;
    const { degenerate } = this.optimum;
    on.holdTight();
    const probed = isDefinite ? 'point' : on.probe();
    if (probed === 'unsolved' || (this.needsGradient && !this.addGradient(on, probed === 'point')))
      return false;
    this.needsGradient = false;
    if (!report) return true;
    if (degenerate) on.holdBasis();
    addRanges(report, this.point, on);
    if (degenerate || probed === 'ray' || on.point.sides.some((_, k) => on.isWeak(k)))
      diagnostics.warnings.push(warnings.degenerateRanges(probed === 'point'));
    return true;
  }

  private addGradient(on: OptimalFace, isUnique: boolean): boolean {
    const { spec, answer } = this;
    const { weights, fields } = spec.gradientOf!;
    const raised = answer.diagnostics.warnings;
    const response = solveAdjoint(on, weights);
    if (response === 'unsolved') return false;
    if (response === 'ray') {
      raised.push(warnings.notUnique(false));
      return true;
    }
    const derivatives = new Derivatives(this.point, on, this.form);
    if (!derivatives.isFinite) return false;
    const isRepaired = this.work.problem.D !== spec.problem.D;
    answer.gradient = derivatives.of(isRepaired ? { ...fields, D: undefined } : fields);
    const kinks = kinksOf(on);
    if (!isUnique) raised.push(warnings.notUnique(true));
    else if (this.optimum.degenerate) raised.push(warnings.dependentRows());
    else if (kinks.length > 0) raised.push(warnings.oneSided(spec, kinks, on.rates.m));
    if (isRepaired) raised.push(warnings.repairedD());
    return true;
  }
}

/** Adds what `spec` asks for to the answer. Call it inside the arena scope of `work`. */
export function addSensitivity(
  spec: SolveSpec,
  work: KeptWork,
  optimum: Optimum,
  answer: OptimalAnswer,
  deadline: Deadline,
): void {
  const end = untilLimit(() => scoped(() => new Analysis(spec, work, optimum, answer, deadline).run()));
  if (end !== true) answer.diagnostics.warnings.push(warnings.unfinished(end instanceof LimitReached));
  answer.diagnostics.timeMs = deadline.elapsedMs();
}
