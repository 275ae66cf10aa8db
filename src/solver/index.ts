// The solver's front door: all that the layers above it may import.

// Solving.
export { solveSpec } from './solve.js';
export { Series, solveCases } from './series.js';

// The parts of a solve, for a walk of another kind over the same faces.
export { Budget, settingsOf, SolveContext, type SolveSettings, type StartName } from './context.js';
export { prepare, type Prepared } from './prepare.js';
export { search } from './search.js';
export { runAttempts, systemsForPath } from './strategy.js';
export { Workspace } from './workspace.js';
export { Iterate } from './active-set/iterate.js';
export { RatioTest } from './active-set/ratio-test.js';
export type { Face } from './faces/face.js';
export { Scaled } from './scaling/scaling.js';
export { GRADIENT_NOISE, SLACK_NOISE } from './tolerances.js';

// Claims, and the shapes in which callers see them.
export { toCertificate } from './answer.js';
export { allowedMiss } from './certify/allowance.js';
export type { Measure } from './certify/optimum.js';
export { candidateOf, claimConflict, claimNonconvex, claimRay } from './claims/claims.js';
export type { Optimum, SolveResult } from './claims/result.js';
export { ROUNDED_CURVATURE } from './warnings.js';
