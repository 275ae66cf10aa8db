// The edges of a set join all its vertices, so if every vertex that pivoting reaches is simple, all are.
import { INACTIVE } from '../../model/problem.js';
import { hasLimit, type Witness } from '../polyhedron.js';
import type { Basis } from './basis.js';
import { dive } from './dives.js';
import { Frontier } from './frontier.js';
import type { Survey } from './survey.js';

/** What is known so far of one block. It outlasts a search that runs out of time. */
export interface Progress {
  visited: number;
  feasible: boolean;
  /** How many searches share the memory. */
  readonly rivals: () => number;
}

export type Proof = 'box' | 'corners' | 'independent' | 'vertices';

export type Finding =
  | { readonly kind: 'holds'; readonly proof: Proof }
  | { readonly kind: 'empty' }
  | { readonly kind: 'fails'; readonly witness: Witness };

/** Vertices in one turn of the listing or of the dives. */
const TURN = 64;
/** Dives have every other turn for this many vertices a constraint, then one turn in `LATE_DIVES`. */
const EAGER_DIVES = 32;
const LATE_DIVES = 16;

/** Yields now and then to give other blocks a turn. Returns nothing if it ended but had to guess. */
export function* searchVertices(
  survey: Survey,
  progress: Progress,
  shortcuts: boolean,
): Generator<void, Finding | undefined> {
  const { set, table } = survey;
  const start = survey.start();
  if (start === 'empty') return { kind: 'empty' };
  if (start === 'unsure') return undefined;
  progress.feasible ||= !survey.guessed;
  const nearlyDependent = survey.witnessHere();
  if (nearlyDependent) return { kind: 'fails', witness: nearlyDependent };
  const allInBasis = start.every((side, k) => side !== INACTIVE || !hasLimit(set, k));
  if (shortcuts && allInBasis && !survey.guessed) return { kind: 'holds', proof: 'independent' };

  const listing = listVertices(survey, start, progress);
  const dives = dive(survey, start);
  for (let turn = 0; ; turn++) {
    const listed = advance(listing, progress);
    if (typeof listed === 'number') {
      progress.visited = listed;
      return survey.guessed ? undefined : { kind: 'holds', proof: 'vertices' };
    }
    const eager = turn * TURN < EAGER_DIVES * table.basis.length;
    const witness = listed ?? (eager || turn % LATE_DIVES === 0 ? advance(dives, progress) : undefined);
    if (witness) return { kind: 'fails', witness };
    yield;
  }
}

function advance<Result>(walk: Generator<void, Result>, progress: Progress): Result | undefined {
  for (let count = 0; count < TURN; count++) {
    progress.visited++;
    const { done, value } = walk.next();
    if (done) return value;
  }
  return undefined;
}

/** Depth first, yielding after each vertex. Returns a witness, or how many vertices there are. */
function* listVertices(
  survey: Survey,
  start: Basis,
  { rivals }: Progress,
): Generator<void, Witness | number> {
  const frontier = new Frontier(start, rivals, survey.deadline);
  const basis = start.slice();
  let count = 0;
  for (; frontier.take(basis); count++) {
    const sight = survey.visit(basis);
    if (!Array.isArray(sight)) return sight;
    // The last to be offered is the first to be taken.
    for (const step of sight) if (!step.contested) frontier.offer(step);
    for (const step of sight) if (step.contested) frontier.offer(step);
    yield;
  }
  return count;
}
