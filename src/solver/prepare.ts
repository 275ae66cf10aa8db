// What is learnt from D and A once, and then serves every problem that has them.
import type { Method } from '../../schemas/solve.js';
import type { Deadline } from '../deadline.js';
import { hasPositiveDiagonal } from '../linalg/products.js';
import type { Problem } from '../model/problem.js';
import { type Convexity, judgeConvexity } from './convexity.js';
import type { DefiniteFace } from './faces/definite-face.js';
import { attemptsFor, DEFINITE, isDense, type Shape, shapeOf, type System } from './strategy.js';
import { Workspace } from './workspace.js';

export class Prepared {
  constructor(
    private readonly problem: Problem,
    readonly convexity: Convexity,
    readonly shape: Shape,
    /** The scaling, ordering and factor of the first attempt. Later attempts are rare, and make their own. */
    private readonly kept: Workspace | undefined,
  ) {}

  serves({ D, A }: Problem): boolean {
    return D === this.problem.D && A === this.problem.A;
  }

  workspaceFor(system: System, problem: Problem, deadline: Deadline): Workspace {
    const { kept } = this;
    return kept?.system === system ? kept.load(problem, deadline) : new Workspace(system, problem, deadline);
  }
}

/** The result lasts as long as the present arena scope. */
export function prepare(problem: Problem, method: Method, deadline: Deadline): Prepared {
  const dense = isDense(problem);
  const definite = dense && hasPositiveDiagonal(problem.D) ? tryDefinite(problem, deadline) : undefined;
  const convexity: Convexity = definite ? { kind: 'convex' } : judgeConvexity(problem.D, deadline);
  const shape = shapeOf(problem, dense, definite ? 'definite' : convexity.kind);
  if (convexity.kind === 'nonconvex') return new Prepared(problem, convexity, shape, undefined);
  const { system } = attemptsFor(shape, method, problem)[0];
  const kept = system === DEFINITE ? definite : new Workspace(system, problem, deadline);
  return new Prepared(problem, convexity, shape, kept);
}

/** Factorises D, which also proves it convex. Nothing unless it is safely definite. */
function tryDefinite(problem: Problem, deadline: Deadline): Workspace | undefined {
  const workspace = new Workspace(DEFINITE, problem, deadline);
  return (workspace.face as DefiniteFace).factorise() ? workspace : undefined;
}
