import { INACTIVE, type Side } from '../../model/problem.js';
import type { Workspace } from '../workspace.js';
import type { Optimum } from './result.js';

/** Whether the constraints that are tight at the optimum are dependent. The face is moved to them, if it must be. */
export function isDegenerate({ x, sides }: Optimum, { face }: Workspace): boolean {
  let tight = 0;
  for (let k = 0; k < sides.length; k++) if (sides[k] !== INACTIVE) tight++;
  if (tight > x.length) return true;
  for (let k = 0; k < sides.length; k++)
    if (sides[k] === INACTIVE && face.sides[k] !== INACTIVE) face.drop(k);
  for (let k = 0; k < sides.length; k++) {
    if (sides[k] !== INACTIVE && face.sides[k] === INACTIVE && !face.add(k, sides[k] as Side)) return true;
  }
  return !face.isIndependent();
}
