// Other ways to state a problem from problems.js. Each returns `{request, restore}`, where `restore`
// takes an answer's x and objective back to the original's terms.
import { times } from './random.js';

const mapMatrix = (matrix, change) => matrix?.map((row, i) => row.map((value, j) => change(value, i, j)));
const unchanged = ({ x, objective }) => ({ x, objective });

export const asGiven = (request) => ({ request, restore: unchanged });

export function maximised(request) {
  const { D, c, constant = 0 } = request;
  const negate = (value) => 0 - value;
  return {
    request: {
      ...request,
      sense: 'maximize',
      D: mapMatrix(D, negate),
      c: c.map(negate),
      constant: negate(constant),
    },
    restore: ({ x, objective }) => ({ x, objective: -objective }),
  };
}

/** Triplets in any order, some split in two; D as a whole or as either triangle. */
export function sparse(request, random) {
  const triplets = (matrix, keep = () => true) => {
    const entries = matrix.flatMap((row, i) => row.map((value, j) => [i, j, value]));
    const halves = ([i, j, value]) => times(2, () => [i, j, value / 2]);
    const listed = random.shuffle(
      entries
        .filter(([i, j, value]) => value !== 0 && keep(i, j))
        .flatMap((entry) => (random.chance(0.1) ? halves(entry) : [entry])),
    );
    const [rows, cols, values] = times(3, (k) => listed.map((entry) => entry[k]));
    return { shape: [matrix.length, request.c.length], rows, cols, values };
  };
  const triangle = random.pick([undefined, (i, j) => i <= j, (i, j) => i >= j]);
  const D = request.D && { ...triplets(request.D, triangle), ...(triangle && { symmetric: true }) };
  return asGiven({ ...request, D, A: triplets(request.A), Aeq: triplets(request.Aeq) });
}

export function permuted(request, random) {
  const order = (list) => random.shuffle(times(list.length, (k) => k));
  const [columns, rows, equalities] = [request.c, request.A, request.Aeq].map(order);
  const take = (list, indices) => list && indices.map((k) => list[k]);
  const takeRows = (matrix, indices) => take(matrix, indices)?.map((row) => take(row, columns));
  return {
    request: {
      ...request,
      D: takeRows(request.D, columns),
      c: take(request.c, columns),
      A: takeRows(request.A, rows),
      b: take(request.b, rows),
      bUpper: take(request.bUpper, rows),
      Aeq: takeRows(request.Aeq, equalities),
      beq: take(request.beq, equalities),
      lower: take(request.lower, columns),
      upper: take(request.upper, columns),
    },
    restore: ({ x, objective }) => ({ x: x.map((_, j) => x[columns.indexOf(j)]), objective }),
  };
}

/**
 * Changes units by up to the given powers of ten, separately for each row and each variable. With `inPowersOfTwo`
 * nothing is rounded, so a singular D stays singular.
 */
export function rescaled(request, random, { rows = 0, variables = 0, objective = 0, inPowersOfTwo = false }) {
  const factor = (decades) => {
    const any = 10 ** random.uniform(-decades, decades);
    return inPowersOfTwo ? 2 ** Math.round(Math.log2(any)) : any;
  };
  const unit = request.c.map(() => factor(variables));
  const [ofRow, ofEquality] = [request.A, request.Aeq].map((matrix) => matrix.map(() => factor(rows)));
  const weight = factor(objective);
  const scaleLimits = (limits, by) => limits.map((limit, k) => (limit === null ? null : limit * by(k)));
  return {
    request: {
      D: mapMatrix(request.D, (value, i, j) => weight * value * (unit[i] * unit[j])),
      c: request.c.map((value, j) => weight * value * unit[j]),
      constant: weight * (request.constant ?? 0),
      A: mapMatrix(request.A, (value, i, j) => ofRow[i] * value * unit[j]),
      b: scaleLimits(request.b, (i) => ofRow[i]),
      bUpper: scaleLimits(request.bUpper, (i) => ofRow[i]),
      Aeq: mapMatrix(request.Aeq, (value, i, j) => ofEquality[i] * value * unit[j]),
      beq: scaleLimits(request.beq, (i) => ofEquality[i]),
      lower: scaleLimits(request.lower, (j) => 1 / unit[j]),
      upper: scaleLimits(request.upper, (j) => 1 / unit[j]),
    },
    restore: (answer) => ({
      x: answer.x.map((value, j) => value * unit[j]),
      objective: answer.objective / weight,
    }),
  };
}
