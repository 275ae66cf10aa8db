import type { I32 } from '../linalg/arena.js';

/** The discrete part of a problem. The solver knows nothing of it: src/integers searches over the choices. */
export interface Choices {
  /** The variables that must be whole, ascending and distinct. */
  readonly integers: I32;
  /** Infinite if there is no such limit. */
  readonly maxNonzeros: number;
}
