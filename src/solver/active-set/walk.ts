// The walk of §5–7 in Malozemov and Chernyautsanu, extended to singular D and dependent rows.
import { type F64, i8 } from '../../linalg/arena.js';
import { normInf } from '../../linalg/vector.js';
import { type Side, type WorkingSet } from '../../model/problem.js';
import type { Budget } from '../context.js';
import type { Face } from '../faces/face.js';
import type { Iterate } from './iterate.js';
import { LeavingRule } from './leaving.js';
import type { Perturbation } from './perturbation.js';
import { type Blocker, RatioTest } from './ratio-test.js';
import { TIGHT } from '../tolerances.js';

/** Is told of each solve of system (2): first the face, then what came of it. */
export interface StepObserver {
  solving(face: WorkingSet): void;
  blocked(at: Iterate, t: number): void;
  suitable(at: Iterate, dropped: number | undefined): void;
}

export interface WalkRules {
  /** Keep I = I(x), as the paper does. Otherwise a tight constraint joins the face only once it blocks. */
  holdAllTight: boolean;
  /** What to multiply each multiplier by before comparing them. */
  units: F64;
  observer?: StepObserver;
  /** The start has just solved system (2) on this face, and found it suitable. */
  isSolved?: boolean;
  /** After this many steps the walk counts as stuck. */
  maxSteps?: number;
}

/**
 * Walks from the feasible `at.x`, which lies on `face`, and leaves both where it ends: at the optimum, at the
 * foot of the ray `at.s`, or stuck.
 */
export function walk(at: Iterate, face: Face, budget: Budget, rules: WalkRules): 'optimal' | 'ray' | 'stuck' {
  const { observer, maxSteps = Infinity } = rules;
  const ratios = new RatioTest(at);
  const leaving = new LeavingRule(at, rules.units);
  const holdTight = rules.holdAllTight ? tightHolder(at, face) : undefined;

  for (let steps = 0; steps < maxSteps && !leaving.isStuck; steps++) {
    budget.spend();
    observer?.solving(face.sides);
    if (steps === 0 && rules.isSolved) at.stay();
    const isRay = (steps > 0 || !rules.isSolved) && at.solveOn(face) === 'ray';
    ratios.collect(face.sides, isRay);
    const block = holdFirstBlock(ratios, face, leaving.perturbation);
    leaving.noteBlock(block?.k, block?.t ?? 1);

    if (block) {
      // §5: x′ is not feasible. Go towards it as far as Ω allows; the face has grown.
      if (isRay) at.move(block.t);
      else at.moveBoth(block.t);
      if (block.t > 0) holdTight?.();
      observer?.blocked(at, block.t);
      continue;
    }
    if (isRay) {
      observer?.blocked(at, 0);
      return 'ray';
    }

    // §6: the face is suitable. Stop if u′ ≥ 0 (Proposition 1), or else leave it by one constraint.
    at.moveBoth(1);
    const k = leaving.choose(face.sides);
    observer?.suitable(at, k);
    if (k === undefined) return 'optimal';
    holdTight?.();
    face.drop(k);
    at.u[k] = 0;
  }
  return 'stuck';
}

/** A constraint that depends on the face cannot change along it, so it only seemed to block: pass it over. */
function holdFirstBlock(ratios: RatioTest, face: Face, perturbation?: Perturbation): Blocker | undefined {
  let block = ratios.next(perturbation?.ratio);
  while (block && !face.add(block.k, block.side)) block = ratios.next(perturbation?.ratio);
  if (block) perturbation?.moveTo(block.k);
  return block;
}

/** The step "set I = I(x)". Only a constraint whose value has just changed can have become tight. */
function tightHolder(at: Iterate, face: Face): () => void {
  const tight = i8(face.sides.length);
  return () => {
    tight.set(face.sides);
    at.markTight(tight);
    const noise = TIGHT * Math.max(normInf(at.x), normInf(at.s));
    for (let k = 0; k < tight.length; k++) {
      if (tight[k] !== face.sides[k] && Math.abs(at.rates[k]) > noise * at.norms[k])
        face.add(k, tight[k] as Side);
    }
  };
}
