// Radii carried through many pivots grow exponentially, though the true errors do not. Residuals measure them.
import type { Deadline } from '../../deadline.js';
import { f64 } from '../../linalg/arena.js';
import { multiply } from '../../linalg/products.js';
import { EPSILON } from '../tolerances.js';
import type { IntervalDictionary } from './interval-dictionary.js';

/** Outweighs any underflow in a residual. */
const MIN_RESIDUAL = 1e-120;
/** Covers the rounding in these bounds, and a geometric series whose ratio is at most 1/4. */
const SAFETY = 2;

/**
 * Bounds on the errors in the table's entries, in the arena, or nothing if the basis may be singular.
 *
 * Column c claims a direction that moves nonbasic c by 1 and the basic values by T_c. Multiplied out against
 * the data it misses by residuals R_N and R_B, so the true table is T + E with E_c = R_B − (T + E) R_N.
 */
export function residualRadii(table: IntervalDictionary, deadline: Deadline): Float64Array | undefined {
  const { height, basic, nonbasic } = table;
  const { m, n } = table.set;
  const radii = f64(height * n);
  const residualsOf = residualMeter(table);
  const [drifts, carried] = [f64(n), f64(height)];
  const [totals, worst] = [new Float64Array(n), new Float64Array(m)];
  for (let c = 0; c < n; c++) {
    deadline.check();
    const residuals = residualsOf(c);
    for (let j = 0; j < n; j++) totals[c] += drifts[j] = residuals[nonbasic[j]];
    if (!(totals[c] <= 1 / 4)) return undefined;
    table.massesOf(drifts, carried);
    for (let r = 0; r < m; r++) {
      radii[c * height + r] = residuals[basic[r]] + carried[r];
      worst[r] = Math.max(worst[r], radii[c * height + r]);
    }
  }
  for (let c = 0; c < n; c++) {
    for (let r = 0; r < m; r++)
      radii[c * height + r] = SAFETY * (radii[c * height + r] + worst[r] * totals[c]);
  }
  return radii;
}

/** For a column, a bound on how far each constraint's true movement is from the one that the column claims. */
function residualMeter({
  set,
  height,
  basic,
  nonbasic,
  mids,
}: IntervalDictionary): (c: number) => Float64Array {
  const { m, n, A, scales } = set;
  const [claimed, residuals] = [f64(m + n), f64(m + n)];
  const [x, values, sizes] = [f64(n), f64(m), f64(m)];
  return (c) => {
    claimed.fill(0)[nonbasic[c]] = 1;
    for (let r = 0; r < m; r++) claimed[basic[r]] = mids[c * height + r];
    for (let j = 0; j < n; j++) x[j] = claimed[m + j] / scales[m + j];
    multiply(values, A, x, sizes);
    for (let i = 0; i < m; i++) {
      const rounding = (A.starts[i + 1] - A.starts[i] + 4) * EPSILON * sizes[i] * scales[i];
      residuals[i] = Math.abs(values[i] * scales[i] - claimed[i]) + rounding + MIN_RESIDUAL;
    }
    return residuals;
  };
}
