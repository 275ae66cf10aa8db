// Block pivoting (the primal–dual active-set method): solve system (2), then at once hold every violated
// constraint and drop every negative multiplier. From a good guess it needs a round or two, but it can cycle.
import { i8 } from '../../linalg/arena.js';
import { clearFree, copySides, decodeIndex } from '../../linalg/box.js';
import { HIGH, INACTIVE, LOW, type WorkingSet } from '../../model/problem.js';
import type { Arrival } from '../active-set/finish.js';
import type { Iterate } from '../active-set/iterate.js';
import type { Budget } from '../context.js';
import type { Face } from '../faces/face.js';

/** Rounds allowed without a new low in the number of faults. */
const PIVOTING_STALL_LIMIT = 3;

/** Moves `face` on from `guess`. Where it ends at a feasible point, that is nearly always close to optimal. */
export function pivot(at: Iterate, face: Face, guess: WorkingSet, budget: Budget): Arrival {
  const next = i8(guess.length);
  let fewest = Infinity;
  let idle = 0;
  for (let sides = guess; ; sides = next) {
    face.reset(sides);
    clearFree(at.u, face.sides);
    at.solveOn(face);
    at.moveBoth(1);
    const faults = pivotFaults(at, face.sides, next, at.negligible());
    if (faults === 0) return 'optimal';
    idle = faults < fewest ? 0 : idle + 1;
    fewest = Math.min(fewest, faults);
    if ((faults === 1 || idle > 0) && at.listViolated(face.sides) === 0) return 'feasible';
    if (idle > PIVOTING_STALL_LIMIT) return 'lost';
    budget.spend();
  }
}

/**
 * Makes `next` the face that holds every constraint violated by over `margin`, and none whose multiplier is
 * negative. Returns the number of changes.
 */
export function pivotFaults(at: Iterate, sides: WorkingSet, next: WorkingSet, margin: number): number {
  const { found } = at;
  copySides(next, sides);
  const violated = at.listViolated(sides, margin);
  for (let i = 0; i < violated; i++) next[decodeIndex(found[i])] = found[i] < 0 ? HIGH : LOW;
  const negative = at.listNegative(sides);
  for (let i = 0; i < negative; i++) next[found[i]] = INACTIVE;
  return violated + negative;
}
