import { BatchRequest } from '../../schemas/batch.js';
import type { Names } from '../../schemas/problem.js';
import type { Warning } from '../../schemas/shapes.js';
import type { SolveOptions, SolveRequest } from '../../schemas/solve.js';
import { LimitError, RequestError } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import { countRows, type Term } from '../model/costs.js';
import type { SolveSpec } from '../model/spec.js';
import { type Checked, envelope } from './envelope.js';
import { demandAtMost, MAX_BATCH_SIZE, MAX_CASES } from './limits.js';
import { isEmpty, isList, isRecord } from './lists.js';
import { measureMatrix } from './matrix.js';
import {
  countVariables,
  demandUncrossed,
  fileWarnings,
  readD,
  readProblem,
  readRows,
  readVectors,
  type Rows,
  senseOf,
} from './problem.js';
import { specOf } from './solve.js';
import { readCosts, readTerms, type TermKey } from './terms.js';
import { checkUnread } from './unread.js';

type Fields = Checked<SolveRequest>;

export interface BatchTask {
  /** Cases that leave D (and the sense) alone hold the very same Matrix, and likewise for A with Aeq. */
  readonly cases: SolveSpec[];
  /** The batch's own, whose time limit covers all the cases. */
  readonly options: SolveOptions;
}

/** A repeated name counts towards a batch's size as one number for every this many characters. */
const CHARACTERS_A_NUMBER = 16;

const checkRequest = envelope(BatchRequest);

/** Reads cases, and the base's matrices once, when the first case needs them. */
export class CaseReader {
  private readonly objectives = new Map<number, { D: Matrix; warnings: Warning[] }>();
  private readonly rows = new Map<number, Rows>();
  private readonly terms = new Map<string, Term[]>();
  private baseHasD?: boolean;
  private keeps = true;

  constructor(private readonly base: Fields) {}

  /** Call it if later cases are read in scopes of their own, which any matrix read then would not outlast. */
  stopKeeping(): void {
    this.keeps = false;
  }

  /** `written` is the case as the caller wrote it, with the nulls that the envelope check leaves out. */
  private merge(changes: Fields, written: object, warnings: Warning[]): Fields {
    // V8 makes a new hidden class each time that a spread copy gains a field, and that slows all who read it.
    const fields: Record<string, unknown> = Object.assign({}, this.base);
    for (const key of Object.keys(written)) {
      const value = written[key as keyof object] as unknown;
      if (value === undefined || key === 'options') continue;
      // MATLAB gives each element of a struct array every field, with [] where none was set.
      if (Array.isArray(value) && value.length === 0 && !isEmpty(fields[key])) {
        const message = `The case's empty ${key} removed the problem's. To keep it, leave the field out.`;
        warnings.push({ code: 'field_removed', message });
      }
      fields[key] = changes[key as keyof Fields];
    }
    if (changes.options) fields.options = Object.assign({}, this.base.options, changes.options);
    return fields;
  }

  read(changes: Fields, written: object): SolveSpec {
    const warnings = fileWarnings(this.base);
    const fields = this.merge(changes, written, warnings);
    const D = changes.D === undefined ? this.baseD(fields, warnings) : readD(fields, warnings);
    const keepsRows = changes.A === undefined && changes.Aeq === undefined;
    const rows = keepsRows ? this.baseRows(D.rows) : readRows(fields, D.rows);
    const problem = demandUncrossed(readVectors(fields, D, rows, warnings));
    const costs = readCosts(fields, problem, (_, key, n) =>
      fields[key] === this.base[key] ? this.baseTerms(key, n) : readTerms(fields, key, n),
    );
    return specOf(fields, problem, warnings, costs);
  }

  private baseD(fields: Fields, warnings: Warning[]): Matrix {
    this.baseHasD ??= measureMatrix(fields.D, '/D') !== undefined;
    // A linear program's empty D depends on its size alone.
    const key = this.baseHasD ? senseOf(fields) : countVariables(fields);
    let known = this.objectives.get(key);
    if (known === undefined) {
      const raised: Warning[] = [];
      known = { D: readD(fields, raised), warnings: raised };
      if (this.keeps) this.objectives.set(key, known);
    }
    warnings.push(...known.warnings);
    return known.D;
  }

  private baseTerms(key: TermKey, n: number): Term[] {
    const terms = this.terms.get(key + n) ?? readTerms(this.base, key, n);
    if (this.keeps) this.terms.set(key + n, terms);
    return terms;
  }

  private baseRows(n: number): Rows {
    const rows = this.rows.get(n) ?? readRows(this.base, n);
    if (this.keeps) this.rows.set(n, rows);
    return rows;
  }
}

function failsAlike(base: Fields, error: RequestError): boolean {
  try {
    specOf(base, readProblem(base, []), []);
    return false;
  } catch (own) {
    return own instanceof RequestError && own.message === error.message;
  }
}

/** Points an error at the case, unless the base has that very fault by itself. */
function blame(error: RequestError, base: Fields, changes: Fields, k: number): RequestError {
  const sets = (path: string): boolean => changes[path.split('/')[1] as keyof Fields] !== undefined;
  let path = error.path ?? '';
  if (error.code === 'crossed_limits' && !sets(path))
    path = path.replace('/lower', '/upper').replace('/b/', '/bUpper/');
  const lacksField = error.code === 'missing_field' && path.lastIndexOf('/') === 0;
  if (!sets(path) && !lacksField) {
    if (failsAlike(base, error)) return error;
    path = '';
  }
  const Kind = error instanceof LimitError ? LimitError : RequestError;
  return new Kind(error.code, `In case ${k}: ${error.message}`, `/cases/${k}${path}`);
}

function sizeOfNames(names: Names | undefined): number {
  const lists = [names?.variables ?? [], names?.rows ?? [], names?.equalities ?? []];
  let characters = 0;
  for (const list of lists) for (const name of list) characters += name.length;
  return Math.floor(characters / CHARACTERS_A_NUMBER);
}

/** Reads every case, so that a fault in any is found before one is solved. Call it inside `scoped`. */
export function readBatchRequest(request: unknown): BatchTask {
  const given = isRecord(request) ? request.cases : undefined;
  const written = isList(given) ? given : [given];
  demandAtMost(written.length, MAX_CASES, 'cases', '/cases');
  const { cases, ...base } = checkRequest(request);
  checkUnread(base, BatchRequest.properties, (key) =>
    cases.every((_, k) => (written[k] as Record<string, unknown>)[key] !== undefined),
  );
  const reader = new CaseReader(base);
  const baseNames = sizeOfNames(base.names);
  const tasks: SolveSpec[] = [];
  let size = 0;
  for (const [k, changes] of (cases as Fields[]).entries()) {
    try {
      tasks.push(reader.read(changes, written[k] as object));
    } catch (error) {
      throw error instanceof RequestError ? blame(error, base, changes, k) : error;
    }
    const { problem, costs } = tasks[k];
    if (costs) size += countRows(costs.squares) + countRows(costs.absolutes);
    size += problem.n + problem.m + (changes.names === undefined ? baseNames : 0);
    demandAtMost(size, MAX_BATCH_SIZE, 'or more variables and rows over all its cases', '/cases');
  }
  return { cases: tasks, options: base.options ?? {} };
}
