// POST /solve-path
import { type Static, Type } from '@sinclair/typebox';
import { Vector } from './bulk.js';
import { Names } from './problem.js';
import { ConstraintSet, Numbers } from './shapes.js';
import {
  Diagnostics,
  InfeasibleAnswer,
  messageField,
  NonconvexAnswer,
  UnboundedAnswer,
  walkFields,
} from './solve.js';
import { Closed } from './spellings.js';
import { OptimumMultipliers, termDirections, termResults } from './terms.js';

export const PathDirection = Closed(
  {
    c: Vector('The rate of change of c.'),
    b: Vector('The rate of change of b.'),
    bUpper: Vector('The rate of change of bUpper.'),
    beq: Vector('The rate of change of beq.'),
    lower: Vector('The rate of change of each lower bound, or of all.'),
    upper: Vector('The rate of change of each upper bound, or of all.'),
    ...termDirections,
  },
  'At parameter t, each of these vectors is its value in the problem plus t times its direction.',
);
export type PathDirection = Static<typeof PathDirection>;

export const PathRequest = Closed(
  {
    ...walkFields,
    direction: PathDirection,
    range: Type.Array(Type.Number(), {
      minItems: 2,
      maxItems: 2,
      description: 'The least t and the greatest.',
    }),
  },
  'A problem whose linear term and limits move with a parameter t.',
);
export type PathRequest = Static<typeof PathRequest>;

export const Breakpoint = Type.Object({
  t: Type.Number({ description: 'The parameter.' }),
  x: Numbers('The solution at t.'),
  objective: Type.Number({ description: 'The objective at t.' }),
  multipliers: OptimumMultipliers,
  activeSet: ConstraintSet,
  ...termResults,
});
export type Breakpoint = Static<typeof Breakpoint>;

const span = {
  from: Type.Number({ description: 'Where the gap begins.' }),
  to: Type.Number({ description: 'Where it ends.' }),
};

export const Gap = Type.Union(
  [
    Type.Object(
      { ...span, status: Type.Literal('infeasible'), certificate: InfeasibleAnswer.properties.certificate },
      { description: 'The one certificate proves that there is no feasible point at any t in the gap.' },
    ),
    Type.Object(
      { ...span, status: Type.Literal('infeasible'), crossed: ConstraintSet },
      { description: 'crossed lists both sides of a row or variable whose lower limit is above its upper.' },
    ),
    Type.Object(
      { ...span, status: Type.Literal('unbounded'), certificate: UnboundedAnswer.properties.certificate },
      {
        description:
          'At every t in the gap there are feasible points, and the objective improves along the direction.',
      },
    ),
  ],
  { description: 'A part of the range with no optimum. An end that it shares may belong to its neighbour.' },
);
export type Gap = Static<typeof Gap>;

export const PathAnswer = Type.Object(
  {
    status: Type.Union(
      [
        Type.Literal('optimal'),
        Type.Literal('infeasible'),
        Type.Literal('unbounded'),
        Type.Literal('nonconvex'),
        Type.Literal('time_limit'),
        Type.Literal('iteration_limit'),
        Type.Literal('inaccurate'),
      ],
      {
        description:
          '`optimal`: the breakpoints and the gaps cover the range. `infeasible`, `unbounded`: the gaps alone ' +
          'do. After a limit or `inaccurate`, what is listed is still proved, but does not cover the range.',
      },
    ),
    ...messageField,
    breakpoints: Type.Array(Breakpoint, {
      description:
        'In ascending t, with x and the multipliers linear between neighbours. A jump in either is two ' +
        'breakpoints at one t.',
    }),
    gaps: Type.Array(Gap, { description: 'The parts of the range that have no optimum, in ascending t.' }),
    certificate: Type.Optional(NonconvexAnswer.properties.certificate),
    diagnostics: Diagnostics,
    names: Type.Optional(Names),
  },
  { description: 'The solution for every t in the range.' },
);
export type PathAnswer = Static<typeof PathAnswer>;
