// The last step of a solve: from the solver's numbering and sense to the caller's.
import type { Warning } from '../../schemas/shapes.js';
import type { Diagnostics, InfeasibleAnswer, SolveAnswer } from '../../schemas/solve.js';
import { toConstraintSet, toMultipliers } from '../model/present.js';
import { isEquality, LOW, type Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { isIllConditioned } from './certify/conditioning.js';
import type { Conflict, SolveResult, Unfinished } from './claims/result.js';
import { illConditioned, REDUCIBLE_CONFLICT } from './warnings.js';

/** For an answer on which no work has been done yet. */
export const blankDiagnostics = (options: SolveSpec['options'], warnings: Warning[] = []): Diagnostics => ({
  method: options.method ?? 'auto',
  start: 'none',
  iterations: 0,
  residuals: null,
  degenerate: null,
  timeMs: 0,
  warnings,
});

export function toCertificate(problem: Problem, { weights }: Conflict): InfeasibleAnswer['certificate'] {
  const sides = weights.map((weight, k) =>
    weight !== 0 && isEquality(problem, k) ? LOW : Math.sign(weight),
  );
  return { multipliers: toMultipliers(problem, weights), conflict: toConstraintSet(problem, sides) };
}

/** Adds to `diagnostics` what the result has to say. */
export function toAnswer(
  problem: Problem,
  result: SolveResult | Unfinished,
  diagnostics: Diagnostics,
): SolveAnswer {
  const { sense } = problem;
  switch (result.status) {
    case 'optimal':
    case 'inaccurate': {
      const { status, x, u, sides, measure } = result;
      diagnostics.residuals = measure.residuals;
      diagnostics.degenerate = result.degenerate;
      if (isIllConditioned(measure)) diagnostics.warnings.push(illConditioned(measure));
      const multipliers = toMultipliers(problem, u, sense);
      const activeSet = toConstraintSet(problem, sides);
      return { status, x, objective: sense * measure.objective + 0, multipliers, activeSet, diagnostics };
    }
    case 'infeasible':
      if (!result.isIrreducible) diagnostics.warnings.push({ ...REDUCIBLE_CONFLICT });
      return { status: 'infeasible', certificate: toCertificate(problem, result), diagnostics };
    case 'unbounded':
      return { status: 'unbounded', x: result.x, certificate: { direction: result.direction }, diagnostics };
    case 'nonconvex':
      return { status: 'nonconvex', certificate: { direction: result.direction }, diagnostics };
    default: {
      const { status, incumbent } = result;
      const point = incumbent && { x: incumbent.x, objective: sense * incumbent.objective + 0 };
      return { status: status === 'unsolved' ? 'inaccurate' : status, ...point, diagnostics };
    }
  }
}
