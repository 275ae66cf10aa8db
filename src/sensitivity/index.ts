// How an optimum answers changes in the data, from the factor of the face on which the solve ended.
import type { Report } from '../../schemas/sensitivity.js';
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
  type System,
  systemsForPath,
} from '../solver/index.js';
import { type Form, formOf, type KeptWork, plannersFor, wholeGram } from '../terms/index.js';
import { Derivatives, kinksOf, solveAdjoint } from './gradient.js';
import { OptimalFace } from './optimal-face.js';
import { liftedPoint, type Point, type StatedPoint, statedPoint } from './optimum.js';
import { addRanges, reportOf } from './report.js';
import * as warnings from './warnings.js';

export const wantsSensitivity = ({ options, gradientOf }: SolveSpec): boolean =>
  options.report === true || gradientOf !== undefined;

/** A face that holds dependent rows searches long for the answer to a change that they cannot all follow. */
const refusingDependent = (system: System): System =>
  system.face === 'sparse' ? { ...system, face: 'sparse-independent' } : system;

const isVertex = ({ problem, sides }: Point): boolean =>
  sides.reduce((count, side) => count + Math.abs(side), 0) === problem.n;

class Analysis {
  private readonly point: StatedPoint;
  private form?: Form;

  constructor(
    private readonly spec: SolveSpec,
    private readonly work: KeptWork,
    private readonly optimum: Optimum,
    private readonly answer: OptimalAnswer,
    private readonly deadline: Deadline,
  ) {
    this.point = statedPoint({ problem: work.problem, squares: [], absolutes: [], ...spec.costs }, optimum);
    if (spec.options.report) answer.report = reportOf(this.point, spec.names);
  }

  /** False if no system could be solved on the face. */
  run(): boolean {
    const { deadline } = this;
    const [{ degenerate }, { report }] = [this.optimum, this.answer];
    const kept = this.chooseForm();
    const point = this.form ? liftedPoint(this.form, this.point) : this.point;
    const prepared = kept ?? prepare(point.problem, 'auto', deadline);
    const { shape } = prepared;
    const method = this.spec.options.method === 'faces' ? 'faces' : 'auto';
    const systems = [attemptsFor(shape, method, point.problem)[0].system, ...systemsForPath(shape, 'auto')];
    const onEach = (list: System[], work: (on: OptimalFace, isUnique: boolean) => boolean): boolean =>
      runAttempts(list, (system) => {
        const on = new OptimalFace(prepared.workspaceFor(system, point.problem, deadline), point, deadline);
        if (!on.holdTight() && !degenerate) return false;
        const probed = shape.definite || (!degenerate && isVertex(point)) ? 'point' : on.probe();
        return probed !== 'unsolved' && work(on, probed === 'point');
      });
    const hasGradient =
      !this.spec.gradientOf || onEach(systems, (on, isUnique) => this.addGradient(on, isUnique));
    if (!report) return hasGradient;
    const forRanges = degenerate ? systems.map(refusingDependent) : systems;
    return onEach(forRanges, (on, isUnique) => this.addRanges(report, on, isUnique)) && hasGradient;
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

  private addRanges(report: Report, on: OptimalFace, isUnique: boolean): boolean {
    const { degenerate } = this.optimum;
    const raised = this.answer.diagnostics.warnings;
    const warning = warnings.degenerateRanges(isUnique);
    const isTied = degenerate || !isUnique || on.point.sides.some((_, k) => on.isWeak(k));
    if (isTied && !raised.some(({ code }) => code === warning.code)) raised.push(warning);
    if (degenerate) on.holdBasis();
    return addRanges(report, this.point, on);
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
