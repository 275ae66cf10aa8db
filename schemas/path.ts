// POST /solve-path
import { type Static, Type } from '@sinclair/typebox';
import { Closed, Names, Vector, VectorOrNumber } from './problem.js';
import { ConstraintSet, Multipliers, Numbers } from './shapes.js';
import { Diagnostics, solveFields } from './solve.js';

export const PathDirection = Closed(
  {
    c: Vector('The rate of change of c.'),
    b: Vector('The rate of change of b.'),
    bUpper: Vector('The rate of change of bUpper.'),
    beq: Vector('The rate of change of beq.'),
    lower: VectorOrNumber('The rate of change of each lower bound, or of all.'),
    upper: VectorOrNumber('The rate of change of each upper bound, or of all.'),
  },
  'At parameter t, each of these vectors is its value in the problem plus t times its direction.',
);
export type PathDirection = Static<typeof PathDirection>;

export const PathRequest = Closed(
  {
    ...solveFields,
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
  multipliers: Multipliers,
  activeSet: ConstraintSet,
});
export type Breakpoint = Static<typeof Breakpoint>;

export const PathAnswer = Type.Object(
  {
    status: Type.Union([
      Type.Literal('optimal'),
      Type.Literal('infeasible'),
      Type.Literal('unbounded'),
      Type.Literal('nonconvex'),
      Type.Literal('time_limit'),
      Type.Literal('iteration_limit'),
      Type.Literal('inaccurate'),
    ]),
    breakpoints: Type.Array(Breakpoint, {
      description: 'In ascending t, with x linear between neighbours. A jump is two breakpoints at one t.',
    }),
    diagnostics: Diagnostics,
    names: Type.Optional(Names),
  },
  { description: 'The solution for every t in the range.' },
);
export type PathAnswer = Static<typeof PathAnswer>;
