// Solves a small convex problem by trying every face. The verdict is exact, for the doubles as they are:
// elimination is fraction-free, on whole numbers that are doubles while they fit and BigInt once they do not.
import { denseRow, readModel } from './model.js';
import { times } from './random.js';

class Overflow extends Error {}

function exact(value) {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) throw new Overflow();
  return value;
}

/** The power of two that makes a double whole. */
function bitsAfterPoint(value) {
  let bits = 0;
  while (Number.isFinite(value) && !Number.isInteger(value * 2 ** bits)) bits++;
  return bits;
}

/** The values times the power of two that makes them all whole, as `Type`. Infinite ones stay as they are. */
function whole(values, Type) {
  const bits = Math.max(0, ...values.map(bitsAfterPoint));
  return [values.map((value) => (Number.isFinite(value) ? exact(Type(value * 2 ** bits)) : value)), bits];
}

function inEitherType(work) {
  try {
    return work(Number);
  } catch (error) {
    if (!(error instanceof Overflow)) throw error;
    return work(BigInt);
  }
}

const dot = (u, v, zero) => u.reduce((sum, value, j) => exact(sum + exact(value * v[j])), zero);
const isFinite = (limit) => limit !== Infinity && limit !== -Infinity;
/** To about 30 digits before its rounding. */
const quotient = (a, b) => Number((BigInt(a) << 400n) / BigInt(b)) / 2 ** 400;

/** One solution of the augmented system, as `{numerators, denominator}`, or undefined if there is none. */
function solveExactly(rows, Type) {
  const size = rows.length;
  const pivotColumns = [];
  let previous = Type(1);
  for (let column = 0; column < size; column++) {
    const rank = pivotColumns.length;
    const found = rows.findIndex((row, i) => i >= rank && row[column] != 0);
    if (found < 0) continue;
    [rows[rank], rows[found]] = [rows[found], rows[rank]];
    const pivotRow = rows[rank];
    const pivot = pivotRow[column];
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[column];
      for (let j = column; j <= size; j++) {
        row[j] = exact(exact(pivot * row[j]) - exact(factor * pivotRow[j])) / previous;
      }
    }
    previous = pivot;
    pivotColumns.push(column);
  }
  if (rows.slice(pivotColumns.length).some((row) => row[size] != 0)) return undefined;
  const numerators = new Array(size).fill(Type(0));
  const sign = Type(previous < 0 ? -1 : 1);
  pivotColumns.forEach((column, i) => (numerators[column] = sign * rows[i][size]));
  return { numerators, denominator: sign * previous };
}

/** Calls `visit` with each list of up to `room` sides, one from a constraint, until it returns true. */
function someFace(sides, room, visit, face = [], from = 0) {
  if (visit(face)) return true;
  for (let k = from; room > 0 && k < sides.length; k++) {
    if (sides[k].some((side) => someFace(sides, room - 1, visit, [...face, side], k + 1))) return true;
  }
  return false;
}

/** Calls `visit` with a solution x′ of system (2) on each suitable face, as a fraction, until it returns true. */
function someSuitable(D, c, given, Type, visit) {
  const n = c.length;
  const zero = Type(0);
  const constraints = given.map((constraint) => {
    const [[low, high, ...row]] = whole([constraint.low, constraint.high, ...denseRow(constraint, n)], Type);
    return { row, low, high };
  });
  const sides = constraints.map(({ row, low, high }) =>
    [...new Set([low, high])].filter(isFinite).map((limit) => ({ row, limit })),
  );
  const isEquality = (k) => constraints[k].low === constraints[k].high;
  const equalities = sides.filter((_, k) => isEquality(k)).flat();
  const others = sides.filter((_, k) => !isEquality(k));
  return someFace(others, n, (chosen) => {
    const face = [...equalities, ...chosen];
    const stationary = D.map((row, j) => [...row, ...face.map((side) => side.row[j]), -c[j]]);
    const held = face.map(({ row, limit }) => [...row, ...face.map(() => zero), limit]);
    const solution = solveExactly([...stationary, ...held], Type);
    if (!solution) return false;
    const { numerators, denominator } = solution;
    const isFeasible = constraints.every(({ row, low, high }) => {
      const value = dot(row, numerators, zero);
      const times = (limit) => (isFinite(limit) ? exact(limit * denominator) : limit);
      return value >= times(low) && value <= times(high);
    });
    return isFeasible && visit(numerators.slice(0, n), denominator);
  });
}

/** Whether some point meets all of `constraints`, which are rows as `readModel` gives them. */
export const isFeasible = (n, constraints) =>
  inEitherType((Type) => {
    const zeros = times(n, () => Type(0));
    return someSuitable(
      zeros.map(() => zeros),
      zeros,
      constraints,
      Type,
      () => true,
    );
  });

/** Whether some direction keeps every feasible point feasible, has Dd = 0 and improves the objective. */
export function hasRay({ n, D, c, sense, constraints }) {
  const recede = (limit) => (Number.isFinite(limit) ? 0 : limit);
  return isFeasible(n, [
    ...D.map((row) => ({ ...row, low: 0, high: 0 })),
    ...constraints.map((row) => ({ ...row, low: recede(row.low), high: recede(row.high) })),
    { cols: times(n, (j) => j), values: c, low: -sense, high: -sense },
  ]);
}

/** The objective as whole numbers, which are 2^bits times the caller's. */
function wholeObjective({ n, D, c, constant }, Type) {
  const [all, bits] = whole([constant, ...c, ...D.flatMap((row) => denseRow(row, n))], Type);
  const rows = times(n + 1, (i) => all.slice(1 + i * n, 1 + (i + 1) * n));
  return { constant: all[0], c: rows[0], D: rows.slice(1), bits };
}

/** The objective at numerators / denominator, as a fraction of BigInts. */
function valueAt({ D, c, constant, bits }, numerators, denominator) {
  const [x, q] = [numerators.map(BigInt), BigInt(denominator)];
  const along = (row) => dot(row.map(BigInt), x, 0n);
  const top = dot(D.map(along), x, 0n) + 2n * q * (along(c) + q * BigInt(constant));
  return [top, (2n * q * q) << BigInt(bits)];
}

/** The objective at x, with no rounding but the last. */
export function exactObjective(request, x) {
  const [numerators, bits] = whole(x, BigInt);
  return quotient(...valueAt(wholeObjective(readModel(request), BigInt), numerators, 1n << BigInt(bits)));
}

/**
 * `{status}`, with `x` and `objective` where it is optimal. The best suitable face is optimal even for
 * singular D: on a minimal face of the set of optima, every solution of system (2) is feasible.
 */
export function bruteForce(request) {
  const model = readModel(request);
  const { n, sense, constraints } = model;
  if (!isFeasible(n, constraints)) return { status: 'infeasible' };
  return inEitherType((Type) => {
    const objective = wholeObjective(model, Type);
    const { D, c } = objective;
    const singular = D.some(
      (_, j) =>
        !solveExactly(
          D.map((row, i) => [...row, Type(i === j)]),
          Type,
        ),
    );
    if (singular && hasRay(model)) return { status: 'unbounded' };
    let best;
    someSuitable(D, c, constraints, Type, (numerators, denominator) => {
      const [top, bottom] = valueAt(objective, numerators, denominator);
      if (!best || BigInt(sense) * (top * best.bottom - best.top * bottom) < 0n)
        best = { top, bottom, x: numerators.map((value) => quotient(value, denominator)) };
      return false;
    });
    return { status: 'optimal', x: best.x, objective: quotient(best.top, best.bottom), unique: !singular };
  });
}
