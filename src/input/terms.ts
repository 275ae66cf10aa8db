// From `squares`, `absolutes` and `soft` to a problem's Costs.
import type { ProblemFields } from '../../schemas/problem.js';
import type { Soft as SoftFields, Term as TermFields } from '../../schemas/terms.js';
import { charge, f64, type F64, i8 } from '../linalg/arena.js';
import { identity } from '../linalg/matrix.js';
import type { Costs, Soft, Term } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import { reserveTermRows } from './answer-room.js';
import type { Checked } from './envelope.js';
import { demandAtMost, MAX_ROWS, MAX_TERMS } from './limits.js';
import { isEmpty, isList } from './lists.js';
import { measureMatrix, measureRowsOf, readMatrix } from './matrix.js';
import { copyEntries, copyPenalties, copyWeights, demandLength, entriesOf } from './vector.js';
import { fault } from './wording.js';

type Fields = Checked<ProblemFields>;
export type TermKey = 'squares' | 'absolutes';

/** The views and records that stand for one term on the heap, from here to the answer. */
const TERM_BYTES = 4096;

/** A field that holds one term or a list of them, as a list, with the pointer to each. */
export function listTerms<Each>(given: Each | Each[] | null | undefined, path: string): [Each, string][] {
  if (given === undefined || given === null) return [];
  if (!Array.isArray(given)) return [[given, path]];
  demandAtMost(given.length, MAX_TERMS, 'terms in one list', path);
  return given.map((term, k) => [term, `${path}/${k}`]);
}

/** The number of variables, and the field that gives it, in a problem with neither D nor c. */
export function sizeFromTerms(fields: Fields): [n: number, path: string] | undefined {
  const terms = [...listTerms(fields.squares, '/squares'), ...listTerms(fields.absolutes, '/absolutes')];
  for (const [{ M }, path] of terms) {
    const source = measureMatrix(M, `${path}/M`, isFlat(M) ? 1 : undefined);
    if (source) return [source.cols, source.path];
  }
  let longest: [number, string] | undefined;
  for (const [term, path] of terms) {
    for (const key of ['y', 'weights'] as const) {
      const length = entriesOf(term[key], `${path}/${key}`)?.length ?? 0;
      if (length > (longest?.[0] ?? 0)) longest = [length, `${path}/${key}`];
    }
  }
  // One number may stand for any number of variables, so the rows know better.
  if (longest && longest[0] > 1) return longest;
  const rows = terms.length > 0 || !isEmpty(fields.soft) ? [fields.A, fields.Aeq] : [];
  for (const [k, value] of rows.entries()) {
    const source = isFlat(value) ? undefined : measureMatrix(value, k === 0 ? '/A' : '/Aeq');
    if (source) return [source.cols, source.path];
  }
  return longest;
}

const isFlat = (value: unknown): boolean => isList(value) && !isList(value[0]);

/** A number for each of `count` rows, from a vector or from one number for all. */
export function readPerRow(
  value: unknown,
  count: number,
  [path, per]: [path: string, per: string],
  absent = 0,
  copy = copyEntries,
): F64 {
  const entries = entriesOf(value, path);
  if (entries === undefined) return f64(count).fill(absent);
  if (entries.length !== 1) demandLength(entries, count, path, per);
  const vector = f64(count);
  copy(entries, vector, 0, path);
  return entries.length === 1 ? vector.fill(vector[0]) : vector;
}

function readTerm(fields: TermFields, n: number, path: string): Term {
  charge(TERM_BYTES);
  const source = measureRowsOf(fields.M, n, `${path}/M`, 'residual');
  const M = source ? readMatrix(source) : identity(n);
  const per = source ? 'row of M' : 'variable, as there is no M';
  return {
    M,
    y: readPerRow(fields.y, M.rows, [`${path}/y`, per]),
    weights: readPerRow(fields.weights, M.rows, [`${path}/weights`, per], 1, copyWeights),
  };
}

export function readTerms(fields: Fields, key: TermKey, n: number): Term[] {
  let rows = 0;
  return listTerms(fields[key], `/${key}`).map(([given, path]) => {
    const term = readTerm(given, n, path);
    demandAtMost((rows += term.M.rows), MAX_ROWS, `or more rows in ${key}`, `/${key}`);
    return term;
  });
}

function readSoft(fields: SoftFields | undefined, { m, inequalities }: Problem): Soft | undefined {
  if (!fields || (isEmpty(fields.linear) && isEmpty(fields.quadratic))) return undefined;
  if (inequalities === 0) {
    const mend = 'Only rows of A can be soft: write a bound or an equality as one, with b and bUpper.';
    throw fault('wrong_size', '/soft', `is given, but A has no rows. ${mend}`);
  }
  const soft = { isSoft: i8(m), linear: f64(m), quadratic: f64(m) };
  for (const key of ['linear', 'quadratic'] as const) {
    const given = readPerRow(fields[key], inequalities, [`/soft/${key}`, 'row of A'], NaN, copyPenalties);
    for (let i = 0; i < inequalities; i++) {
      if (Number.isNaN(given[i])) continue;
      soft.isSoft[i] = 1;
      soft[key][i] = given[i];
    }
  }
  return soft;
}

/** Nothing for a plain problem. `read` lets the cases of a batch share the terms that they leave alone. */
export function readCosts(fields: Fields, problem: Problem, read = readTerms): Costs | undefined {
  if (fields.squares === undefined && fields.absolutes === undefined && fields.soft === undefined)
    return undefined;
  const [squares, absolutes] = [read(fields, 'squares', problem.n), read(fields, 'absolutes', problem.n)];
  const soft = readSoft(fields.soft, problem);
  if (squares.length + absolutes.length === 0 && !soft) return undefined;
  const costs = { squares, absolutes, soft };
  reserveTermRows(costs);
  return costs;
}
