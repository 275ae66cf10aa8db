// Which routes a problem is given, and in what order. Each is tried until one makes a claim.
import type { Method } from '../../../schemas/solve.js';
import type { Deadline } from '../../deadline.js';
import { countNonzeros } from '../../linalg/matrix.js';
import type { Problem } from '../../model/problem.js';
import { type Convexity, judgeConvexity } from '../convexity.js';
import { NullSpaceFace } from '../faces/null-space.js';
import type { Finding } from '../findings.js';
import type { Task } from '../task.js';
import { DefiniteRoute } from './definite.js';
import { solveFromPlan } from './primal.js';

export type Route = (task: Task) => Finding | undefined;

/** Dense algebra wins whatever the pattern while D and A together have no more entries than this… */
const SMALL_ENTRIES = 40_000;
/** …or, at any size, when this share of them is nonzero. */
const DENSE_SHARE = 0.1;

/** What is known of a problem from D and A alone. */
export interface Analysis {
  convexity: Convexity;
  definite: DefiniteRoute | undefined;
}

function isDense({ n, m, D, A }: Problem): boolean {
  const entries = n * (n + m);
  return entries <= SMALL_ENTRIES || countNonzeros(D) + countNonzeros(A) >= DENSE_SHARE * entries;
}

export function analyse(problem: Problem, deadline: Deadline): Analysis {
  const definite = isDense(problem) ? DefiniteRoute.prepare(problem, deadline) : undefined;
  return { definite, convexity: definite ? { kind: 'convex' } : judgeConvexity(problem.D, deadline) };
}

const denseWalk: Route = (task) => solveFromPlan(task, NullSpaceFace);

export function chooseRoutes(method: Method, { definite }: Analysis): Route[] {
  if (method === 'auto' && definite) return [(task) => definite.solve(task), denseWalk];
  return [denseWalk];
}
