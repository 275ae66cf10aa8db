// Condition (a). The matrix is judged with its diagonal scaled to 1, so the variables' units do not matter.
import type { Deadline } from '../deadline.js';
import { demandRoom, f64 } from '../linalg/arena.js';
import { findNonPositive } from '../linalg/definiteness.js';
import { type Matrix, toSparse } from '../linalg/matrix.js';
import { diagonalEntry, multiply } from '../linalg/products.js';
import type { Settings } from './effort.js';
import { add, BYTES_A_DECIMAL, multiply as times, normalised, signOf, toDecimal } from './exact/decimal.js';
import { type DecimalMatrix, rowTimes } from './exact/matrix.js';
import { Tableau } from './exact/tableau.js';
import { isTame } from './polyhedron.js';
import { EPSILON, FLAT, WIDEST_MARGIN } from './tolerances.js';

/** A direction along which D is flat or curves downwards. */
export interface Flaw {
  readonly direction: Float64Array;
  readonly flat: boolean;
}

/** A null vector is often a simple one, which rounding to so many places recovers. */
const TIDY_PLACES = [2, 6];

/** Undefined if D is positive definite. What a factorisation leaves in doubt is settled in integers. */
export function findFlaw(D: Matrix | DecimalMatrix, { tolerance, deadline }: Settings): Flaw | undefined {
  const n = D.rows;
  for (let j = 0; j < n; j++) {
    const entry = diagonalEntry(D, j);
    if (entry <= 0) return { direction: new Float64Array(n).fill(1, j, j + 1), flat: entry === 0 };
  }
  const exact = tolerance === 0;
  const margin = Math.min((n + 2) * (n + 4) * EPSILON, exact ? Infinity : WIDEST_MARGIN);
  const suspect = findNonPositive(D, -margin, deadline);
  if (!suspect && (!exact || isTame(D.values))) return undefined;
  const confirm = (direction: Float64Array | undefined): Flaw | undefined => {
    const unit = direction && withLargestOne(direction);
    if (!unit?.every(Number.isFinite)) return undefined;
    return exact ? exactFlawAlong(toSparse(D), unit, deadline) : flawAlong(D, unit);
  };
  return (
    confirm(suspect) ?? confirm(findNonPositive(D, -FLAT / 2, deadline)) ?? eliminate(toSparse(D), deadline)
  );
}

function withLargestOne(direction: Float64Array): Float64Array {
  const largest = direction.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  return direction.map((value) => value / largest);
}

function flawAlong(D: Matrix, direction: Float64Array): Flaw | undefined {
  const [d, Dd, sizes] = [f64(D.rows), f64(D.rows), f64(D.rows)];
  d.set(direction);
  multiply(Dd, D, d, sizes);
  const curvature = d.reduce((sum, value, j) => sum + value * Dd[j], 0);
  const rounding = FLAT * d.reduce((sum, value, j) => sum + Math.abs(value) * sizes[j], 0);
  const measurable = rounding > 0 && rounding < Infinity;
  return measurable && curvature <= rounding ? { direction, flat: curvature >= -rounding } : undefined;
}

function exactFlawAlong(D: DecimalMatrix, suspect: Float64Array, deadline: Deadline): Flaw | undefined {
  demandRoom(BYTES_A_DECIMAL * suspect.length);
  const tidied = TIDY_PLACES.map((places) => suspect.map((value) => Number(value.toFixed(places))));
  for (const direction of [...tidied, suspect]) {
    const d = Array.from(direction, toDecimal);
    let curvature = toDecimal(0);
    d.forEach((entry, i) => {
      deadline.check();
      if (entry.digits !== 0n) curvature = add(curvature, times(entry, rowTimes(D, i, d)));
    });
    if (signOf(curvature.digits) <= 0) return { direction, flat: curvature.digits === 0n };
  }
  return undefined;
}

/** Sylvester's test. After k pivots, column k holds the direction whose curvature is the next pivot. */
function eliminate(D: DecimalMatrix, deadline: Deadline): Flaw | undefined {
  const tableau = new Tableau(D, deadline);
  const { cells, divisors } = tableau;
  for (let k = 0; k < D.rows; k++) {
    if (cells[k][k] <= 0n) {
      const { determinant } = tableau;
      const entries = cells.map((row, i) => (i < k ? (row[k] * determinant) / divisors[i] : 0n));
      entries[k] = determinant;
      return { direction: normalised(entries), flat: cells[k][k] === 0n };
    }
    tableau.pivot(k, k);
  }
  return undefined;
}
