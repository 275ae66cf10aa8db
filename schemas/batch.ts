// POST /solve-batch
import { type Static, Type } from '@sinclair/typebox';
import { SolveAnswer, solveFields } from './solve.js';
import { Closed } from './spellings.js';

export const BatchCase = Closed(
  solveFields,
  "Fields that replace the problem's. Null removes one. Options are replaced one by one.",
);
export type BatchCase = Static<typeof BatchCase>;

export const BatchRequest = Closed(
  { ...solveFields, cases: Type.Array(BatchCase, { description: 'The variations to solve.' }) },
  'A problem and variations on it. The time limit covers the whole batch.',
);
export type BatchRequest = Static<typeof BatchRequest>;

export const BatchAnswer = Type.Object(
  { results: Type.Array(SolveAnswer) },
  { description: 'One answer for each case, in order.' },
);
export type BatchAnswer = Static<typeof BatchAnswer>;
