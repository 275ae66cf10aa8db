// Block pivoting (the primal–dual active-set method): solve system (2), then at once hold every violated
// constraint and drop every negative multiplier. From a good guess it needs a round or two, but it can cycle.
import { i8 } from '../../linalg/arena.js';
import { HIGH, isEquality, LOW, type Sides, SLACK } from '../../model/problem.js';
import type { Budget } from '../budget.js';
import type { Face } from '../faces/face.js';
import type { Iterate } from '../iterate.js';

/** Rounds allowed without a new low in the number of faults. */
const PATIENCE = 3;

/** Moves `face` on from `guess`. True if it ends with `at.x` a plan on it, which is nearly always the optimum. */
export function pivot(at: Iterate, face: Face, guess: Sides, budget: Budget): boolean {
  const next = i8(guess.length);
  let fewest = Infinity;
  let idle = 0;
  for (let sides = guess; ; sides = next) {
    face.reset(sides);
    for (let k = 0; k < next.length; k++) if (face.sides[k] === SLACK) at.u[k] = 0;
    at.solveOn(face);
    at.moveBoth(1);
    const violated = holdViolated(at, face.sides, next);
    const faults = violated + dropNegative(at, face.sides, next);
    idle = faults < fewest ? 0 : idle + 1;
    fewest = Math.min(fewest, faults);
    if (violated === 0 && (faults <= 1 || idle > 0)) return true;
    if (idle > PATIENCE) return false;
    budget.spend();
  }
}

function holdViolated(at: Iterate, sides: Sides, next: Sides): number {
  const noise = at.negligible();
  let count = 0;
  for (let k = 0; k < sides.length; k++) {
    next[k] = sides[k];
    if (sides[k] !== SLACK) continue;
    const shortfall = at.shortfall(k);
    if (Math.abs(shortfall) <= noise * at.norms[k]) continue;
    next[k] = shortfall > 0 ? LOW : HIGH;
    count++;
  }
  return count;
}

function dropNegative(at: Iterate, sides: Sides, next: Sides): number {
  let count = 0;
  for (let k = 0; k < sides.length; k++) {
    if (sides[k] * at.u[k] * at.norms[k] >= -at.noise || isEquality(at.problem, k)) continue;
    next[k] = SLACK;
    count++;
  }
  return count;
}
