// A prepared request, and the changes that each call makes to it.
import { AbstractMatrix } from 'ml-matrix';
import { SolveRequest } from '../../schemas/solve.js';
import type { SolveSpec } from '../model/spec.js';
import { CaseReader } from './batch.js';
import { envelope } from './envelope.js';
import { isRecord } from './lists.js';

const checkRequest = envelope(SolveRequest);

/** A copy to the depth of a request, since the caller may reuse its arrays for the changes. */
function snapshot(value: unknown, depth = 5): unknown {
  if (depth < 0 || typeof value !== 'object' || value === null) return value;
  if (AbstractMatrix.isMatrix(value)) return value.to2DArray();
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (Array.isArray(value)) return value.map((entry) => snapshot(entry, depth - 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, snapshot(field, depth - 1)]));
}

export class ChangeReader {
  /** The request with no changes. It lasts as long as the arena scope in which the reader is made. */
  readonly base: SolveSpec;
  private readonly cases: CaseReader;
  private readonly hasStart: boolean;

  constructor(request: unknown) {
    const fields = checkRequest(request);
    this.cases = new CaseReader(snapshot(fields) as typeof fields);
    this.hasStart = fields.start !== undefined;
    this.base = this.cases.read({}, {});
    this.cases.stopKeeping();
  }

  /** The prepared request's own `start` is read only if `isCold`. */
  read(changes: unknown, isCold: boolean): SolveSpec {
    const checked = checkRequest(changes);
    const dropsStart = this.hasStart && !isCold && checked.start === undefined;
    return this.cases.read(
      checked,
      dropsStart ? Object.assign({}, changes, { start: null }) : (changes as object),
    );
  }
}
