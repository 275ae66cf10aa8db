// Rows that are independent on the unbounded variables alone are independent of every bound as well, and
// those variables can give them any values, so the set is not empty either.
import { room, scoped } from '../../linalg/arena.js';
import { findNonPositive } from '../../linalg/definiteness.js';
import { eachInRow, type SparseMatrix, sparseMatrix, transpose } from '../../linalg/matrix.js';
import type { Deadline } from '../../deadline.js';
import { attempt, type Settings, shareOf } from '../effort.js';
import { hasLimit, type Polyhedron } from '../polyhedron.js';
import { EPSILON } from '../tolerances.js';

const BYTES_AN_ENTRY = 48;

export function hasIndependentRows(set: Polyhedron, { tolerance, deadline }: Settings): boolean {
  const { m, n } = set;
  const free = Uint8Array.from({ length: n }, (_, j) => Number(!hasLimit(set, m + j)));
  if (free.reduce((count, flag) => count + flag, 0) < m) return false;
  const prove = (): boolean => {
    const rows = entangledRows(set.A, free);
    if (rows.length === 0) return true;
    const patience = shareOf(deadline, 1 / 2);
    const gram = set.tame && gramOf(balancedRows(set, rows, free), patience);
    // The worst that rounding can do in forming and factorising the matrix, and what a near tie would leave.
    const margin = (rows.length + 2) * (rows.length + n + 2) * (2 * EPSILON + tolerance ** 2);
    return !!gram && !findNonPositive(gram, -margin, patience);
  };
  return attempt(() => scoped(prove)) === true;
}

/** The rows left after removing, again and again, any that has a free variable to itself. */
function entangledRows(A: SparseMatrix, free: Uint8Array): number[] {
  const columns = transpose(A);
  const counts = Int32Array.from(free, (_, j) => columns.starts[j + 1] - columns.starts[j]);
  const removed = new Uint8Array(A.rows);
  const lone = [...free.keys()].filter((j) => free[j] && counts[j] === 1);
  for (const j of lone) {
    eachInRow(columns, j, (i) => {
      if (removed[i]) return;
      removed[i] = 1;
      eachInRow(A, i, (other) => --counts[other] === 1 && free[other] && lone.push(other));
    });
  }
  return [...removed.keys()].filter((i) => !removed[i]);
}

/** The given rows on the free variables, each with a largest entry of 1. */
function balancedRows({ A, m, n, scales }: Polyhedron, rows: number[], free: Uint8Array): SparseMatrix {
  const B = sparseMatrix(rows.length, n, A.starts[m]);
  let p = 0;
  rows.forEach((origin, i) => {
    let largest = 0;
    eachInRow(A, origin, (j, value) => {
      if (!free[j]) return;
      B.indices[p] = j;
      largest = Math.max(largest, Math.abs((B.values[p++] = value / scales[m + j])));
    });
    for (let q = B.starts[i]; q < p; q++) B.values[q] /= largest;
    B.starts[i + 1] = p;
  });
  return B;
}

/** B Bᵀ, unless it may not fit. */
function gramOf(B: SparseMatrix, deadline: Deadline): SparseMatrix | undefined {
  const { starts, indices, values } = transpose(B);
  let products = 0;
  for (let j = 0; j < B.cols; j++) products += (starts[j + 1] - starts[j]) ** 2;
  const entries = Math.min(products, B.rows ** 2);
  if (BYTES_AN_ENTRY * entries > room()) return undefined;
  const gram = sparseMatrix(B.rows, B.rows, entries);
  const sums = new Float64Array(B.rows);
  const seenIn = new Int32Array(B.rows).fill(-1);
  let end = 0;
  for (let i = 0; i < B.rows; i++) {
    deadline.check();
    eachInRow(B, i, (j, value) => {
      for (let q = starts[j]; q < starts[j + 1]; q++) {
        if (seenIn[indices[q]] !== i) seenIn[(gram.indices[end++] = indices[q])] = i;
        sums[indices[q]] += value * values[q];
      }
    });
    gram.indices.subarray(gram.starts[i], end).sort();
    for (let p = gram.starts[i]; p < end; p++) {
      gram.values[p] = sums[gram.indices[p]];
      sums[gram.indices[p]] = 0;
    }
    gram.starts[i + 1] = end;
  }
  return gram;
}
