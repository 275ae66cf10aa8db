// Condition (b) on one block, by the cheapest means that settles it.
import type { Deadline } from '../deadline.js';
import { borrowing } from '../heap.js';
import { scoped } from '../linalg/arena.js';
import { witnessAt } from './dependency.js';
import { type Settings, shareOf, Spent } from './effort.js';
import { type FeasiblePoint, type Polyhedron, standingAt, type Witness } from './polyhedron.js';
import { isLarge, likelyPoints, nearestPoint, type Probe, MAX_CELLS } from './probes.js';
import { hasIndependentRows } from './proofs/independent-rows.js';
import { examineCut } from './proofs/one-row.js';
import { DEFAULT_TOLERANCE } from './tolerances.js';
import { ExactDictionary } from './vertices/exact-dictionary.js';
import { type Finding, type Progress, searchVertices } from './vertices/search.js';
import { Survey } from './vertices/survey.js';

/** Points of the block that are worth a look. */
export interface Leads {
  readonly given?: Float64Array;
  readonly optimum: (deadline: Deadline) => Probe;
}

/** Yields now and then to give other blocks a turn. Without `shortcuts`, it lists every vertex. */
export function* examine(
  set: Polyhedron,
  settings: Settings,
  progress: Progress,
  leads: Leads,
  shortcuts: boolean,
): Generator<void, Finding | Spent> {
  const early = shortcuts && (cheapProof(set, settings) ?? followLeads(set, settings, progress, leads));
  if (early) return early;
  settings.deadline.check();
  if (!fitsInTable(set)) return new Spent('size');
  for (const survey of surveysOf(set, settings)) {
    const finding = yield* searchVertices(survey, progress, shortcuts);
    if (finding) return finding;
  }
  throw new Error('A survey without a tolerance made a guess.');
}

const fitsInTable = ({ m, n }: Polyhedron): boolean => m * n <= MAX_CELLS;

/** One that sees near ties, if there is a tolerance, and then one that leaves no doubt. */
function* surveysOf(set: Polyhedron, settings: Settings): Generator<Survey> {
  if (settings.tolerance > 0) yield new Survey(set, settings);
  yield new Survey(set, { ...settings, tolerance: 0 });
}

/** A witness at x or, with no tolerance, an exact one at a vertex close by. */
function failureNear(
  set: Polyhedron,
  x: Float64Array,
  { tolerance, deadline }: Settings,
): Finding | undefined {
  let witness: Witness | undefined = witnessAt(set, x, tolerance || DEFAULT_TOLERANCE, deadline);
  if (witness && tolerance === 0) {
    if (!fitsInTable(set)) return undefined;
    const { sides } = witness;
    witness = borrowing(() => {
      const exact = new ExactDictionary(set, deadline);
      return exact.findVertex(sides) ? exact.witness() : undefined;
    });
  }
  return witness && { kind: 'fails', witness };
}

function cheapProof(set: Polyhedron, settings: Settings): Finding | undefined {
  const cut = examineCut(set, settings);
  for (const corner of cut?.suspects ?? []) {
    const failure = failureNear(set, corner, settings);
    if (failure) return failure;
  }
  if (cut?.proof) return cut.feasible ? { kind: 'holds', proof: cut.proof } : { kind: 'empty' };
  return hasIndependentRows(set, settings) ? { kind: 'holds', proof: 'independent' } : undefined;
}

function followLeads(
  set: Polyhedron,
  settings: Settings,
  progress: Progress,
  leads: Leads,
): Finding | undefined {
  const failure = leads.given && failureNear(set, leads.given, settings);
  if (failure || !isLarge(set)) return failure;
  const point = nearestPoint(set, shareOf(settings.deadline, fitsInTable(set) ? 1 / 4 : 1));
  // The solver's claims are good to a tolerance, which is not enough for `exact`.
  if (point === 'empty' && settings.tolerance > 0) return { kind: 'empty' };
  if (!(point instanceof Float64Array)) return undefined;
  progress.feasible ||= settings.tolerance > 0;
  for (const x of likelyPoints(set, point, leads.optimum, settings.deadline)) {
    const found = x instanceof Float64Array && failureNear(set, x, settings);
    if (found) return found;
  }
  return undefined;
}

/** Any feasible point of the block, to complete a witness from another. Undefined if it has none. */
export function findFeasiblePoint(
  set: Polyhedron,
  settings: Settings,
  { feasible }: Progress,
): FeasiblePoint | Spent | undefined {
  const { tolerance, deadline } = settings;
  const x = isLarge(set) && (tolerance > 0 || feasible) && nearestPoint(set, deadline);
  if (x instanceof Float64Array)
    return { x, sides: standingAt(set, x, tolerance || DEFAULT_TOLERANCE).sides };
  if (x === 'empty' && tolerance > 0) return undefined;
  if (!fitsInTable(set)) return new Spent('size');
  return scoped(() => {
    for (const survey of surveysOf(set, settings)) {
      const start = survey.start();
      if (start === 'empty') break;
      const point = start !== 'unsure' && survey.firstPoint();
      if (point) return point;
    }
    return undefined;
  });
}
