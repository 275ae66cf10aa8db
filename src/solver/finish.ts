// Every route ends here: the walk from its plan, refinement on the last face, and the final check.
import { f64, scoped } from '../linalg/arena.js';
import { countHeld, listDiffering } from '../linalg/box.js';
import { type Side, SLACK } from '../model/problem.js';
import type { Face } from './faces/face.js';
import { type Candidate, candidateOf, claimOptimum, claimRay, type Finding, passes } from './findings.js';
import type { Iterate } from './iterate.js';
import type { Scaled } from './scaling.js';
import type { Task } from './task.js';
import { POLISHED_ABSOLUTE, POLISHED_RELATIVE } from './tolerances.js';
import { Trace } from './trace.js';
import { walk, type WalkRules } from './walk.js';

/** Refinement can show that the face was not the optimal one after all; the walk then goes on. */
const MOST_WALKS = 3;
const MOST_REFINEMENTS = 4;

/** `at.x` must be a plan of the scaled problem, on `face`. */
export function finish(
  task: Task,
  scaled: Scaled,
  at: Iterate,
  face: Face,
  mostSteps = Infinity,
): Finding | undefined {
  const rules = rulesFor(task, scaled, at, mostSteps);
  let best: Candidate | undefined;
  try {
    for (let walks = 0; walks < MOST_WALKS && !(best && passes(task, best)); walks++) {
      const end = walk(at, face, task.budget, rules);
      if (end === 'ray') {
        const finding = claimRay(task, scaled, at.x, at.s);
        if (finding) return finding;
        // A slope too faint to prove anything may be faint enough to leave in an optimum's residual.
        if (face.isLevel === false) {
          face.isLevel = true;
          continue;
        }
      }
      best = better(best, refine(task, scaled, at, face));
      if (end !== 'optimal') break;
    }
  } finally {
    if (!(best && passes(task, best))) task.offer(scaled.toCaller(at.x));
  }
  return best && claimOptimum(task, best, passes(task, best) ? isDegenerate(best, face, at.found) : null);
}

/** `auto` compares multipliers per unit of row length. The other methods keep to the paper, in the caller's units. */
function rulesFor(task: Task, scaled: Scaled, at: Iterate, mostSteps: number): WalkRules {
  const isPaper = task.method !== 'auto';
  if (task.traceRoom !== undefined) task.trace = new Trace(task.problem, scaled, task.traceRoom);
  const units = isPaper ? (scaled.units?.factors ?? f64(at.norms.length).fill(1)) : at.norms;
  const provesUnbounded = (): boolean => scoped(() => claimRay(task, scaled, at.x, at.s) !== undefined);
  return { holdAllTight: isPaper, units, observer: task.trace, provesUnbounded, mostSteps };
}

/** Solves system (2) again from its own solution, for as long as that helps. */
function refine(task: Task, scaled: Scaled, at: Iterate, face: Face): Candidate {
  let best = candidateOf(task, scaled, at, face.sides);
  for (let round = 0; round < MOST_REFINEMENTS && !isPolished(best); round++) {
    if (at.solveOn(face, best.measure.error > POLISHED_RELATIVE) === 'ray') break;
    at.moveBoth(1);
    best = better(best, candidateOf(task, scaled, at, face.sides));
  }
  return best;
}

function absolute({ measure: { residuals } }: Candidate): number {
  return Math.max(residuals.primal, residuals.dual, residuals.gap);
}

function isPolished(candidate: Candidate): boolean {
  return candidate.measure.error <= POLISHED_RELATIVE && absolute(candidate) <= POLISHED_ABSOLUTE;
}

/** By relative residual, until both are down to rounding; then by absolute. */
function better(old: Candidate | undefined, fresh: Candidate): Candidate {
  if (!old || Number.isNaN(old.measure.error)) return fresh;
  const areRounded = Math.max(old.measure.error, fresh.measure.error) <= POLISHED_RELATIVE;
  return (areRounded ? absolute(fresh) < absolute(old) : fresh.measure.error < old.measure.error)
    ? fresh
    : old;
}

/** Whether the tight rows are dependent. This adds them to the face. */
function isDegenerate({ x, sides }: Candidate, face: Face, list: Int32Array): boolean {
  if (countHeld(sides) > x.length) return true;
  for (let i = 0, count = listDiffering(list, sides, face.sides); i < count; i++) {
    const k = list[i];
    if (sides[k] !== SLACK && face.sides[k] === SLACK && !face.add(k, sides[k] as Side)) return true;
  }
  return !face.isIndependent();
}
