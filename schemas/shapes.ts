// The shapes that recur in requests and answers.
import { type Static, Type } from '@sinclair/typebox';

export const Numbers = (description: string) => Type.Array(Type.Number(), { description });
const Indices = (description: string) => Type.Array(Type.Integer({ minimum: 0 }), { description });

export const ConstraintSet = Type.Object(
  {
    rows: Indices('Rows of A at b.'),
    rowsUpper: Indices('Rows of A at bUpper.'),
    equalities: Indices('Rows of Aeq.'),
    lower: Indices('Variables at their lower bound.'),
    upper: Indices('Variables at their upper bound.'),
  },
  {
    additionalProperties: false,
    description: 'Ascending indices. A constraint whose two limits are equal is listed on its lower side.',
  },
);
export type ConstraintSet = Static<typeof ConstraintSet>;

export const Multipliers = Type.Object(
  {
    rows: Numbers('One for each row of A.'),
    equalities: Numbers('One for each row of Aeq.'),
    bounds: Numbers('One for each variable.'),
  },
  {
    description:
      'Lagrange multipliers: the weights under which the rows of A, the rows of Aeq and the bounds add up to ' +
      'the gradient, or in a certificate to zero. The sign tells which of two limits is meant.',
  },
);
export type Multipliers = Static<typeof Multipliers>;

export const Warning = Type.Object({ code: Type.String(), message: Type.String() });
export type Warning = Static<typeof Warning>;
