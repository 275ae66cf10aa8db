// Simplex walks to the places where a set that is too large to list is likeliest to be degenerate.
import { INACTIVE } from '../../model/problem.js';
import type { Polyhedron, Witness } from '../polyhedron.js';
import { seededRandom } from '../random.js';
import { NOISE } from '../tolerances.js';
import { type Facet, facetsOf, twinsOf } from '../twins.js';
import type { Basis, Step } from './basis.js';
import type { IntervalDictionary } from './interval-dictionary.js';
import type { Survey } from './survey.js';

/**
 * Linear objectives, as a weight for each constraint. Pressing against each facet in turn finds every
 * constraint that touches the set without cutting it, repeated ones first. Random objectives favour vertices
 * where many constraints meet, since those are optimal for more directions.
 */
function* objectivesOn(set: Polyhedron): Generator<Float64Array, never> {
  const random = seededRandom();
  const weights = new Float64Array(set.m + set.n);
  const against = ({ k, side }: Facet): Float64Array => weights.fill(0).fill(side, k, k + 1);
  const anywhere = (): Float64Array => weights.map((_, k) => (k < set.m ? 0 : random() - 1 / 2));
  for (const twin of twinsOf(set)) yield against(twin);
  for (const [turn, facet] of facetsOf(set).entries()) {
    if (turn % 8 === 0) yield anywhere();
    yield against(facet);
  }
  for (;;) yield anywhere();
}

function steepest(table: IntervalDictionary, steps: Step[], weights: Float64Array): Step | undefined {
  const slopes = new Float64Array(weights.length);
  const weighted = [...table.basic.keys()].filter((r) => weights[table.basic[r]] !== 0);
  table.nonbasic.forEach((k, c) => {
    let [slope, length] = [weights[k], 1];
    for (const r of weighted) slope += weights[table.basic[r]] * table.entry(r, c);
    for (let r = 0; r < table.basic.length; r++) length += table.mids[c * table.height + r] ** 2;
    slopes[k] = (table.heading(c) * slope) / Math.sqrt(length);
  });
  const best = steps.reduce((a, b) => (slopes[b.released] < slopes[a.released] ? b : a), steps[0]);
  return best && slopes[best.released] < -NOISE ? best : undefined;
}

function after(basis: Basis, { released, k, side }: Step): Basis {
  const next = basis.slice();
  next[released] = INACTIVE;
  next[k] = side;
  return next;
}

/** Yields after each vertex, and ends only with a witness. */
export function* dive(survey: Survey, start: Basis): Generator<void, Witness> {
  const { set, table } = survey;
  const objectives = objectivesOn(set);
  let weights = objectives.next().value;
  for (let basis = start, length = 0; ; length++) {
    const sight = survey.visit(basis);
    if (!Array.isArray(sight)) return sight;
    const step = length < set.m + set.n ? steepest(table, sight, weights) : undefined;
    const contested = sight.find((each) => each.contested);
    const aside = contested && survey.visit(after(basis, contested));
    if (aside && !Array.isArray(aside)) return aside;
    if (step) basis = after(basis, step);
    else [weights, length] = [objectives.next().value, 0];
    if (sight.length === 0) basis = start;
    yield;
  }
}
