// POST /check-nondegeneracy
import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Vector } from './bulk.js';
import { Names, problemFields, TimeLimitMs, Tolerance } from './problem.js';
import { ConstraintSet, Multipliers, Numbers, Warning } from './shapes.js';
import { Closed, Omissible } from './spellings.js';

const Ignored = Type.Optional(
  Type.Unknown({ description: 'Ignored, so that a body for /solve can be checked as it is.' }),
);

export const NondegeneracyOptions = Closed(
  {
    tolerance: Type.Optional(
      Type.Number({
        minimum: Tolerance.minimum,
        maximum: Tolerance.maximum,
        description:
          "A slack this small beside its row's terms is a tie. The default is 1e-9; exact ignores it.",
      }),
    ),
    timeLimitMs: Type.Optional(TimeLimitMs),
    method: Ignored,
    maxIterations: Ignored,
    trace: Ignored,
    report: Ignored,
    convexify: Ignored,
    gap: Ignored,
    maxNodes: Ignored,
    exact: Type.Optional(
      Type.Boolean({ description: 'Take each number as the decimal that it prints as, with no tolerance.' }),
    ),
  },
  'How to check.',
);
export type NondegeneracyOptions = Static<typeof NondegeneracyOptions>;

export const NondegeneracyRequest = Closed(
  {
    ...problemFields,
    x: Vector('A point to report on, one number for each variable.'),
    start: Ignored,
    gradientOf: Ignored,
    options: Omissible(NondegeneracyOptions),
  },
  'Is D positive definite, and are the tight constraints linearly independent at every feasible point?',
);
export type NondegeneracyRequest = Static<typeof NondegeneracyRequest>;

const OrNull = <Schema extends TSchema>(schema: Schema, description: string) =>
  Type.Union([schema, Type.Null()], { description });
const Figure = (description: string) => Type.Optional(Type.Number({ description }));

const verdict = Type.Union([Type.Literal('holds'), Type.Literal('fails'), Type.Literal('undetermined')], {
  description: '`holds` is proved, `fails` has a witness, and `undetermined` ran out of time or memory.',
});
const reason = Type.String({ description: 'Why, and what to do about it.' });
const dependency = Type.Object(Multipliers.properties, {
  description: 'Weights, not all zero, under which the tight constraints sum to zero.',
});

export const PositiveDefinite = Type.Object(
  {
    verdict,
    reason,
    minEigenvalue: Figure('The smallest eigenvalue, if D is diagonal or small enough.'),
    conditionNumber: Figure('The largest eigenvalue over the smallest, where the condition holds.'),
    lowerBound: Figure('constant − ½ cᵀD⁻¹c, below which the objective never goes. It needs c.'),
    upperBound: Figure('The same bound when maximising, above which the objective never goes.'),
    direction: Type.Optional(Numbers('Where the condition fails: a d with dᵀDd ≤ 0, up to rounding.')),
  },
  { description: 'Condition (a): D is positive definite. When maximising it is about −D.' },
);
export type PositiveDefinite = Static<typeof PositiveDefinite>;

export const Independence = Type.Object(
  {
    verdict,
    reason,
    feasible: OrNull(Type.Boolean(), 'Whether any point meets the constraints. Null if that is not known.'),
    verticesVisited: Type.Integer({ description: 'How many vertices the search examined.' }),
    witness: Type.Optional(
      Type.Object(
        { x: Numbers('A feasible point.'), activeSet: ConstraintSet, dependency },
        { description: 'Where the condition fails, the constraints tight there, and their dependency.' },
      ),
    ),
  },
  { description: 'Condition (b): at every feasible point the tight constraints are linearly independent.' },
);
export type Independence = Static<typeof Independence>;

export const AtPoint = Type.Object(
  {
    feasible: Type.Boolean({ description: 'Whether x meets every constraint.' }),
    activeSet: ConstraintSet,
    rank: OrNull(Type.Integer(), 'The rank of the tight constraints. Null if time or memory ran out.'),
    independent: OrNull(Type.Boolean(), 'Whether the rank equals their number. Null if it is not known.'),
    smallestSingularValue: OrNull(
      Type.Number(),
      'Of the tight rows as given, with a unit row for a bound. Null if there are none, or too many.',
    ),
    smallestUnitSingularValue: OrNull(
      Type.Number(),
      'The same with each row scaled to length 1: near 0 means nearly dependent.',
    ),
    dependency: Type.Optional(dependency),
  },
  { description: "The constraints at the request's x." },
);
export type AtPoint = Static<typeof AtPoint>;

export const NondegeneracyAnswer = Type.Object(
  {
    nondegenerate: OrNull(
      Type.Boolean(),
      'False if either condition fails, else null if one is undetermined, else true.',
    ),
    positiveDefinite: PositiveDefinite,
    independence: Independence,
    atPoint: Type.Optional(AtPoint),
    diagnostics: Type.Object(
      {
        exact: Type.Boolean({ description: 'Whether options.exact was set.' }),
        timeMs: Type.Number({ description: 'Milliseconds spent.' }),
        warnings: Type.Array(Warning),
      },
      { description: 'How the answer was reached.' },
    ),
    names: Type.Optional(Names),
  },
  { description: 'A verdict on each of the two nondegeneracy conditions.' },
);
export type NondegeneracyAnswer = Static<typeof NondegeneracyAnswer>;
