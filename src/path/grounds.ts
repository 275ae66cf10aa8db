// Which faces a path is walked on, and in what order. Each is tried until one carries it to its end.
import type { Method } from '../../schemas/solve.js';
import type { Deadline } from '../deadline.js';
import { toDense } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { conjugateGradientsOver } from '../solver/faces/conjugate-gradient.js';
import { DefiniteFace } from '../solver/faces/definite-face.js';
import type { Face, FaceType } from '../solver/faces/face.js';
import { SparseFace } from '../solver/faces/sparse.js';
import { equilibrate, jacobiScaling, type Scaled } from '../solver/scaling/scaling.js';
import type { PathContext } from './context.js';

/** A face, and the units in which it works. */
export interface Ground {
  scaled: Scaled;
  face: Face;
  /** Whether the face itself refuses a row that depends on those it holds. */
  refuses: boolean;
}

type MakeGround = (problem: Problem, deadline: Deadline) => Ground;

const definite: MakeGround = (problem, deadline) => {
  const scaled = jacobiScaling(problem);
  const { D, A } = scaled.problem;
  const face = new DefiniteFace(scaled.problem, toDense(D), toDense(A), deadline);
  return { scaled, face, refuses: true };
};

const equilibrated =
  (Type: FaceType, method: Method, isRetry: boolean): MakeGround =>
  (problem, deadline) => {
    const scaled = equilibrate(problem, isRetry);
    const Chosen = method === 'faces-cg' ? conjugateGradientsOver(Type) : Type;
    return { scaled, face: new Chosen(scaled.problem, deadline), refuses: Type !== SparseFace };
  };

export function chooseGrounds({ analysis, method }: PathContext): MakeGround[] {
  // A path has too many steps for a dense face to be the first choice where a sparse one will do.
  const types = analysis.faces.toSorted((a, b) => Number(b === SparseFace) - Number(a === SparseFace));
  const general = types.flatMap((Type) => [
    equilibrated(Type, method, false),
    equilibrated(Type, method, true),
  ]);
  return analysis.definite && method !== 'faces-cg' ? [definite, ...general] : general;
}
