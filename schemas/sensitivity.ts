// What `options.report` and `gradientOf` add to an optimum.
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Vector } from './bulk.js';

export const sensitivityFields = {
  gradientOf: Vector(
    'A weight w for each variable. An optimum then has `gradient`, the derivative of wᵀx with respect to the data.',
  ),
};

const NumberOrNull = (description?: string) => Type.Union([Type.Number(), Type.Null()], { description });

const Range = (what: string) =>
  Type.Optional(
    Type.Array(NumberOrNull(), {
      minItems: 2,
      maxItems: 2,
      description:
        `The values of ${what} over which the same constraints stay tight, with null for no end. ` +
        'Absent only with the warning sensitivity_unfinished.',
    }),
  );

const entry = {
  name: Type.Optional(Type.String()),
  value: Type.Number({ description: 'The variable, or the row times x.' }),
  multiplier: Type.Number({ description: "The objective's rate of change with the active limit." }),
  at: Type.Union([Type.Literal('lower'), Type.Literal('upper'), Type.Null()], {
    description: 'The limit that is tight, as in activeSet.',
  }),
};

export const VariableReport = Type.Object({ ...entry, costRange: Range("this variable's entry in c") });
export type VariableReport = Static<typeof VariableReport>;

export const RowReport = Type.Object({
  ...entry,
  slack: NumberOrNull(
    'The distance to the nearest limit: negative if a soft row is missed, null if there is none.',
  ),
  limitRange: Range("this row's active or nearest limit"),
});
export type RowReport = Static<typeof RowReport>;

export const Report = Type.Object(
  { variables: Type.Array(VariableReport), rows: Type.Array(RowReport), equalities: Type.Array(RowReport) },
  { description: 'With options.report: a record for each variable, each row of A and each row of Aeq.' },
);
export type Report = Static<typeof Report>;

const [List, Indices] = [Type.Array(Type.Number()), Type.Array(Type.Integer())];

export const Derivative = Type.Union(
  [
    Type.Number(),
    List,
    Type.Array(List),
    Type.Object({
      shape: Indices,
      rows: Indices,
      cols: Indices,
      values: List,
      symmetric: Type.Optional(Type.Boolean()),
    }),
  ],
  { description: 'A derivative for each number of a field, in the shape in which that was sent.' },
);
export type Derivative = Static<typeof Derivative>;

const IfSent = Type.Optional(Derivative);
const derivatives = <Key extends string>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, IfSent])) as Record<Key, typeof IfSent>;
const oneOrMany = <Each extends TSchema>(each: Each) => Type.Optional(Type.Union([each, Type.Array(each)]));

export const TermGradient = Type.Object(derivatives('M', 'y', 'weights'));
export type TermGradient = Static<typeof TermGradient>;

export const Gradient = Type.Object(
  {
    ...derivatives('D', 'c', 'constant', 'A', 'b', 'bUpper', 'Aeq', 'beq', 'lower', 'upper'),
    squares: oneOrMany(TermGradient),
    absolutes: oneOrMany(TermGradient),
    soft: Type.Optional(Type.Object(derivatives('linear', 'quadratic'))),
  },
  { description: 'With gradientOf: the derivative of wᵀx with respect to each numeric field that was sent.' },
);
export type Gradient = Static<typeof Gradient>;

export const sensitivityResults = { report: Type.Optional(Report), gradient: Type.Optional(Gradient) };
