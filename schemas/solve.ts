// POST /solve
import { type Static, Type } from '@sinclair/typebox';
import { Hint } from './bulk.js';
import { boundField, integerFields, integerOptions, nodesField } from './integers.js';
import { Names, problemFields, TimeLimitMs, Tolerance } from './problem.js';
import { sensitivityFields, sensitivityResults } from './sensitivity.js';
import { ConstraintSet, Multipliers, Numbers, Warning } from './shapes.js';
import { Closed, Omissible } from './spellings.js';
import { OptimumMultipliers, termResults } from './terms.js';

export const Method = Type.Union([Type.Literal('auto'), Type.Literal('faces'), Type.Literal('faces-cg')], {
  description:
    '`auto` (the default) takes the fastest start and finishes with the face walk. `faces` is the walk ' +
    'alone. `faces-cg` is the walk with each face solved by conjugate gradients.',
});
export type Method = Static<typeof Method>;

export const SolveOptions = Closed(
  {
    method: Type.Optional(Method),
    tolerance: Type.Optional(Tolerance),
    timeLimitMs: Type.Optional(TimeLimitMs),
    maxIterations: Type.Optional(Type.Integer({ minimum: 0, description: 'The most steps to take.' })),
    trace: Type.Optional(Type.Boolean({ description: 'Record each step of the walk in the answer.' })),
    report: Type.Optional(
      Type.Boolean({ description: 'Add values, slacks, shadow prices and the ranges of costs and limits.' }),
    ),
    convexify: Type.Optional(
      Type.Boolean({
        description: 'Solve with the nearest semidefinite D. A warning gives the size of the change.',
      }),
    ),
    ...integerOptions,
  },
  'How to solve.',
);
export type SolveOptions = Static<typeof SolveOptions>;

const Indices = (key: keyof ConstraintSet) => Hint(ConstraintSet.properties[key].description ?? key);

export const Start = Closed(
  {
    x: Hint('A point to start from.'),
    activeSet: Omissible(
      Closed(
        {
          rows: Indices('rows'),
          rowsUpper: Indices('rowsUpper'),
          equalities: Indices('equalities'),
          lower: Indices('lower'),
          upper: Indices('upper'),
        },
        'The constraints expected to be tight.',
      ),
    ),
    multipliers: Omissible(
      Closed(
        {
          rows: Hint('One for each row of A.'),
          equalities: Hint('One for each row of Aeq.'),
          bounds: Hint('One for each variable.'),
          squares: Hint('Not needed, since x gives them.'),
          absolutes: Hint('One for each row of absolutes.'),
        },
        'Their Lagrange multipliers, which say where the active rows are dependent which of them matter.',
      ),
    ),
  },
  "A hint, such as an earlier answer's x, activeSet and multipliers. A poor one costs only time.",
);
export type Start = Static<typeof Start>;

/** What a path takes too. */
export const walkFields = { ...problemFields, start: Omissible(Start), options: Omissible(SolveOptions) };
export const solveFields = { ...walkFields, ...integerFields, ...sensitivityFields };

export const SolveRequest = Closed(
  solveFields,
  'Minimise ½ xᵀDx + cᵀx + constant subject to b ≤ A x ≤ bUpper, Aeq x = beq and lower ≤ x ≤ upper.',
);
export type SolveRequest = Static<typeof SolveRequest>;

export const Residuals = Type.Object({
  primal: Type.Number({ description: 'The largest violation of a constraint.' }),
  dual: Type.Number({ description: 'The largest entry of Dx + c less the weighted constraint rows.' }),
  gap: Type.Number({ description: 'The duality gap.' }),
});
export type Residuals = Static<typeof Residuals>;

export const Diagnostics = Type.Object(
  {
    method: Method,
    start: Type.String({ description: 'Which start ran, or "none".' }),
    iterations: Type.Integer({ description: 'Steps taken.' }),
    ...nodesField,
    residuals: Type.Union([Residuals, Type.Null()], {
      description: 'Null when there is no point to measure.',
    }),
    degenerate: Type.Union([Type.Boolean(), Type.Null()], {
      description: 'Whether the rows active at x are dependent. Null when there is no optimum.',
    }),
    timeMs: Type.Number({ description: 'Milliseconds spent.' }),
    warnings: Type.Array(Warning),
  },
  { description: 'How the answer was reached.' },
);
export type Diagnostics = Static<typeof Diagnostics>;

export const TraceStep = Type.Object(
  {
    face: ConstraintSet,
    suitable: Type.Boolean({ description: "Whether the minimum over the face's affine hull is feasible." }),
    step: Type.Number({
      description: 'The share of the way to that minimum that was taken: 1 when suitable.',
    }),
    x: Numbers('The point after the move.'),
    objective: Type.Number({ description: 'The objective after the move.' }),
    multipliers: Type.Optional(Multipliers),
    dropped: Type.Optional(ConstraintSet),
  },
  {
    description:
      'One solve on one face. A suitable face has multipliers and dropped, which is empty on the last step.',
  },
);
export type TraceStep = Static<typeof TraceStep>;

const x = Numbers('One number for each variable.');
const objective = Type.Number({ description: 'The objective at x.' });
const optimum = {
  x,
  objective,
  ...boundField,
  multipliers: OptimumMultipliers,
  activeSet: ConstraintSet,
  ...termResults,
};
const always = {
  diagnostics: Diagnostics,
  trace: Type.Optional(Type.Array(TraceStep, { description: 'The walk, with options.trace.' })),
  names: Type.Optional(Names),
};

export const messageField = {
  message: Type.Optional(
    Type.String({
      description: 'With every status but optimal: what happened and what to try, for a person.',
    }),
  ),
};
const otherwise = { ...messageField, ...always };

export const OptimalAnswer = Type.Object(
  { status: Type.Literal('optimal'), ...optimum, ...sensitivityResults, ...always },
  { description: 'The multipliers prove that x is optimal. activeSet is every constraint tight at x.' },
);
export type OptimalAnswer = Static<typeof OptimalAnswer>;

export const InfeasibleAnswer = Type.Object(
  {
    status: Type.Literal('infeasible'),
    certificate: Type.Object({ multipliers: Multipliers, conflict: ConstraintSet }),
    ...otherwise,
  },
  {
    description:
      'Under these multipliers the rows sum to zero and the limits to more than zero. conflict is an ' +
      'irreducible set of constraints that cannot all hold.',
  },
);
export type InfeasibleAnswer = Static<typeof InfeasibleAnswer>;

export const ExhaustedAnswer = Type.Object(
  { status: Type.Literal('infeasible'), certificate: Type.Optional(Type.Never()), ...otherwise },
  {
    description:
      'With integers or maxNonzeros: the search found that no choice meets the constraints. There is no ' +
      'certificate, since the constraints can be met without those fields.',
  },
);
export type ExhaustedAnswer = Static<typeof ExhaustedAnswer>;

export const UnboundedAnswer = Type.Object(
  {
    status: Type.Literal('unbounded'),
    x,
    certificate: Type.Object({ direction: Numbers('A feasible ray from x.') }),
    ...otherwise,
  },
  { description: 'The objective improves for ever along the direction from the feasible point x.' },
);
export type UnboundedAnswer = Static<typeof UnboundedAnswer>;

export const NonconvexAnswer = Type.Object(
  {
    status: Type.Literal('nonconvex'),
    certificate: Type.Object({ direction: Numbers('One number for each variable.') }),
    ...otherwise,
  },
  { description: 'D curves the wrong way along the direction.' },
);
export type NonconvexAnswer = Static<typeof NonconvexAnswer>;

export const StoppedAnswer = Type.Object(
  {
    status: Type.Union([Type.Literal('time_limit'), Type.Literal('iteration_limit')]),
    x: Type.Optional(x),
    objective: Type.Optional(objective),
    ...boundField,
    violations: termResults.violations,
    ...otherwise,
  },
  { description: 'A limit was reached. x is the best feasible point so far, if there is one.' },
);
export type StoppedAnswer = Static<typeof StoppedAnswer>;

export const InaccurateAnswer = Type.Object(
  { status: Type.Literal('inaccurate'), ...Type.Partial(Type.Object(optimum)).properties, ...otherwise },
  { description: 'The best answer found, which failed the final check.' },
);
export type InaccurateAnswer = Static<typeof InaccurateAnswer>;

export const SolveAnswer = Type.Union(
  [
    OptimalAnswer,
    InfeasibleAnswer,
    ExhaustedAnswer,
    UnboundedAnswer,
    NonconvexAnswer,
    StoppedAnswer,
    InaccurateAnswer,
  ],
  { description: 'The outcome, told apart by status.' },
);
export type SolveAnswer = Static<typeof SolveAnswer>;
