import type { Names } from '../../schemas/problem.js';
import type { Warning } from '../../schemas/shapes.js';
import { type SolveOptions, SolveRequest } from '../../schemas/solve.js';
import type { Hint, Problem } from '../model/problem.js';
import { type Checked, envelope } from './envelope.js';
import { readHint } from './hint.js';
import { readProblem } from './problem.js';

/** One problem to solve. Its arrays are in the arena. */
export interface SolveTask {
  readonly problem: Problem;
  readonly hint?: Hint;
  /** As the caller gave them: the solver owns the defaults. */
  readonly options: SolveOptions;
  readonly names?: Names;
  readonly warnings: Warning[];
}

const checkRequest = envelope(SolveRequest);

export function taskOf(fields: Checked<SolveRequest>, problem: Problem, warnings: Warning[]): SolveTask {
  const hint = readHint(fields.start, problem, warnings);
  return { problem, hint, options: fields.options ?? {}, names: fields.names, warnings };
}

/** Call it inside `scoped`. */
export function readSolveRequest(request: unknown): SolveTask {
  const fields = checkRequest(request);
  const warnings: Warning[] = [];
  return taskOf(fields, readProblem(fields, warnings), warnings);
}
