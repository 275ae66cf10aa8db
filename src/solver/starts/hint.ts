// A hint in a workspace's terms.
import { f64, type F64, i8 } from '../../linalg/arena.js';
import { holdClosed } from '../../linalg/box.js';
import { fillZero } from '../../linalg/vector.js';
import { type Hint, INACTIVE, type WorkingSet } from '../../model/problem.js';
import type { Scaled } from '../scaling/scaling.js';
import type { Workspace } from '../workspace.js';

/**
 * The hint's active set or, failing that, the constraints that its point touches or violates. A face that
 * refuses dependent rows might refuse the very ones that carry the multipliers, so it is given those alone.
 */
export function hintedFace({ x, u, sides }: Hint, { scaled, at, system }: Workspace): WorkingSet {
  const face = i8(at.values.length);
  if (sides) face.set(sides);
  else if (x) {
    at.place(scaled.fromCaller(x));
    at.markTight(face);
  }
  if (u && system.face !== 'sparse') for (let k = 0; k < u.length; k++) if (u[k] === 0) face[k] = INACTIVE;
  holdClosed(face, at.problem, face);
  fillZero(at.values);
  fillZero(at.u);
  return face;
}

export const hintedPair = ({ x, u }: Hint, scaled: Scaled): { x: F64; u: F64 } => ({
  x: x ? scaled.fromCaller(x) : f64(scaled.problem.n),
  u: u ? scaled.multipliersFromCaller(u) : f64(scaled.problem.low.length),
});
