// Bulk data is checked as it is read. This is for data that never is, such as a batch's field that every case
// replaces. It looks at the spelling, and not at the size.
import type { TProperties } from '@sinclair/typebox';
import { BULK, type BulkKind } from '../../schemas/bulk.js';
import { Soft, Term } from '../../schemas/terms.js';
import { f64, scoped } from '../linalg/arena.js';
import { MAX_VARIABLES } from './limits.js';
import { demandWhole, measureMatrix, readMatrix } from './matrix.js';
import { readIndices } from './sparse.js';
import { listTerms } from './terms.js';
import {
  copyEntries,
  copyLimits,
  copyPenalties,
  copyRightHandSides,
  copyWeights,
  entriesOf,
} from './vector.js';

function demandWellSpelt(value: unknown, kind: BulkKind, path: string): void {
  if (kind === 'matrix' || kind === 'rows') {
    // With one variable, a flat array of any length is a matrix.
    const source = measureMatrix(value, path, 1);
    if (source !== undefined) readMatrix(kind === 'rows' ? demandWhole(source) : source);
    return;
  }
  const entries = entriesOf(value, path) ?? [];
  const scratch = f64(entries.length);
  if (kind === 'limits') copyLimits(entries, scratch, 0, Infinity, path, []);
  else if (kind === 'rightHandSides') copyRightHandSides(entries, scratch, 0, path);
  else if (kind === 'indices') readIndices(entries, MAX_VARIABLES, scratch, path);
  else if (kind === 'weights') copyWeights(entries, scratch, 0, path);
  else if (kind === 'penalties') copyPenalties(entries, scratch, 0, path);
  else copyEntries(entries, scratch, 0, path);
}

/** The fields of each object of bulk data that a problem may hold. */
const NESTED: Record<string, TProperties | undefined> = {
  squares: Term.properties,
  absolutes: Term.properties,
  soft: Soft.properties,
};

/** Checks those of a request's bulk fields that `isUnread` picks. */
export function checkUnread(
  request: object,
  fields: TProperties,
  isUnread: (key: string) => boolean,
  path = '',
): void {
  for (const [key, value] of Object.entries(request)) {
    const kind = (fields[key] as { [BULK]?: BulkKind } | undefined)?.[BULK];
    const nested = NESTED[key];
    if (kind !== undefined && isUnread(key)) scoped(() => demandWellSpelt(value, kind, `${path}/${key}`));
    if (nested === undefined || !isUnread(key)) continue;
    for (const [each, at] of listTerms(value as object, `/${key}`)) checkUnread(each, nested, () => true, at);
  }
}
