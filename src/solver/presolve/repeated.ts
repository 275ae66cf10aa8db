// Rows that are multiples of one another, found by hashing.
import { f64, type F64, i32 } from '../../linalg/arena.js';
import { HIGH, LOW } from '../../model/problem.js';
import { addToConflict, isClearMiss } from './activity.js';
import { type Draft, NONE } from './draft.js';
import { absorbLimits } from './limits.js';
import { CANCELLED } from './tolerances.js';

/** Odd, with well-mixed bits: 2³² over the golden ratio. */
const MIXER = 0x9e3779b1;
/** A row's entries are hashed as shares of their largest, to this many parts. */
const HASH_PARTS = 2 ** 20;

export function mergeRepeatedRows(draft: Draft): void {
  const { m, n, counts } = draft;
  const shift = Math.clz32(m) - 1;
  const table = i32(2 ** (32 - shift)).fill(NONE);
  const hashes = i32(m);
  const scattered = f64(n);
  for (let i = 0; i < m && !draft.conflict; i++) {
    if (counts[i] < 2) continue;
    const hash = (hashes[i] = hashOf(draft, i));
    let slot = Math.imul(hash, MIXER) >>> shift;
    while (table[slot] !== NONE && hashes[table[slot]] !== hash) slot = (slot + 1) & (table.length - 1);
    const twin = table[slot];
    const ratio = twin !== NONE && counts[twin] === counts[i] ? ratioOf(draft, i, twin, scattered) : 0;
    if (ratio === 0) table[slot] = i;
    else merge(draft, i, twin, ratio);
  }
}

/** The same for any order of the entries and, but for rare rounding, for any multiple of the row. */
function hashOf(draft: Draft, i: number): number {
  const { starts, values, columnOf } = draft;
  let largest = 0;
  for (let p = starts[i]; p < starts[i + 1]; p++) largest = Math.max(largest, Math.abs(values[p]));
  const scale = HASH_PARTS / largest;
  let hash = 0;
  for (let p = starts[i]; p < starts[i + 1]; p++) {
    if (values[p] === 0) continue;
    const key = Math.imul(columnOf[p] + 1, MIXER);
    hash = (hash + Math.imul(key ^ (key >>> 15), (values[p] * scale) | 0)) | 0;
  }
  draft.spend(starts[i + 1] - starts[i]);
  return Math.abs(hash) | 0;
}

/** Row i over row `twin`, which has as many entries, or 0 if it is no multiple. `scattered` is left all 0. */
function ratioOf(draft: Draft, i: number, twin: number, scattered: F64): number {
  const { starts, values, columnOf } = draft;
  for (let p = starts[twin]; p < starts[twin + 1]; p++) scattered[columnOf[p]] += values[p];
  const first = draft.entryFrom(starts[i]);
  let ratio = values[first] / scattered[columnOf[first]];
  for (let p = first; p < starts[i + 1] && ratio !== 0; p++) {
    const miss = Math.abs(values[p] - ratio * scattered[columnOf[p]]);
    if (values[p] !== 0 && !(miss <= CANCELLED * Math.abs(values[p]))) ratio = 0;
  }
  for (let p = starts[twin]; p < starts[twin + 1]; p++) scattered[columnOf[p]] = 0;
  return ratio;
}

function merge(draft: Draft, i: number, twin: number, ratio: number): void {
  const { low, high, moved } = draft;
  const over = (ratio > 0 ? low[i] : high[i]) / ratio - high[twin];
  const under = low[twin] - (ratio > 0 ? high[i] : low[i]) / ratio;
  const miss = Math.max(over, under);
  const side = over > under ? HIGH : LOW;
  const terms = Math.abs(side === HIGH ? high[twin] : low[twin]) + moved[twin] + moved[i] / Math.abs(ratio);
  if (miss <= CANCELLED * terms) {
    absorbLimits(draft, i, twin, ratio);
    draft.removeRow(i);
  } else if (isClearMiss(miss, terms, draft.tolerance)) {
    addToConflict(draft, twin, side);
    addToConflict(draft, i, -side / ratio);
  }
}
