// The terms that an objective may have beside D and c, and what they add to an answer.
import { type Static, type TObject, Type } from '@sinclair/typebox';
import { Penalties, Rows, Vector, Weights } from './bulk.js';
import { Multipliers, Numbers } from './shapes.js';
import { Closed, Omissible, OneOrMany } from './spellings.js';

export const Term = Closed(
  {
    M: Rows('One column for each variable. The identity if absent.'),
    y: Vector('The target of each row of M, or one for all. 0 if absent.'),
    weights: Weights('The weight of each row of M, or one for all. 1 if absent.'),
  },
  'Costs on the residuals M x − y.',
);
export type Term = Static<typeof Term>;

export const Soft = Closed(
  {
    linear: Penalties('The cost of each unit of v, for each row of A or for all.'),
    quadratic: Penalties('The weight of ½ v², for each row of A or for all.'),
  },
  'Lets rows of A be missed by v, at a cost of linear · v + ½ quadratic · v². A row with null or nothing in ' +
    'both stays hard.',
);
export type Soft = Static<typeof Soft>;

const TermsOf = <Each extends TObject>(each: Each, description: string) =>
  Omissible(OneOrMany(each), description);

export const termFields = {
  squares: TermsOf(Term, 'Adds the cost ½ Σ weights · (M x − y)², for one term or for each of a list.'),
  absolutes: TermsOf(Term, 'Adds the cost Σ weights · |M x − y|, for one term or for each of a list.'),
  soft: Omissible(Soft),
};

const y = Vector('The rate of change of each target, or of all.');
const weights = Vector(
  'The rate of change of each weight, or of all. No weight may be negative in the range.',
);

export const termDirections = {
  squares: TermsOf(Closed({ y }, 'How a term moves.'), 'One for each term of squares.'),
  absolutes: TermsOf(Closed({ y, weights }, 'How a term moves.'), 'One for each term of absolutes.'),
};

export const OptimumMultipliers = Type.Object(
  {
    ...Multipliers.properties,
    squares: Type.Optional(Numbers('One for each row of squares, term after term.')),
    absolutes: Type.Optional(Numbers('One for each row of absolutes, term after term.')),
  },
  {
    description:
      "The Lagrange multipliers, or shadow prices: the rate at which the objective changes as a constraint's " +
      'tight limit rises. When minimising they are at least 0 at a lower limit and at most 0 at an upper one. ' +
      'Dx + c is the sum of all rows, those of each M too, under them.',
  },
);
export type OptimumMultipliers = Static<typeof OptimumMultipliers>;

/** What a point of a problem with these terms comes with. */
export const termResults = {
  violations: Type.Optional(Numbers('With soft: how far each row of A is outside its limits.')),
  kinks: Type.Optional(
    Type.Array(Type.Integer({ minimum: 0 }), {
      description: 'With absolutes: the rows at which M x = y, counted from 0, term after term.',
    }),
  ),
};
