// The fields of a problem, which every route's request begins with.
import { type Static, Type } from '@sinclair/typebox';
import { Limits, Matrix, RightHandSides, Rows, Vector } from './bulk.js';
import { Closed, Omissible } from './spellings.js';
import { termFields } from './terms.js';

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
  A: Rows('The rows of b ≤ A x ≤ bUpper. It needs b, bUpper or both.'),
  b: Limits('The lower limit of each row of A.'),
  bUpper: Limits('The upper limit of each row of A.'),
  Aeq: Rows('The rows of Aeq x = beq.'),
  beq: RightHandSides('The value of each row of Aeq.'),
  lower: Limits('The lower bound of each variable, or one for all. Variables are free by default.'),
  upper: Limits('The upper bound of each variable, or one for all.'),
  ...termFields,
  names: Omissible(Names),
};

export const ProblemFields = Closed(problemFields, 'A quadratic program. D, c or a term must give its size.');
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
