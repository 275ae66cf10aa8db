// Squares, absolute values, soft rows and `convexify`: one step above the solver, which sees plain QPs only.
import type { Deadline } from '../deadline.js';
import type { SolveSpec } from '../model/spec.js';
import { type Solved, solveSpec } from '../solver/index.js';
import { convexified } from './convexify.js';
import { solveModel } from './solve.js';

export { type KeptWork, solveCases, StatedSeries } from './series.js';

// The way there and the way back, for work of another kind on the plain problem.
export { convexified };
export { type Form, formOf, keepsRays, lift } from './form.js';
export { hardProblem, type Model, penaltiesOf, shortfall } from './model.js';
export { eachRow, eachSlack } from './layout.js';
export { type Planner, plannersFor, wholeGram } from './plans.js';
export { hasFiniteData } from './attempt.js';
export { liftHint } from './hint.js';
export { type LiftedPoint, pointBack, variablesBack } from './back.js';
export { bestFeasible, certificateBack, claimPoint, type StatedOptimum } from './claims.js';
export { addResults, multipliersBack, setBack, violationsOf } from './present.js';
export { Standing } from './standing.js';

/** Solves a problem as the caller stated it. Call it inside an arena scope. */
export function solveStated(given: SolveSpec, deadline: Deadline): Solved {
  const spec = convexified(given, deadline);
  return spec.costs
    ? solveModel({ problem: spec.problem, ...spec.costs }, spec, deadline)
    : solveSpec(spec, deadline);
}
