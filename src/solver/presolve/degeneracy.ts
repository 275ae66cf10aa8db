// Whether the constraints that are tight in the caller's problem are dependent, without factorising it.
import { i8 } from '../../linalg/arena.js';
import { INACTIVE } from '../../model/problem.js';
import type { Optimum } from '../claims/result.js';
import type { SparseProblem } from './draft.js';
import type { Pair, Reduction } from './reduction.js';

/** Chains of settled variables are followed this far against the order of the rows. */
const PASSES = 4;

function countTight(sides: number[]): number {
  let count = 0;
  for (let k = 0; k < sides.length; k++) if (sides[k] !== INACTIVE) count++;
  return count;
}

/**
 * The smaller problem's tight constraints, with one for each held column, stand for as many of the caller's, which
 * are dependent just if they are. Any more should be implied ones, and so dependent. But tightness is judged by
 * terms, which presolve changes, so that is believed only where the pattern shows it. Null if it does not.
 */
export function degeneracyOf({ sides }: Optimum, { original, held }: Reduction, found: Pair): boolean | null {
  const tight = countTight(sides);
  const expected = countTight(found.sides) + held;
  if (tight > original.n) return true;
  if (tight === expected || (tight > expected && found.degenerate)) return found.degenerate;
  return hasSpareRow(original, sides) || null;
}

/** Whether tight bounds, and tight rows with one variable left, settle every variable of another tight row. */
function hasSpareRow({ m, A }: SparseProblem, sides: number[]): boolean {
  const isSettled = i8(sides.length);
  for (let k = 0; k < sides.length; k++) isSettled[k] = Number((sides[k] === INACTIVE) === k < m);
  for (let pass = 0; pass < PASSES; pass++) {
    for (let i = 0; i < m; i++) {
      if (isSettled[i]) continue;
      let count = 0;
      let last = 0;
      for (let p = A.starts[i]; p < A.starts[i + 1] && count < 2; p++) {
        if (A.values[p] === 0 || isSettled[m + A.indices[p]]) continue;
        last = m + A.indices[p];
        count++;
      }
      if (count === 0) return true;
      if (count === 1) isSettled[i] = isSettled[last] = 1;
    }
  }
  return false;
}
