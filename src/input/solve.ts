import type { Warning } from '../../schemas/shapes.js';
import { SolveRequest } from '../../schemas/solve.js';
import type { Problem } from '../model/problem.js';
import type { SolveSpec } from '../model/spec.js';
import { readChoices } from './choices.js';
import { type Checked, envelope } from './envelope.js';
import { readHint } from './hint.js';
import { readProblem } from './problem.js';
import { readCosts } from './terms.js';
import { readVector } from './vector.js';

const checkRequest = envelope(SolveRequest);

export function specOf(
  fields: Checked<SolveRequest>,
  problem: Problem,
  warnings: Warning[],
  costs = readCosts(fields, problem),
): SolveSpec {
  const hint = readHint(fields.start, problem, warnings, costs);
  const weights = readVector(fields.gradientOf, problem.n, '/gradientOf');
  const gradientOf = weights && { weights, fields };
  const choices = readChoices(fields, problem.n);
  return {
    problem,
    costs,
    choices,
    hint,
    gradientOf,
    options: fields.options ?? {},
    names: fields.names,
    warnings,
  };
}

/** Call it inside `scoped`. */
export function readSolveRequest(request: unknown): SolveSpec {
  const fields = checkRequest(request);
  const warnings: Warning[] = [];
  return specOf(fields, readProblem(fields, warnings), warnings);
}
