import type { F64 } from '../linalg/arena.js';
import { type Prepared, type SolveSettings, type StartName } from '../solver/index.js';
import type { Family } from './family.js';

/** An optimum at one t, in the caller's units. */
export interface KnownOptimum {
  t: number;
  x: F64;
  u: F64;
}

/** One path: what is asked, and what its solves and its walk share. */
export interface PathContext extends SolveSettings {
  /** In the caller's units. */
  readonly family: Family;
  readonly prepared: Prepared;
  start: StartName;
}
