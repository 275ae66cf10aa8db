import type { SparseMatrix } from '../../schemas/bulk.js';
import { NondegeneracyRequest } from '../../schemas/nondegeneracy.js';
import type { Warning } from '../../schemas/shapes.js';
import { scoped } from '../linalg/arena.js';
import { eachInRow } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import type { NondegeneracySpec, Terms } from '../model/spec.js';
import { envelope } from './envelope.js';
import { isOneTriangle, measureMatrix, readMatrix, type Source } from './matrix.js';
import { type Fields, readProblem } from './problem.js';
import { readCosts } from './terms.js';
import type { ProblemInput, VectorInput } from './types.js';
import { entriesOf, readVector } from './vector.js';

export interface NondegeneracyInput extends ProblemInput, Pick<NondegeneracyRequest, 'options'> {
  x?: VectorInput | null;
}

const checkRequest = envelope(NondegeneracyRequest);

const listOf = ({ data, path }: Source, key: 'rows' | 'cols' | 'values') =>
  (entriesOf((data as SparseMatrix)[key], path) ?? []) as ArrayLike<number>;

const hasRepeats = (source: Source | undefined): boolean =>
  source?.form === 'sparse' &&
  scoped(() => readMatrix(source).values.length < listOf(source, 'values').length);

function eachStated(source: Source | undefined, visit: (i: number, j: number, value: number) => void): void {
  if (source?.form === 'sparse') {
    const [rows, cols, values] = (['rows', 'cols', 'values'] as const).map((key) => listOf(source, key));
    for (let p = 0; p < values.length; p++) visit(rows[p], cols[p], values[p]);
  } else if (source) {
    scoped(() => {
      const M = readMatrix(source);
      for (let i = 0; i < M.rows; i++) eachInRow(M, i, (j, value) => visit(i, j, value));
    });
  }
}

function termsOfD(fields: Fields, { sense }: Problem, warnings: Warning[]): Terms | undefined {
  const D = measureMatrix(fields.D, '/D');
  if (!D || !(hasRepeats(D) || warnings.some(({ code }) => code === 'symmetrised'))) return undefined;
  return (visit) =>
    eachStated(D, (i, j, value) => {
      const share = isOneTriangle(D) && i !== j ? sense : sense / 2;
      visit(i, j, value, share);
      visit(j, i, value, share);
    });
}

function termsOfA(fields: Fields, { n, inequalities }: Problem): Terms | undefined {
  const [A, Aeq] = [measureMatrix(fields.A, '/A', n), measureMatrix(fields.Aeq, '/Aeq', n)];
  if (!hasRepeats(A) && !hasRepeats(Aeq)) return undefined;
  return (visit) => {
    eachStated(A, (i, j, value) => visit(i, j, value, 1));
    eachStated(Aeq, (i, j, value) => visit(inequalities + i, j, value, 1));
  };
}

/** Call it inside `scoped`. */
export function readNondegeneracyRequest(request: unknown): NondegeneracySpec {
  const fields = checkRequest(request);
  const warnings: Warning[] = [];
  const problem = readProblem(fields, warnings);
  const options = fields.options ?? {};
  return {
    problem,
    costs: readCosts(fields, problem),
    x: readVector(fields.x, problem.n, '/x'),
    hasC: entriesOf(fields.c, '/c') !== undefined,
    options,
    terms: options.exact ? { D: termsOfD(fields, problem, warnings), A: termsOfA(fields, problem) } : {},
    names: fields.names,
    warnings,
  };
}
