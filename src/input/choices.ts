// `integers` and `maxNonzeros`.
import type { SolveRequest } from '../../schemas/solve.js';
import { f64, i32, type I32, i8 } from '../linalg/arena.js';
import type { Choices } from '../model/choices.js';
import type { Checked } from './envelope.js';
import { readIndices } from './sparse.js';
import { entriesOf } from './vector.js';
import { fault } from './wording.js';

type Fields = Checked<SolveRequest>;

/** Flags for each variable, as some solvers take them, would otherwise pass for the indices 0 and 1. */
function refuseFlags(indices: I32, distinct: number, n: number): void {
  if (indices.length !== n || distinct === n || indices.some((j) => j > 1)) return;
  const mend = 'List the indices of the whole variables instead, each once: [1, 2] for the flags [0, 1, 1].';
  throw fault('wrong_size', '/integers', `looks like a flag for each variable. ${mend}`);
}

function readIntegers(value: unknown, n: number): I32 {
  const entries = entriesOf(value, '/integers') ?? [];
  const indices = readIndices(entries, n, f64(entries.length), '/integers');
  const isListed = i8(n);
  for (const j of indices) isListed[j] = 1;
  const integers = i32(isListed.reduce((count, flag) => count + flag, 0));
  refuseFlags(indices, integers.length, n);
  for (let j = 0, p = 0; j < n; j++) if (isListed[j]) integers[p++] = j;
  return integers;
}

const FIX_THE_CHOICE = 'Solve first, then send the problem again with the chosen values as lower and upper.';

/** A search has no one walk to show, and its optimum jumps as the data move. */
function refuseContinuous({ options, gradientOf }: Fields): void {
  const asked = {
    '/options/trace': options?.trace,
    '/options/report': options?.report,
    '/gradientOf': entriesOf(gradientOf, '/gradientOf'),
  };
  for (const [path, value] of Object.entries(asked))
    if (value)
      throw fault('continuous_only', path, `does not go with integers or maxNonzeros. ${FIX_THE_CHOICE}`);
}

/** Nothing for a continuous problem. */
export function readChoices(fields: Fields, n: number): Choices | undefined {
  if (fields.integers === undefined && fields.maxNonzeros === undefined) return undefined;
  const integers = readIntegers(fields.integers, n);
  if (integers.length === 0 && fields.maxNonzeros === undefined) return undefined;
  refuseContinuous(fields);
  const { maxNonzeros = n } = fields;
  return { integers, maxNonzeros: maxNonzeros < n ? maxNonzeros : Infinity };
}
