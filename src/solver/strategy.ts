// Which routes a problem is given, and in what order. Each is tried until one makes a claim.
import type { Method } from '../../schemas/solve.js';
import type { Deadline } from '../deadline.js';
import { countNonzeros } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { type Convexity, judgeConvexity } from './convexity.js';
import { conjugateGradientsOver } from './faces/conjugate-gradient.js';
import type { FaceType } from './faces/face.js';
import { NullSpaceFace } from './faces/null-space.js';
import { SparseFace } from './faces/sparse.js';
import { IndependentSparseFace } from './faces/sparse-independent.js';
import type { SolveResult } from './claims/claims.js';
import type { SolveContext } from './context.js';
import { DefiniteRoute } from './attempts/definite.js';
import { solveFromInterior, solveFromNearestPlan } from './attempts/interior.js';
import { solveFromPlan } from './attempts/phase-one.js';

export type Route = (context: SolveContext) => SolveResult | undefined;

/** Dense algebra wins whatever the pattern while D and A together have no more entries than this… */
const SMALL_ENTRIES = 40_000;
/** …or, at any size, when this share of them is nonzero. */
const DENSE_SHARE = 0.1;

/** Up to this many variables and rows together, the walk needs no better start than phase one. */
const SHORT_WALK = 150;
/** The central path can lose its way where rounded data curves down. Up to this size the dense walk goes first. */
const ROUNDED_WALK = 1000;
/** Up to this many variables, a dense face is worth its n² numbers as a last resort. */
const DENSE_RESORT = 2500;

/** What is known of a problem from D and A alone. */
export interface Analysis {
  convexity: Convexity;
  definite: DefiniteRoute | undefined;
  /** The faces that suit the matrices, best first. */
  faces: FaceType[];
  /** Whether the walk from phase one is tried before the interior start. */
  walksFirst: boolean;
}

function isDense({ n, m, D, A }: Problem): boolean {
  const entries = n * (n + m);
  return entries <= SMALL_ENTRIES || countNonzeros(D) + countNonzeros(A) >= DENSE_SHARE * entries;
}

const facesForSparse = ({ n }: Problem): FaceType[] =>
  n <= DENSE_RESORT ? [NullSpaceFace, SparseFace] : [SparseFace];

export function analyse(problem: Problem, deadline: Deadline): Analysis {
  const dense = isDense(problem);
  const definite = dense ? DefiniteRoute.prepare(problem, deadline) : undefined;
  const convexity: Convexity = definite ? { kind: 'convex' } : judgeConvexity(problem.D, deadline);
  const longest = convexity.kind === 'rounded' && dense ? ROUNDED_WALK : SHORT_WALK;
  return {
    definite,
    convexity,
    faces: dense ? [NullSpaceFace] : facesForSparse(problem),
    walksFirst: problem.n + problem.m <= longest,
  };
}

/** A long walk may take all the time there is, so the interior start has both its tries in the first round. */
const INTERIOR = [false, true].map(
  (inOtherUnits): Route =>
    (context) =>
      context.isRetry ? undefined : solveFromInterior(context, inOtherUnits),
);

export function chooseRoutes(method: Method, { definite, faces, walksFirst }: Analysis): Route[] {
  const byMethod = (Type: FaceType): FaceType =>
    method === 'faces-cg' ? conjugateGradientsOver(Type) : Type;
  const walks = faces.map((Suited): Route => {
    const Type = Suited === SparseFace ? IndependentSparseFace : Suited;
    return (context) => solveFromPlan(context, byMethod(Type), Type);
  });
  if (method !== 'auto' && faces[0] !== SparseFace) return walks;
  if (method !== 'auto')
    return [(context) => solveFromNearestPlan(context, byMethod(IndependentSparseFace)), ...walks];
  const general = walksFirst ? [...walks, ...INTERIOR] : [...INTERIOR, ...walks];
  return definite ? [(context) => definite.solve(context), ...general] : general;
}
