// An equality in two variables: one is written in terms of the other, which takes over its entries, cost and bounds.
import { type Draft, isCoupled, NONE } from './draft.js';
import { absorbLimits } from './limits.js';
import { DOUBLETON, type Log } from './log.js';
import type { Multipliers } from './multipliers.js';
import { solveRowFor } from './solved-row.js';
import { MAX_GROWTH, MAX_MERGED_ENTRIES, sumOrZero } from './tolerances.js';

export function removeDoubleton(draft: Draft, i: number): void {
  const { m, counts, columnOf } = draft;
  const first = draft.entryFrom(draft.starts[i]);
  const second = draft.entryFrom(first + 1);
  const firstCount = counts[m + columnOf[first]];
  const secondCount = counts[m + columnOf[second]];
  if (firstCount + secondCount > MAX_MERGED_ENTRIES) return;
  const shorter = firstCount <= secondCount ? first : second;
  const longer = first + second - shorter;
  if (maySubstitute(draft, shorter, longer)) substitute(draft, shorter, longer);
  else if (maySubstitute(draft, longer, shorter)) substitute(draft, longer, shorter);
}

function growthAfter({ values, growth, columnOf }: Draft, gone: number, kept: number): number {
  const ratio = Math.abs(values[kept] / values[gone]);
  return growth[columnOf[gone]] * Math.max(ratio, 1 / ratio);
}

/** Curvature moves only between uncoupled columns, so D gains no entries and cannot come to look convex. */
function maySubstitute(draft: Draft, gone: number, kept: number): boolean {
  const { D } = draft.problem;
  const j = draft.columnOf[gone];
  if (isCoupled(D, j) || growthAfter(draft, gone, kept) > MAX_GROWTH) return false;
  return draft.curvatureOf(j) === 0 || !isCoupled(D, draft.columnOf[kept]);
}

/** With j the column of entry `gone` and k that of `kept`, x[j] = ratio × x[k] + offset. */
function substitute(draft: Draft, gone: number, kept: number): void {
  const { m, values, c, log } = draft;
  const i = draft.rowOf[gone];
  const j = draft.columnOf[gone];
  const k = draft.columnOf[kept];
  const ratio = -values[kept] / values[gone];
  const offset = draft.low[i] / values[gone];
  draft.growth[k] = Math.max(draft.growth[k], growthAfter(draft, gone, kept));
  log.begin(DOUBLETON).put(i).put(j).put(values[gone]).put(k).put(values[kept]);
  draft.logColumn(j);
  draft.logColumn(k);
  log.end();
  solveRowFor(draft, gone, draft.low[i]);
  draft.removeRow(i);
  absorbLimits(draft, m + j, m + k, ratio, offset);

  const curvature = draft.curvatureOf(j);
  draft.constant += offset * (c[j] + (curvature * offset) / 2);
  c[k] = sumOrZero(c[k], ratio * (c[j] + curvature * offset));
  draft.addedCurvature[k] += curvature * ratio * ratio;
  for (let p = draft.firstInColumn[j], next; p !== NONE; p = next) {
    next = draft.nextInColumn[p];
    if (values[p] === 0) continue;
    draft.moveToLimits(draft.rowOf[p], values[p] * offset);
    moveEntry(draft, p, k, ratio);
  }
}

/** Adds ratio × entry p to column k, in the same row. */
function moveEntry(draft: Draft, p: number, k: number, ratio: number): void {
  const { values, rowOf, firstInColumn, nextInColumn } = draft;
  const i = rowOf[p];
  let q = firstInColumn[k];
  for (; q !== NONE && (rowOf[q] !== i || values[q] === 0); q = nextInColumn[q]) draft.work++;
  if (q === NONE) {
    values[p] *= ratio;
    draft.columnOf[p] = k;
    nextInColumn[p] = firstInColumn[k];
    firstInColumn[k] = p;
    draft.counts[draft.m + k]++;
    draft.waiting.add(i);
    return;
  }
  values[q] = sumOrZero(values[q], ratio * values[p]);
  if (values[q] === 0) draft.removeEntry(q);
  draft.removeEntry(p);
}

/** Either column's equation gives the row's multiplier. The one with larger terms can better bear the rounding. */
export function undoDoubleton(log: Log, multipliers: Multipliers): void {
  const i = log.takeIndex();
  const j = log.takeIndex();
  const entryOfGone = log.take();
  const k = log.takeIndex();
  const entryOfKept = log.take();
  const byGone = multipliers.takeReducedCost(log, j) / entryOfGone;
  const termsOfGone = multipliers.terms / Math.abs(entryOfGone);
  const byKept = multipliers.takeReducedCost(log, k) / entryOfKept;
  multipliers.u[i] = termsOfGone <= multipliers.terms / Math.abs(entryOfKept) ? byGone : byKept;
}
