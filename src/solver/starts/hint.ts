import { i8 } from '../../linalg/arena.js';
import { fillZero } from '../../linalg/vector.js';
import type { Hint, WorkingSet } from '../../model/problem.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Scaled } from '../scaling/scaling.js';

/** The hint's own face or, failing that, the constraints that its point touches or violates. */
export function hintedFace(hint: Hint, scaled: Scaled, at: Iterate): WorkingSet | undefined {
  if (hint.sides || !hint.x) return hint.sides;
  const sides = i8(at.values.length);
  at.place(scaled.fromCaller(hint.x));
  at.markTight(sides);
  fillZero(at.values);
  return sides;
}
