// The fields of a problem, which every route's request begins with.
import { type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';

/** Marks data that may be large. Its reader checks each number as it copies it, so the validator does not. */
export const BULK = Symbol('bulk');
const bulk = <Schema extends TSchema>(schema: Schema): Schema => ({ ...schema, [BULK]: true });

/** An object in which an unknown field is an error. */
export const Closed = <Fields extends TProperties>(fields: Fields, description: string) =>
  Type.Object(fields, { additionalProperties: false, description });

/** A field that may be left out or null. */
export const Omissible = <Schema extends TSchema>(schema: Schema, description = schema.description) =>
  Type.Optional(Type.Union([schema, Type.Null()], { description }));

const NumberList = Type.Array(Type.Number());
const Rows = Type.Array(NumberList, { description: 'An array of rows.' });

export const IndexList = (description: string) => bulk(Type.Array(Type.Integer(), { description }));

export const SparseMatrix = Closed(
  {
    shape: Type.Array(Type.Integer({ minimum: 0 }), {
      minItems: 2,
      maxItems: 2,
      description: 'How many rows and how many columns.',
    }),
    rows: IndexList('The row of each entry, from 0.'),
    cols: IndexList('The column of each entry, from 0.'),
    values: bulk(Type.Array(Type.Number(), { description: 'The value of each entry.' })),
    symmetric: Type.Optional(Type.Boolean({ description: 'For D: only one triangle is stored.' })),
  },
  'A sparse matrix. Repeated entries are summed.',
);
export type SparseMatrix = Static<typeof SparseMatrix>;

const Limit = Type.Union(
  [
    Type.Number(),
    Type.Null(),
    Type.Literal('inf'),
    Type.Literal('-inf'),
    Type.Literal('Infinity'),
    Type.Literal('-Infinity'),
  ],
  { description: 'A number. Null, an infinity or a magnitude of 1e20 or more is no limit.' },
);

const Matrix = (description: string) =>
  Type.Optional(bulk(Type.Union([Rows, SparseMatrix, Type.Null()], { description })));

/** An optional vector of finite numbers, as a list or a single column. */
export const Vector = (description: string) =>
  Type.Optional(bulk(Type.Union([NumberList, Rows, Type.Null()], { description })));

/** The same, or one number for every entry. */
export const VectorOrNumber = (description: string) =>
  Type.Optional(bulk(Type.Union([NumberList, Rows, Type.Number(), Type.Null()], { description })));

const limitLists = [Type.Array(Limit), Type.Array(Type.Array(Limit))] as const;
const RowLimits = (description: string) =>
  Type.Optional(bulk(Type.Union([...limitLists, Type.Null()], { description })));
const Bounds = (description: string) =>
  Type.Optional(bulk(Type.Union([...limitLists, Limit], { description })));

const NameList = (description: string) => Type.Optional(Type.Array(Type.String(), { description }));

export const Names = Closed(
  {
    variables: NameList('One for each variable.'),
    rows: NameList('One for each row of A.'),
    equalities: NameList('One for each row of Aeq.'),
  },
  'Labels, which the answer repeats.',
);
export type Names = Static<typeof Names>;

export const problemFields = {
  D: Matrix(
    'The symmetric n × n matrix of the objective ½ xᵀDx + cᵀx + constant. Absent in a linear program.',
  ),
  c: Vector('The linear term of the objective, one number for each variable.'),
  constant: Omissible(Type.Number(), 'Added to the objective.'),
  sense: Omissible(
    Type.Union([Type.Literal('minimize'), Type.Literal('maximize')]),
    'Minimise a convex objective (the default) or maximise a concave one.',
  ),
  A: Matrix('The rows of b ≤ A x ≤ bUpper. It needs b, bUpper or both.'),
  b: RowLimits('The lower limit of each row of A.'),
  bUpper: RowLimits('The upper limit of each row of A.'),
  Aeq: Matrix('The rows of Aeq x = beq.'),
  beq: Vector('The value of each row of Aeq.'),
  lower: Bounds('The lower bound of each variable, or one for all. Variables are free by default.'),
  upper: Bounds('The upper bound of each variable, or one for all.'),
  names: Omissible(Names),
};

export const ProblemFields = Closed(problemFields, 'A quadratic program. D or c must give its size.');
export type ProblemFields = Static<typeof ProblemFields>;

export const Tolerance = Type.Number({
  minimum: 1e-13,
  maximum: 1e-3,
  description: 'The relative tolerance of the final check. The default is 1e-9.',
});

export const TimeLimitMs = Type.Number({
  minimum: 0,
  description: "Milliseconds to spend. The default, and the most allowed, is the host's MAX_TIME_MS.",
});
