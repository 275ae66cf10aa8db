// What /docs says in words, in Markdown.
import type { OperationName } from '../workers/operations.js';

export const INTRODUCTION = `Solves convex quadratic programs, and checks each answer before giving it.

**minimise** ½ xᵀDx + cᵀx + constant

**subject to** b ≤ A x ≤ bUpper, &ensp; Aeq x = beq, &ensp; lower ≤ x ≤ upper

Send only the fields that your problem has. **b is the lower limit** of A x, variables are free unless you
bound them, and indices start at 0. A body may be JSON, or a model file in LP, MPS or QPS format.

To run an example, open a route, then press *Try it out* and *Execute*. The [playground](./) draws its answers.`;

export const GUIDES: Record<OperationName, string> = {
  solve: `Minimises ½ xᵀDx + cᵀx subject to b ≤ A x ≤ bUpper, Aeq x = beq and lower ≤ x ≤ upper. A well-formed
problem gets HTTP 200, so read the answer's \`status\`:

- \`optimal\` comes with \`x\`, \`objective\`, \`activeSet\` (the constraints that are tight) and \`multipliers\`.
- \`infeasible\` names constraints that cannot all hold, \`unbounded\` gives a ray, and \`nonconvex\` a direction
  in which D curves the wrong way.
- \`time_limit\`, \`iteration_limit\` and \`inaccurate\` give the best point found, if there is one.

A multiplier is a shadow price: the rate at which the optimal objective changes as that constraint's limit
rises. When minimising it is at least 0 at a lower limit, at most 0 at an upper one, and 0 where the constraint
is slack. Together they prove the optimum: D x + c = Aᵀ rows + Aeqᵀ equalities + bounds.

The parameters below may also go in the body's \`options\`, or for \`sense\` and the like in the body itself.`,

  solveBatch: `Solves one problem many times. Each of \`cases\` replaces some of its fields, and \`results\` has a
\`/solve\` answer for each, in order. Neighbouring cases that keep D and A share their factorisation, so put
similar cases together. With a model file, give \`cases\` as a parameter.`,

  solvePath: `Solves a problem for every value of a parameter t, as for an efficient frontier or a lasso path. At
t, each vector named in \`direction\` is its value in the problem plus t times its direction, and t runs over
\`range\`.

The solution is linear in t between the answer's \`breakpoints\`, so they give all of it exactly. \`gaps\` lists the
parts of the range that have no optimum. With a model file, give \`direction\` and \`range\` as parameters.`,

  checkNondegeneracy: `Decides whether D is positive definite, and whether the tight constraints are linearly
independent at every feasible point. Where both hold, an optimum and its multipliers are unique. Where one
fails, the answer has a witness: a flat direction, or a point with its dependent constraints.

\`/solve\` needs neither condition. The second is NP-hard to decide, so a large problem may be \`undetermined\`.`,
};
