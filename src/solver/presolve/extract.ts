// From a draft to the smaller problem that the solver is given.
import { f64, type F64, i32, type I32, part } from '../../linalg/arena.js';
import { type SparseMatrix, sparseMatrix } from '../../linalg/matrix.js';
import { multiplySymmetric } from '../../linalg/products.js';
import { dot } from '../../linalg/vector.js';
import type { Problem } from '../../model/problem.js';
import { type Draft, NONE, type SparseProblem } from './draft.js';
import { sumOrZero } from './tolerances.js';

/** Arrays large enough for the smaller problem. They are taken before the draft's, which can then be freed. */
export interface Room {
  readonly A: SparseMatrix;
  readonly c: F64;
  readonly low: F64;
  readonly high: F64;
  /** D's diagonal entry where substitution has changed it, and otherwise 0. */
  readonly newDiagonal: F64;
  /** The caller's number for each constraint that is left, and the reverse. */
  readonly origins: I32;
  readonly places: I32;
}

export const roomFor = ({ m, n, A }: SparseProblem): Room => ({
  A: sparseMatrix(m, n, A.starts[m]),
  c: f64(n),
  low: f64(m + n),
  high: f64(m + n),
  newDiagonal: f64(n),
  origins: i32(m + n),
  places: i32(m + n),
});

/** The rows, columns and entries that are left. */
export function sizeLeft({ m, n, isGone, counts }: Draft): number {
  let size = 0;
  for (let k = 0; k < m + n; k++) if (!isGone[k]) size += k < m ? 1 + counts[k] : 1;
  return size;
}

type Extracted = Omit<Problem, 'D' | 'inequalities' | 'sense'>;

/** Fills the room. */
export function extract(draft: Draft, room: Room): Extracted {
  const { origins, places } = room;
  let m = 0;
  let count = 0;
  for (let k = 0; k < places.length; k++) {
    places[k] = draft.isGone[k] ? NONE : count;
    if (draft.isGone[k]) continue;
    if (k < draft.m) m++;
    room.low[count] = draft.low[k];
    room.high[count] = draft.high[k];
    origins[count++] = k;
  }
  const n = count - m;
  const columns = i32(n);
  for (let j = 0; j < n; j++) columns[j] = origins[m + j] - draft.m;
  const pull = f64(draft.n);
  multiplySymmetric(pull, draft.problem.D, draft.fixed);
  for (let j = 0; j < n; j++) {
    const own = columns[j];
    room.c[j] = sumOrZero(draft.c[own], pull[own]);
    if (draft.addedCurvature[own] > 0) room.newDiagonal[j] = draft.curvatureOf(own);
  }
  return {
    n,
    m,
    c: part(room.c, 0, n),
    constant: draft.constant + dot(pull, draft.fixed) / 2,
    A: fillA(room.A, draft, columns, places, part(origins, 0, m)),
    low: part(room.low, 0, count),
    high: part(room.high, 0, count),
  };
}

/** Column by column, which leaves each row in order. */
function fillA(A: SparseMatrix, draft: Draft, columns: I32, places: I32, rows: I32): SparseMatrix {
  const { values, rowOf, nextInColumn, counts } = draft;
  const next = i32(rows.length);
  for (let i = 0; i < rows.length; i++) A.starts[i + 1] = (next[i] = A.starts[i]) + counts[rows[i]];
  for (let j = 0; j < columns.length; j++) {
    for (let p = draft.firstInColumn[columns[j]]; p !== NONE; p = nextInColumn[p]) {
      if (values[p] === 0) continue;
      const q = next[places[rowOf[p]]]++;
      A.indices[q] = j;
      A.values[q] = values[p];
    }
  }
  const entries = A.starts[rows.length];
  return {
    kind: 'sparse',
    rows: rows.length,
    cols: columns.length,
    starts: part(A.starts, 0, rows.length + 1),
    indices: part(A.indices, 0, entries),
    values: part(A.values, 0, entries),
  };
}

/** What is left of D. It needs no draft, so it is made once that is freed, at its true size. */
export function extractD(original: SparseProblem, { m, n }: Extracted, room: Room): SparseMatrix {
  const { starts, indices, values } = original.D;
  const { origins, places, newDiagonal } = room;
  let entries = 0;
  for (let j = 0; j < n; j++) {
    const own = origins[m + j] - original.m;
    if (newDiagonal[j] > 0) entries++;
    else
      for (let p = starts[own]; p < starts[own + 1]; p++)
        if (places[original.m + indices[p]] !== NONE) entries++;
  }
  const D = sparseMatrix(n, n, entries);
  for (let j = 0, q = 0; j < n; j++) {
    const own = origins[m + j] - original.m;
    if (newDiagonal[j] > 0) {
      D.indices[q] = j;
      D.values[q++] = newDiagonal[j];
    } else {
      for (let p = starts[own]; p < starts[own + 1]; p++) {
        const place = places[original.m + indices[p]];
        if (place === NONE) continue;
        D.indices[q] = place - m;
        D.values[q++] = values[p];
      }
    }
    D.starts[j + 1] = q;
  }
  return D;
}
