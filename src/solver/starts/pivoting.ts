// Blocker pivoting (the primal–dual active-set method): solve system (2), then at once hold every violated
// constraint and drop every negative multiplier. From a good guess it needs a round or two, but it can cycle.
import { i8 } from '../../linalg/arena.js';
import { clearFree, decodeIndex } from '../../linalg/box.js';
import { HIGH, LOW, type WorkingSet, INACTIVE } from '../../model/problem.js';
import type { Budget } from '../budget.js';
import type { Face } from '../faces/face.js';
import type { Iterate } from '../active-set/iterate.js';

/** Rounds allowed without a new low in the number of faults. */
const PIVOTING_STALL_LIMIT = 3;

/** Moves `face` on from `guess`. True if it ends with `at.x` a plan on it, which is nearly always the optimum. */
export function pivot(at: Iterate, face: Face, guess: WorkingSet, budget: Budget): boolean {
  const next = i8(guess.length);
  let fewest = Infinity;
  let idle = 0;
  for (let sides = guess; ; sides = next) {
    face.reset(sides);
    clearFree(at.u, face.sides);
    at.solveOn(face);
    at.moveBoth(1);
    const negative = at.listNegative(face.sides);
    const violated = at.listViolated(face.sides);
    const faults = violated + negative;
    idle = faults < fewest ? 0 : idle + 1;
    fewest = Math.min(fewest, faults);
    if (violated === 0 && (faults <= 1 || idle > 0)) return true;
    if (idle > PIVOTING_STALL_LIMIT) return false;
    budget.spend();
    mend(at, face.sides, next);
  }
}

/** The face that holds every violated constraint, and none whose multiplier is negative. */
function mend(at: Iterate, sides: WorkingSet, next: WorkingSet): void {
  const { found } = at;
  next.set(sides);
  for (let i = at.listViolated(sides) - 1; i >= 0; i--)
    next[decodeIndex(found[i])] = found[i] < 0 ? HIGH : LOW;
  for (let i = at.listNegative(sides) - 1; i >= 0; i--) next[found[i]] = INACTIVE;
}
