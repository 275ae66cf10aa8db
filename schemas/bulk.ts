// Vectors and matrices, in every spelling that is read. They may be large, so they are not given to a validator:
// their readers check each number as they copy it, and a property test holds the two together.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Closed, Nothing, Wrapped } from './spellings.js';

/** Marks bulk data with its kind, which tells what its entries may be. */
export const BULK = Symbol('bulk');
export type BulkKind =
  | 'numbers'
  | 'rightHandSides'
  | 'indices'
  | 'limits'
  | 'weights'
  | 'penalties'
  | 'hint'
  | 'matrix'
  | 'rows'
  | 'base64';
const bulk = <Schema extends TSchema>(kind: BulkKind, schema: Schema): Schema => ({
  ...schema,
  [BULK]: kind,
});

/** A limit of this magnitude is no limit, as in most solvers and MPS writers. */
export const NO_LIMIT = 1e20;

const Base64Text = Type.String({ pattern: '^[A-Za-z0-9+/]*={0,2}$', contentEncoding: 'base64' });
const Base64 = (description: string) =>
  bulk('base64', Type.Union([Base64Text, Wrapped(Base64Text)], { description }));

export const PackedVector = Type.Union(
  [
    Closed({ float64: Base64('Base64 of little-endian doubles.') }, 'Doubles.'),
    Closed({ int32: Base64('Base64 of little-endian 32-bit integers.') }, 'Whole numbers, such as indices.'),
  ],
  { description: 'A vector as its bytes, which is much quicker to write than a long list.' },
);

/** Every way to write a vector of `entry` but as a plain list. */
function otherVectors<Entry extends TSchema>(entry: Entry, first: TSchema = Wrapped(entry)) {
  const row = Wrapped(Type.Array(entry), 'One row.');
  const column = Type.Array(Type.Union([Wrapped(entry), entry]), {
    prefixItems: [first],
    minItems: 1,
    description: 'One column. Entries after the first may be bare.',
  });
  return Type.Union([row, column, entry, Nothing], {
    description: 'A vector as one row, as one column, as its one entry, or empty.',
  });
}

const vectorOf =
  <Entry extends TSchema, Others extends TSchema>(kind: BulkKind, entry: Entry, others: Others) =>
  (description: string) =>
    bulk(kind, Type.Union([Type.Array(entry), PackedVector, others], { description }));

const optional =
  <Schema extends TSchema>(field: (description: string) => Schema) =>
  (description: string) =>
    Type.Optional(field(description));

const NumberList = Type.Array(Type.Number());
const Index = Type.Integer({ minimum: 0 });
const Guess = Type.Union([Type.Number(), Type.Null()]);
const Weight = Type.Number({ minimum: 0 });
const Penalty = Type.Union([Weight, Type.Null()]);
const RightHandSide = Type.Number({ exclusiveMinimum: -NO_LIMIT, exclusiveMaximum: NO_LIMIT });

export const Limit = Type.Union(
  [Type.Number(), Type.String({ pattern: '^[+-]?[Ii][Nn][Ff]([Ii][Nn][Ii][Tt][Yy])?$' }), Nothing],
  {
    description:
      'A number. Null, an infinity such as "inf" or "-Infinity", or a magnitude of 1e20 or more is no limit.',
  },
);

export const OtherVector = otherVectors(Type.Number());
export const OtherIndices = otherVectors(Index);
export const OtherHint = otherVectors(Guess);
export const OtherLimits = otherVectors(Limit, Type.Array(Limit, { maxItems: 1 }));

const Values = vectorOf('numbers', Type.Number(), OtherVector);
export const Indices = vectorOf('indices', Index, OtherIndices);

/** An optional vector of finite numbers. */
export const Vector = optional(Values);
export const RightHandSides = optional(
  vectorOf('rightHandSides', RightHandSide, otherVectors(RightHandSide)),
);
export const Limits = optional(vectorOf('limits', Limit, OtherLimits));
export const Weights = optional(vectorOf('weights', Weight, otherVectors(Weight)));
/** Weights among which null is no weight. */
export const Penalties = optional(vectorOf('penalties', Penalty, otherVectors(Penalty)));
/** A part of a start. Hints go stale, so a number that does not fit draws a warning, and so does null. */
export const Hint = (description: string) =>
  Type.Optional(Type.Unsafe<number[]>(vectorOf('hint', Guess, OtherHint)(description)));

const shape = Type.Array(Index, {
  minItems: 2,
  maxItems: 2,
  description: 'How many rows and how many columns.',
});

export const PackedMatrix = Closed(
  { shape, float64: Base64('Base64 of little-endian doubles, row by row.') },
  'A dense matrix as its bytes, which is much quicker to write than a long list.',
);

export const SparseMatrix = Closed(
  {
    shape,
    rows: Indices('The row of each entry, from 0.'),
    cols: Indices('The column of each entry, from 0.'),
    values: Values('The value of each entry.'),
    symmetric: Type.Optional(Type.Boolean({ description: 'For D: only one triangle is stored.' })),
  },
  'A sparse matrix. Repeated entries are summed.',
);
export type SparseMatrix = Static<typeof SparseMatrix>;

export const OtherMatrix = Type.Union([NumberList, Type.Number(), Nothing], {
  description: 'A matrix of one row or one column as a flat list, of one entry as that entry, or empty.',
});

const matrixForms = [
  Type.Array(NumberList, { description: 'An array of rows.' }),
  SparseMatrix,
  PackedMatrix,
  OtherMatrix,
] as const;

const ONE_TRIANGLE_WITH_ROWS = {
  type: 'object',
  required: ['symmetric'],
  properties: {
    symmetric: { enum: [true, [true]] },
    shape: { type: 'array', prefixItems: [{ not: { enum: [0, [0]] } }] },
  },
};

/** An optional matrix, which may be stored as one triangle. */
export const Matrix = (description: string) =>
  Type.Optional(bulk('matrix', Type.Union([...matrixForms], { description })));

/** An optional matrix with every entry stored. */
export const Rows = (description: string) =>
  Type.Optional(bulk('rows', Type.Union([...matrixForms], { description, not: ONE_TRIANGLE_WITH_ROWS })));
