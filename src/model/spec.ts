// What the readers hand to each operation.
import type { NondegeneracyOptions } from '../../schemas/nondegeneracy.js';
import type { Names, ProblemFields } from '../../schemas/problem.js';
import type { Warning } from '../../schemas/shapes.js';
import type { SolveOptions } from '../../schemas/solve.js';
import type { F64 } from '../linalg/arena.js';
import type { Choices } from './choices.js';
import type { CostHint, Costs } from './costs.js';
import type { Problem } from './problem.js';

/** One problem to solve. Its arrays are in the arena. */
export interface SolveSpec {
  readonly problem: Problem;
  /** The solver knows nothing of these: src/terms turns a problem that has them into one that has not. */
  readonly costs?: Costs;
  readonly choices?: Choices;
  readonly hint?: CostHint;
  /** With the fields as they were sent, whose shapes the gradient takes. */
  readonly gradientOf?: { readonly weights: F64; readonly fields: ProblemFields };
  /** As the caller gave them: the solver owns the defaults. A Deadline stands for the time limit. */
  readonly options: SolveOptions;
  readonly names?: Names;
  /** The readers', to which the solver adds its own. */
  readonly warnings: Warning[];
}

/** The rates of change of a Problem's vectors. An absent limit has the rate 0. */
export type Rates = Pick<Problem, 'c' | 'low' | 'high'>;

/** `problem` is the one at t = 0. Its limits may be crossed, there or anywhere in the range. */
export interface PathSpec extends SolveSpec {
  readonly direction: Rates;
  /** With `costs`: its terms, with the rates of their targets and weights in place of those. */
  readonly costRates?: Costs;
  readonly range: readonly [from: number, to: number];
}

/** Lists the terms, each `value` × `share`, whose sums are a matrix's entries. */
export type Terms = (visit: (i: number, j: number, value: number, share: number) => void) => void;

export interface NondegeneracySpec {
  readonly problem: Problem;
  readonly costs?: Costs;
  readonly x?: Float64Array;
  readonly hasC: boolean;
  readonly options: NondegeneracyOptions;
  /** With `exact`: the caller's own numbers, for a matrix of which `problem` holds rounded sums. */
  readonly terms: { D?: Terms; A?: Terms };
  readonly names?: Names;
  readonly warnings: Warning[];
}
