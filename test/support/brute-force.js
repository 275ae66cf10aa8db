// Solves a small convex problem with whole-number data by trying every face. The verdict is exact:
// elimination is fraction-free, and stops with an error rather than round.
import { applyRow, denseRow, objectiveAt, readModel } from './model.js';
import { times } from './random.js';

function exact(value) {
  if (!Number.isSafeInteger(value)) throw new RangeError('brute force needs small whole numbers');
  return value;
}

/** One solution of the augmented system, as `{numerators, denominator}`, or undefined if there is none. */
function solveExactly(rows) {
  const size = rows.length;
  const pivotColumns = [];
  let previous = 1;
  for (let column = 0; column < size; column++) {
    const rank = pivotColumns.length;
    const found = rows.findIndex((row, i) => i >= rank && row[column] !== 0);
    if (found < 0) continue;
    [rows[rank], rows[found]] = [rows[found], rows[rank]];
    const pivotRow = rows[rank];
    const pivot = pivotRow[column];
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[column];
      for (let j = column; j <= size; j++) {
        row[j] = (exact(pivot * row[j]) - exact(factor * pivotRow[j])) / previous;
      }
    }
    previous = pivot;
    pivotColumns.push(column);
  }
  if (rows.slice(pivotColumns.length).some((row) => row[size] !== 0)) return undefined;
  const numerators = new Array(size).fill(0);
  pivotColumns.forEach((column, i) => (numerators[column] = Math.sign(previous) * rows[i][size]));
  return { numerators, denominator: Math.abs(previous) };
}

/** Calls `visit` with each list of up to `room` sides, one from a constraint, until it returns true. */
function someFace(sides, room, visit, face = [], from = 0) {
  if (visit(face)) return true;
  for (let k = from; room > 0 && k < sides.length; k++) {
    if (sides[k].some((side) => someFace(sides, room - 1, visit, [...face, side], k + 1))) return true;
  }
  return false;
}

/** Calls `visit` with a solution x′ of system (2) on each suitable face, until it returns true. */
function someSuitable(D, c, constraints, visit) {
  const n = c.length;
  const sides = constraints.map((constraint) =>
    [...new Set([constraint.low, constraint.high])]
      .filter(Number.isFinite)
      .map((limit) => ({ row: denseRow(constraint, n), limit })),
  );
  return someFace(sides, n, (face) => {
    const solution = solveExactly([
      ...D.map((row, j) =>
        row.concat(
          face.map((side) => side.row[j]),
          -c[j],
        ),
      ),
      ...face.map(({ row, limit }) =>
        row.concat(
          face.map(() => 0),
          limit,
        ),
      ),
    ]);
    if (!solution) return false;
    const { numerators, denominator } = solution;
    const isFeasible = constraints.every((constraint) => {
      const { value } = applyRow(constraint, numerators);
      return value >= constraint.low * denominator && value <= constraint.high * denominator;
    });
    return isFeasible && visit(times(n, (j) => numerators[j] / denominator));
  });
}

/** Whether some point meets all of `constraints`, which are rows as `readModel` gives them. */
export function isFeasible(n, constraints) {
  const zeros = times(n, () => 0);
  return someSuitable(
    times(n, () => zeros),
    zeros,
    constraints,
    () => true,
  );
}

/** Whether some direction keeps every plan a plan, has Dd = 0 and improves the objective. */
function hasRay({ n, D, c, sense, constraints }) {
  const recede = (limit) => (Number.isFinite(limit) ? 0 : limit);
  return isFeasible(n, [
    ...D.map((row) => ({ ...row, low: 0, high: 0 })),
    ...constraints.map((row) => ({ ...row, low: recede(row.low), high: recede(row.high) })),
    { cols: times(n, (j) => j), values: c, low: -sense, high: -sense },
  ]);
}

/**
 * `{status}`, with `x` and `objective` where it is optimal. The best suitable face is optimal even for
 * singular D: on a minimal face of the set of optima, every solution of system (2) is a plan.
 */
export function bruteForce(request) {
  const model = readModel(request);
  const { n, sense, constraints } = model;
  if (!isFeasible(n, constraints)) return { status: 'infeasible' };
  const D = model.D.map((row) => denseRow(row, n));
  const singular = times(n, (j) => j).some((j) => !solveExactly(D.map((row, i) => [...row, +(i === j)])));
  if (singular && hasRay(model)) return { status: 'unbounded' };
  let best;
  someSuitable(D, model.c, constraints, (x) => {
    const objective = objectiveAt(model, x);
    if (!best || sense * objective < sense * best.objective) best = { x, objective };
    return false;
  });
  return { status: 'optimal', ...best, unique: !singular };
}
