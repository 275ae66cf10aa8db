// The solver's front door: all that the layers above it may import.

import type { Series } from './series.js';

// Solving.
export { type Solved, solveSpec } from './solve.js';
export { hintFrom } from './hint-from.js';
export { Series } from './series.js';
export { MAX_TRACE_NUMBERS } from './active-set/trace.js';
/** What a series has prepared, whose first workspace is left near the last optimal face. */
export const preparedOf = (series: Series) => series['prepared'];

// The parts of a solve, for a walk of another kind over the same faces.
export { Budget, settingsOf, SolveContext, type SolveSettings, type StartName } from './context.js';
export { prepare, type Prepared } from './prepare.js';
export { search } from './search.js';
export { attemptsFor, runAttempts, type System, systemsForPath } from './strategy.js';
export { Workspace } from './workspace.js';
export { Iterate } from './active-set/iterate.js';
export { RatioTest } from './active-set/ratio-test.js';
export type { Face } from './faces/face.js';
export { equilibrate, Scaled } from './scaling/scaling.js';
export { judgeConvexity } from './convexity.js';
export { DEFAULT_TOLERANCE, GRADIENT_NOISE, SLACK_NOISE } from './tolerances.js';

// Claims, and the shapes in which callers see them.
export { blankDiagnostics, toAnswer, toCertificate } from './answer.js';
export { allowedMiss, plainDoubt, ROUNDING, share } from './certify/allowance.js';
export { provesInfeasible } from './certify/certificates.js';
export { feasibilityError, PrimalCheck } from './certify/feasibility.js';
export type { Measure } from './certify/optimum.js';
export { candidateOf, claimConflict, claimNonconvex, claimRay, normalised } from './claims/claims.js';
export type { Optimum, SolveResult, Unfinished } from './claims/result.js';
export { ROUNDED_CURVATURE } from './warnings.js';
