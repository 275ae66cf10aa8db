// What is added to the solver's answer for the caller: a message, or an optimum's report and gradient.
import type { SolveAnswer } from '../schemas/solve.js';
import type { Deadline } from './deadline.js';
import { solveDiscrete } from './integers/index.js';
import { withMessage } from './messages/index.js';
import type { SolveSpec } from './model/spec.js';
import { addSensitivity, wantsSensitivity } from './sensitivity/index.js';
import type { Optimum } from './solver/index.js';
import { solveStated, StatedSeries } from './terms/index.js';

/** The next solve of a series. Call it inside an arena scope. */
export function answerNext(
  series: StatedSeries,
  spec: SolveSpec,
  deadline: Deadline,
  traceRoom?: number,
): SolveAnswer {
  if (spec.choices) return answerOnce(spec, deadline);
  const { result, answer } = series.solve(spec, deadline, traceRoom);
  if (answer.status === 'optimal' && wantsSensitivity(spec))
    addSensitivity(spec, series.keptWorkFor(spec, deadline), result as Optimum, answer, deadline);
  return withMessage(spec, answer);
}

/** Sensitivity needs the factor after the solve, and a series keeps it. Call it inside an arena scope. */
export function answerOnce(spec: SolveSpec, deadline: Deadline): SolveAnswer {
  if (spec.choices) return withMessage(spec, solveDiscrete(spec, spec.choices, deadline));
  if (!wantsSensitivity(spec)) return withMessage(spec, solveStated(spec, deadline).answer);
  const series = new StatedSeries();
  series.prepareFor(spec, deadline);
  return answerNext(series, spec, deadline);
}
