import { Deadline } from '../deadline.js';
import { toDense } from '../linalg/matrix.js';
import type { Problem } from '../model/problem.js';
import { Iterate } from './active-set/iterate.js';
import { ConjugateGradientFace } from './faces/conjugate-gradient.js';
import { DefiniteFace } from './faces/definite-face.js';
import type { Face, FaceType } from './faces/face.js';
import { NullSpaceFace } from './faces/null-space.js';
import { ProximalFace } from './faces/proximal.js';
import { IndependentSparseFace } from './faces/sparse-independent.js';
import { SparseFace } from './faces/sparse.js';
import { equilibrate, equilibrateConstraints, jacobiScaling, type Scaled } from './scaling/scaling.js';
import type { System } from './strategy.js';

const FACES = {
  'null-space': NullSpaceFace,
  sparse: SparseFace,
  'sparse-independent': IndependentSparseFace,
} satisfies Record<string, FaceType>;

const SCALINGS: Record<System['scaling'], (problem: Problem) => Scaled> = {
  jacobi: jacobiScaling,
  ruiz: equilibrate,
  'ruiz-other': (problem) => equilibrate(problem, true),
  constraints: equilibrateConstraints,
};

export function faceFor({ face, byConjugateGradients }: System, problem: Problem, deadline: Deadline): Face {
  if (face === 'definite' || face === 'proximal') {
    const Type = face === 'definite' ? DefiniteFace : ProximalFace;
    return new Type(problem, toDense(problem.D), toDense(problem.A), deadline);
  }
  return byConjugateGradients
    ? new ConjugateGradientFace(problem, deadline, FACES[face])
    : new FACES[face](problem, deadline);
}

/** A problem in one system's units, with that system's face and an iterate. It lives in the arena. */
export class Workspace {
  readonly scaled: Scaled;
  readonly face: Face;
  readonly at: Iterate;
  private readonly deadline: Deadline;

  constructor(
    readonly system: System,
    /** In the caller's units. */
    private loaded: Problem,
    deadline: Deadline,
  ) {
    this.deadline = new Deadline(0, 0).endWith(deadline);
    this.scaled = SCALINGS[system.scaling](loaded);
    this.face = faceFor(system, this.scaled.problem, this.deadline);
    this.at = new Iterate(this.scaled.problem);
  }

  /** Turns to a problem with the same D and A, keeping the face and its factor. */
  load(problem: Problem, deadline: Deadline): this {
    this.deadline.endWith(deadline);
    if (problem === this.loaded) return this;
    this.scaled.load((this.loaded = problem));
    this.at.readLimits();
    return this;
  }
}
