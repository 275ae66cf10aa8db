// From a request's fields to the solver's Problem.
import type { Names, ProblemFields } from '../../schemas/problem.js';
import type { Warning } from '../../schemas/shapes.js';
import { RequestError } from '../errors.js';
import { f64 } from '../linalg/arena.js';
import { type Matrix, sparseMatrix } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { reserveAnswer } from './answer-room.js';
import type { Checked } from './envelope.js';
import { demandAtMost, MAX_VARIABLES } from './limits.js';
import { negate } from './lists.js';
import { measureMatrix, measureRowsOf, readStacked } from './matrix.js';
import { readSymmetric } from './symmetric.js';
import { sizeFromTerms } from './terms.js';
import { copyLimits, copyRightHandSides, demandLength, entriesOf, readVector } from './vector.js';
import { fault } from './wording.js';

/** The key under which a request made from a file carries its reader's warnings. */
export const FILE_WARNINGS = Symbol('file warnings');

export const fileWarnings = (fields: Fields): Warning[] => fields[FILE_WARNINGS]?.slice() ?? [];

export type Fields = Checked<ProblemFields> & { readonly [FILE_WARNINGS]?: Warning[] };

/** The constraints' rows, without their limits. */
export interface Rows {
  readonly A: Matrix;
  readonly inequalities: number;
}

export const senseOf = (fields: Fields): 1 | -1 => (fields.sense === 'maximize' ? -1 : 1);

/** The number of variables in a problem with no D. */
export function countVariables(fields: Fields): number {
  const c = entriesOf(fields.c, '/c');
  const [n, path] = (c ? [c.length, '/c'] : sizeFromTerms(fields)) ?? [0, '/c'];
  if (n === 0) {
    throw new RequestError(
      'missing_field',
      'The problem has no variables. Give D, c or both, or a term with its M.',
      path,
    );
  }
  demandAtMost(n, MAX_VARIABLES, 'variables', path);
  return n;
}

/** D, negated when maximising. Its order is the number of variables. */
export function readD(fields: Fields, warnings: Warning[]): Matrix {
  const source = measureMatrix(fields.D, '/D');
  if (source === undefined) {
    const n = countVariables(fields);
    return sparseMatrix(n, n, 0);
  }
  demandAtMost(Math.max(source.rows, source.cols), MAX_VARIABLES, 'variables', '/D');
  if (source.rows !== source.cols) {
    throw fault(
      'wrong_size',
      '/D',
      `is ${source.rows} × ${source.cols}. It must be square, with a row for each variable.`,
    );
  }
  return readSymmetric(source, senseOf(fields), warnings);
}

export function readRows(fields: Fields, n: number): Rows {
  const top = measureRowsOf(fields.A, n, '/A', 'constraint');
  const bottom = measureRowsOf(fields.Aeq, n, '/Aeq', 'constraint');
  return { A: readStacked(top, bottom, n), inequalities: top?.rows ?? 0 };
}

/** The entries of a vector that goes with the rows of `matrix`. */
function rowEntries(value: unknown, count: number, path: string, matrix: 'A' | 'Aeq') {
  const entries = entriesOf(value, path);
  if (entries === undefined || entries.length === count) return entries;
  if (count === 0)
    throw fault('wrong_size', path, `is given, but ${matrix} has no rows. Give both or neither.`);
  demandLength(entries, count, path, `row of ${matrix}`);
  return entries;
}

function fill(out: Float64Array, from: number, to: number, value: number): void {
  // Float64Array's own fill leaves compiled code, which costs more than a short loop.
  for (let k = from; k < to; k++) out[k] = value;
}

function readRowLimits(
  value: unknown,
  out: Float64Array,
  count: number,
  none: number,
  path: string,
  warnings: Warning[],
): boolean {
  const entries = rowEntries(value, count, path, 'A');
  if (entries === undefined) fill(out, 0, count, none);
  else copyLimits(entries, out, 0, none, path, warnings);
  return entries !== undefined;
}

function readEqualities(
  value: unknown,
  low: Float64Array,
  high: Float64Array,
  from: number,
  to: number,
): void {
  const entries = rowEntries(value, to - from, '/beq', 'Aeq');
  if (entries === undefined) {
    if (to > from)
      throw fault('missing_field', '/beq', 'is missing. Give the value that each row of Aeq must have.');
    return;
  }
  copyRightHandSides(entries, low, from, '/beq');
  for (let k = from; k < to; k++) high[k] = low[k];
}

function readBounds(
  value: unknown,
  out: Float64Array,
  m: number,
  none: number,
  path: string,
  warnings: Warning[],
): void {
  const entries = entriesOf(value, path);
  if (entries === undefined) return fill(out, m, out.length, none);
  if (entries.length !== 1) demandLength(entries, out.length - m, path, 'variable');
  copyLimits(entries, out, m, none, path, warnings);
  if (entries.length === 1) fill(out, m, out.length, out[m]);
}

/** The problem of `fields`, given its matrices. Its limits may still be crossed. */
export function readVectors(
  fields: Fields,
  D: Matrix,
  { A, inequalities }: Rows,
  warnings: Warning[],
): Problem {
  const { rows: m, cols: n } = A;
  reserveAnswer(n, m);
  const sense = senseOf(fields);
  const c = readVector(fields.c, n, '/c') ?? f64(n);
  if (sense < 0) negate(c);
  const low = f64(m + n);
  const high = f64(m + n);
  const hasLow = readRowLimits(fields.b, low, inequalities, -Infinity, '/b', warnings);
  const hasHigh = readRowLimits(fields.bUpper, high, inequalities, Infinity, '/bUpper', warnings);
  if (inequalities > 0 && !hasLow && !hasHigh) {
    throw new RequestError(
      'missing_field',
      'A has no limits. Give b for A x ≥ b, bUpper for A x ≤ bUpper, or both.',
      '/b',
    );
  }
  readEqualities(fields.beq, low, high, inequalities, m);
  readBounds(fields.lower, low, m, -Infinity, '/lower', warnings);
  readBounds(fields.upper, high, m, Infinity, '/upper', warnings);
  if (fields.names !== undefined) checkNames(fields.names, n, inequalities, m - inequalities);
  return { n, m, inequalities, sense, D, c, constant: sense * (fields.constant ?? 0) + 0, A, low, high };
}

function checkNames({ variables, rows, equalities }: Names, n: number, ofA: number, ofAeq: number): void {
  if (variables?.length) demandLength(variables, n, '/names/variables', 'variable');
  if (rows?.length) demandLength(rows, ofA, '/names/rows', 'row of A');
  if (equalities?.length) demandLength(equalities, ofAeq, '/names/equalities', 'row of Aeq');
}

export function crossedLimits({ m, low, high }: Problem, k: number): RequestError {
  const [lower, upper, index] = k < m ? (['b', 'bUpper', k] as const) : (['lower', 'upper', k - m] as const);
  return new RequestError(
    'crossed_limits',
    `${lower}[${index}] is ${low[k]}, above ${upper}[${index}], which is ${high[k]}. Swap them, or use null for no limit.`,
    `/${lower}/${index}`,
  );
}

export function demandUncrossed(problem: Problem): Problem {
  const { low, high } = problem;
  for (let k = 0; k < low.length; k++) if (low[k] > high[k]) throw crossedLimits(problem, k);
  return problem;
}

/** Reads a request that has passed its envelope check into the arena, adding to `warnings`. */
export function readProblem(fields: Fields, warnings: Warning[]): Problem {
  if (fields[FILE_WARNINGS] !== undefined) warnings.push(...fields[FILE_WARNINGS]);
  const D = readD(fields, warnings);
  return demandUncrossed(readVectors(fields, D, readRows(fields, D.rows), warnings));
}
