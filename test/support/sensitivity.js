// Feasible, bounded problems of every kind that has a report or a gradient, and ways to change their numbers.
import { times } from './random.js';

const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);

function sparseOf(rows, n, symmetric) {
  const matrix = { shape: [rows.length, n], rows: [], cols: [], values: [], ...(symmetric && { symmetric }) };
  rows.forEach((row, i) =>
    row.forEach((value, j) => {
      if (value === 0 || (symmetric && j > i)) return;
      matrix.rows.push(i);
      matrix.cols.push(j);
      matrix.values.push(value);
    }),
  );
  return matrix;
}

/** With `whole`, the data are small integers, which makes ties and dependent rows common. */
export function randomProblem(random, { n = random.integer(1, 7), terms = false, whole = false } = {}) {
  const { integer, chance, pick, uniform } = random;
  const number = whole ? () => integer(-2, 2) : random.normal;
  const gap = whole ? () => integer(0, 1) : () => uniform(0.1, 1);
  const isLarge = n > 50;
  const units = times(n, () => (whole || isLarge ? 1 : pick([1, 1, 1, 200])));
  const row = (i) => times(n, (j) => (!isLarge || j === i % n || chance(2 / n) ? number() * units[j] : 0));
  const matrix = (rows, symmetric) => (isLarge || chance(0.3) ? sparseOf(rows, n, symmetric) : rows);
  const sign = pick([1, -1]);
  const inside = times(n, (j) => number() / units[j]);
  const root = times(pick([0, n >> 1, n + 2]), row);
  const columns = times(n, (j) => root.map((each) => each[j]));
  const [A, Aeq] = [times(integer(0, n + 1), row), times(integer(0, n >> 2), row)];
  const request = {
    D: root.length
      ? matrix(
          times(n, (i) => times(n, (j) => sign * dot(columns[i], columns[j]))),
          true,
        )
      : undefined,
    c: times(n, (j) => (whole ? 1 : 3) * number() * units[j]),
    sense: sign > 0 ? 'minimize' : 'maximize',
    lower: inside.map((value, j) => value - gap() / units[j]),
    upper: inside.map((value, j) => value + (1 + gap()) / units[j]),
    ...(A.length > 0 && {
      A: matrix(A),
      b: A.map((each) => (chance(0.7) ? dot(each, inside) - gap() : null)),
      bUpper: A.map((each) => (chance(0.5) ? dot(each, inside) + 1 + gap() : null)),
    }),
    ...(Aeq.length > 0 && { Aeq: matrix(Aeq), beq: Aeq.map((each) => dot(each, inside)) }),
  };
  if (!terms) return request;
  const term = (count = integer(1, isLarge ? n : n + 3)) => ({
    M: matrix(times(count, row)),
    y: times(count, number),
    weights: chance(0.3) ? 1 + gap() : times(count, () => 0.5 + gap()),
  });
  const penalty = () => A.map(() => (chance(0.6) ? 0.2 + gap() : null));
  if (chance(0.6)) request.squares = chance(0.5) ? term() : [term(), term()];
  if (chance(0.6))
    request.absolutes = chance(0.5) ? term() : [{ y: times(n, (j) => number() / units[j]) }, term()];
  if (A.length > 0 && chance(0.6)) request.soft = { linear: penalty(), quadratic: penalty() };
  return request;
}

/** The path to each number of a gradient. A sparse matrix's indices are not among them. */
export function pathsIn(value, path = []) {
  if (typeof value === 'number') return [path];
  const keys = value.shape ? ['values'] : Object.keys(value);
  return keys.flatMap((key) => pathsIn(value[key], [...path, key]));
}

export const valueAt = (root, path) => path.reduce((value, key) => value[key], root);

/** A copy with one number replaced. A dense D stays symmetric, and so its mirror image takes half the change. */
export function withValue(request, path, value) {
  const copy = structuredClone(request);
  const [field, i, j] = path;
  if (field === 'D' && Array.isArray(copy.D) && i !== j)
    copy.D[i][j] = copy.D[j][i] = (copy.D[i][j] + value) / 2;
  else valueAt(copy, path.slice(0, -1))[path.at(-1)] = value;
  return copy;
}

export const warningsOf = ({ diagnostics }) => diagnostics.warnings.map(({ code }) => code);

/** What is tight, what is at a kink, and on which side of its limit or target every other row of a term is. */
export const faceOf = ({ activeSet, kinks = [], violations = [], multipliers }) =>
  JSON.stringify([
    activeSet,
    kinks,
    violations.map((miss, i) => miss > 0 && Math.sign(multipliers.rows[i])),
    multipliers.absolutes?.map((u, i) => kinks.includes(i) || Math.sign(u)),
  ]);
