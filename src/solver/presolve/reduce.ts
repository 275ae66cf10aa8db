// Which reduction applies where, and the loop that makes them until none does.
import { i32, scoped } from '../../linalg/arena.js';
import { HIGH, LOW, type Side } from '../../model/problem.js';
import { Activity, addToConflict, isClearMiss } from './activity.js';
import { removeDoubleton } from './doubleton.js';
import { type Draft, isCoupled, type SparseProblem } from './draft.js';
import { fixColumn, fixIfDominated } from './fixed.js';
import { forceRow } from './forcing.js';
import { absorbLimits } from './limits.js';
import { Propagation } from './propagation.js';
import { mergeRepeatedRows } from './repeated.js';
import { removeSingletonColumn } from './singleton-column.js';
import { CANCELLED, MIN_CANDIDATES, REDUCTION_PASSES } from './tolerances.js';

/** Whether enough rows and columns are so short, or fixed, that a draft is worth making. */
export function hasCandidates({ m, n, A, D, low, high }: SparseProblem): boolean {
  return scoped(() => {
    const { starts, indices } = A;
    const counts = i32(n);
    let candidates = 0;
    for (let p = 0, end = starts[m]; p < end; p++) counts[indices[p]]++;
    for (let i = 0; i < m; i++) if (starts[i + 1] - starts[i] <= (low[i] === high[i] ? 2 : 1)) candidates++;
    for (let j = 0; j < n; j++) {
      const isLinear = D.starts[j] === D.starts[j + 1];
      if (low[m + j] === high[m + j] || (counts[j] <= 1 && isLinear)) candidates++;
    }
    return candidates >= MIN_CANDIDATES * (m + n);
  });
}

/** Stops early at a conflict. Returns whether that is known to be irreducible. */
export function reduce(draft: Draft): boolean {
  const { m, n, waiting } = draft;
  const activity = new Activity();
  for (let j = 0; j < n; j++) waiting.add(m + j);
  for (let i = 0; i < m; i++) waiting.add(i);
  examineWaiting(draft, activity);
  if (!draft.conflict) mergeRepeatedRows(draft);
  examineWaiting(draft, activity);
  if (draft.conflict) return true;
  new Propagation(draft, activity).run();
  return false;
}

function examineWaiting(draft: Draft, activity: Activity): void {
  const { m, waiting, isGone } = draft;
  const end = REDUCTION_PASSES * draft.size;
  while (waiting.length > 0 && draft.work < end && !draft.conflict) {
    const k = waiting.take();
    if (isGone[k]) continue;
    if (k < m) examineRow(draft, k, activity);
    else examineColumn(draft, k - m, activity);
  }
}

function examineColumn(draft: Draft, j: number, activity: Activity): void {
  const k = draft.m + j;
  draft.spend(1);
  if (draft.low[k] === draft.high[k]) return fixColumn(draft, j, draft.low[k]);
  if (isCoupled(draft.problem.D, j) || fixIfDominated(draft, j)) return;
  if (draft.counts[k] === 1 && draft.curvatureOf(j) === 0) removeSingletonColumn(draft, j, activity);
}

function examineRow(draft: Draft, i: number, activity: Activity): void {
  const low = draft.low[i];
  const high = draft.high[i];
  activity.measure(draft, i);
  const { floor, ceiling, leastTerms, mostTerms } = activity;
  if (floor >= low && ceiling <= high) draft.removeRow(i);
  else if (low - ceiling >= -CANCELLED * mostTerms) meetLimit(draft, i, LOW, low - ceiling, mostTerms);
  else if (floor - high >= -CANCELLED * leastTerms) meetLimit(draft, i, HIGH, floor - high, leastTerms);
  else if (draft.counts[i] === 1) {
    const p = draft.entryFrom(draft.starts[i]);
    absorbLimits(draft, i, draft.m + draft.columnOf[p], draft.values[p]);
    draft.removeRow(i);
  } else if (draft.counts[i] === 2 && low === high) removeDoubleton(draft, i);
}

/** At best the row misses its limit by `miss`. Between rounding and a clear miss, it is for the solver to judge. */
function meetLimit(draft: Draft, i: number, side: Side, miss: number, terms: number): void {
  if (miss <= CANCELLED * terms) forceRow(draft, i, side);
  else if (isClearMiss(miss, terms, draft.tolerance)) addToConflict(draft, i, side);
}
