// Which faces a path is walked on, and in what order. Each is tried until one carries it to its end.
import type { Deadline } from '../deadline.js';
import { toDense } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { DefiniteFace } from '../solver/faces/definite.js';
import type { Face } from '../solver/faces/face.js';
import { NullSpaceFace } from '../solver/faces/null-space.js';
import type { FaceType } from '../solver/routes/primal.js';
import { equilibrate, evenDiagonal, type Scaled } from '../solver/scaling.js';
import type { Job } from './job.js';

/** A face, and the units in which it works. */
export interface Ground {
  scaled: Scaled;
  face: Face;
}

type MakeGround = (problem: Problem, deadline: Deadline) => Ground;

const definite: MakeGround = (problem, deadline) => {
  const scaled = evenDiagonal(problem);
  const { D, A } = scaled.problem;
  return { scaled, face: new DefiniteFace(scaled.problem, toDense(D), toDense(A), deadline) };
};

const equilibrated =
  (Type: FaceType): MakeGround =>
  (problem, deadline) => {
    const scaled = equilibrate(problem);
    return { scaled, face: new Type(scaled.problem, deadline) };
  };

export function chooseGrounds({ analysis }: Job): MakeGround[] {
  return analysis.definite ? [definite, equilibrated(NullSpaceFace)] : [equilibrated(NullSpaceFace)];
}
