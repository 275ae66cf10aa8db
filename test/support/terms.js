// Problems with squares, absolutes and soft rows: generators, a rewrite by hand, and a checker. None shares code with src/.
import assert from 'node:assert/strict';
import { applyRow, denseRow, maxAbs, readModel, SIDES } from './model.js';
import { smallProblem } from './problems.js';
import { times } from './random.js';

const entry = (given, i) => (Array.isArray(given) ? given[i] : given) ?? undefined;
export const listOf = (terms) => [terms ?? []].flat();

export function sparseOf(rows, n = rows[0].length) {
  const M = { shape: [rows.length, n], rows: [], cols: [], values: [] };
  rows.forEach((row, i) =>
    row.forEach((value, j) => value !== 0 && (M.rows.push(i), M.cols.push(j), M.values.push(value))),
  );
  return M;
}

/** Every row of a field's terms, as `{cols, values, y, weight}`. */
export function termRows(terms, n) {
  return listOf(terms).flatMap(({ M, y, weights }) =>
    readModel({ c: times(n, () => 0), A: M })
      .constraints.filter(({ kind }) => kind === (M ? 'rows' : 'bounds'))
      .map(({ cols, values }, i) => ({ cols, values, y: entry(y, i) ?? 0, weight: entry(weights, i) ?? 1 })),
  );
}

/** A constraint's two costs, or nothing if it is hard. */
function softnessOf({ soft }, { kind, index }) {
  const [linear, quadratic] = [entry(soft?.linear, index), entry(soft?.quadratic, index)];
  if (kind !== 'rows' || (linear ?? quadratic) === undefined) return undefined;
  return { linear: linear ?? 0, quadratic: quadratic ?? 0 };
}

/** The request without its soft rows' limits, nor any terms. */
export function hardPart(request) {
  const hard = (limits) =>
    limits?.map((limit, index) => (softnessOf(request, { kind: 'rows', index }) ? null : limit));
  const none = { squares: undefined, absolutes: undefined, soft: undefined };
  return { ...request, ...none, b: hard(request.b), bUpper: hard(request.bUpper) };
}

/**
 * The same problem as a plain QP with the very same numbers: a variable for each residual, and one that lies above
 * each absolute value and each miss. The request must have c.
 */
export function rewrite(request) {
  const { n, sense, D, c, constant, constraints } = readModel(request);
  const [rows, extras] = [[], []];
  const addRow = (row, link, low, high) => rows.push({ row, link, column: n + extras.length - 1, low, high });
  const addAbove = (row, low, high, costs) => {
    extras.push({ ...costs, lower: 0 });
    addRow(row, 1, low, Infinity);
    addRow(row, -1, -Infinity, high);
  };
  for (const row of constraints.filter(({ kind }) => kind !== 'bounds')) {
    const costs = softnessOf(request, row);
    if (costs) addAbove(row, row.low, row.high, costs);
    else addRow(row, 0, row.low, row.high);
  }
  for (const row of termRows(request.absolutes, n))
    addAbove(row, row.y, row.y, { linear: row.weight, quadratic: 0 });
  for (const row of termRows(request.squares, n)) {
    extras.push({ linear: 0, quadratic: row.weight, lower: -Infinity });
    addRow(row, -1, row.y, row.y);
  }
  const size = n + extras.length;
  const withEntry = (row, j, value) => (value === 0 ? row : row.with(j, value));
  const bounds = constraints.slice(-n);
  return {
    sense: request.sense,
    constant,
    D: times(size, (j) =>
      j < n
        ? denseRow(D[j], size)
        : withEntry(
            times(size, () => 0),
            j,
            sense * extras[j - n].quadratic,
          ),
    ),
    c: [...c, ...extras.map(({ linear }) => sense * linear)],
    A: rows.map(({ row, link, column }) => withEntry(denseRow(row, size), column, link)),
    b: rows.map(({ low }) => low),
    bUpper: rows.map(({ high }) => high),
    lower: [...bounds.map(({ low }) => low), ...extras.map(({ lower }) => lower)],
    upper: [...bounds.map(({ high }) => high), ...extras.map(() => Infinity)],
  };
}

/** Throws unless the answer's multipliers prove it optimal, and all else that it says is so. For data of modest size. */
export function verifyOptimum(request, answer, tolerance = 1e-8) {
  const { x, multipliers, activeSet } = answer;
  const { n, sense, D, c, constant, constraints } = readModel({ c: x.map(() => 0), ...request });
  assert.equal(x.length, n);
  const near = (a, b, what, size = 0) =>
    assert.ok(Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b), size), `${what} is ${a}, not ${b}`);
  const balance = D.map((row, j) => applyRow(row, x).value + c[j]);
  const sizes = balance.map(Math.abs);
  let objective = x.reduce((sum, value, j) => sum + (value * (balance[j] + c[j])) / 2, constant);
  /** Checks that the multiplier is a slope of the row's cost, and returns how far the row is from its limits. */
  const weigh = (row, low, high, given, { linear, quadratic }, what) => {
    row.cols.forEach(
      (j, k) => ((balance[j] -= given * row.values[k]), (sizes[j] += Math.abs(given * row.values[k]))),
    );
    const { value, size } = applyRow(row, x);
    const [under, over, u, blur] = [low - value, value - high, sense * given, 1e-10 * Math.max(1, size)];
    const slope = (miss) => linear + quadratic * Math.max(0, miss);
    const most = under >= -blur ? slope(under) : over > blur ? -slope(over) : 0;
    const least = over >= -blur ? -slope(over) : under > blur ? slope(under) : 0;
    near(u, Math.min(most, Math.max(least, u)), `the multiplier of ${what}`, quadratic * size);
    const miss = Math.max(0, under, over);
    if (linear === Infinity) assert.ok(miss <= blur, `${what} is missed`);
    else objective += sense * miss * (linear + (quadratic * miss) / 2);
    return { miss, distance: Math.min(Math.abs(under), Math.abs(over)), blur };
  };
  const assertListed = (isListed, { distance, blur }, what) =>
    assert.ok(
      isListed ? distance <= blur : distance > 0,
      `${what} is ${isListed ? '' : 'not '}listed as tight`,
    );

  for (const row of constraints) {
    const { kind, index, low, high } = row;
    const costs = softnessOf(request, row) ?? { linear: Infinity, quadratic: 0 };
    const place = weigh(row, low, high, multipliers[kind][index], costs, kind);
    assertListed(
      SIDES[kind].some((side) => activeSet[side].includes(index)),
      place,
      kind,
    );
    if (kind === 'rows' && answer.violations) near(answer.violations[index], place.miss, 'a violation');
  }
  for (const key of ['squares', 'absolutes']) {
    const rows = termRows(request[key], n);
    assert.equal(multipliers[key]?.length ?? 0, rows.length);
    rows.forEach((row, i) => {
      const costs =
        key === 'squares' ? { linear: 0, quadratic: row.weight } : { linear: row.weight, quadratic: 0 };
      const place = weigh(row, row.y, row.y, multipliers[key][i], costs, key);
      if (key === 'squares') return;
      const isKink = answer.kinks.includes(i);
      assertListed(isKink, place, 'a kink');
      // At a path's breakpoint two kinks or bounds may meet, and differ by the rounding of t.
      if (
        isKink &&
        answer.t === undefined &&
        row.weight > 0 &&
        row.values.length === 1 &&
        row.values[0] === 1
      )
        assert.ok(x[row.cols[0]] === row.y, 'off its kink');
    });
  }
  const count = (kind) => constraints.filter((row) => row.kind === kind).length;
  for (const [kind, sides] of Object.entries(SIDES)) {
    assert.equal(multipliers[kind].length, count(kind));
    assert.ok(sides.every((side) => activeSet[side].every((index) => index < count(kind))));
  }
  near(maxAbs(balance), 0, 'the gradient less the rows', maxAbs(sizes));
  near(answer.objective, objective, 'the objective');
}

function smallTerm(random, n, mostRows) {
  const hasM = random.chance(0.7);
  const count = hasM ? random.integer(1, mostRows) : n;
  const M = times(count, () => times(n, () => random.integer(-2, 2)));
  if (n > 1 && random.chance(0.2)) for (const row of M) row[n - 1] = row[0];
  const perRow = (make) => random.pick([undefined, make(), times(count, make), times(count, make)]);
  return {
    M: hasM ? random.pick([M, sparseOf(M)]) : undefined,
    y: perRow(() => random.integer(-3, 3)),
    weights: perRow(() => random.pick([0, 0.5, 1, 2, 8])),
  };
}

/** A small problem in whole numbers, so that ties are common, with the terms that `kinds` names. */
export function smallModel(
  random,
  kinds = ['squares', 'absolutes', 'soft'].filter(() => random.chance(0.6)),
) {
  const request = smallProblem(random);
  const n = request.c.length;
  for (const key of kinds.filter((kind) => kind !== 'soft')) {
    const term = () => smallTerm(random, n, key === 'squares' ? 5 : 3);
    request[key] = random.chance(0.7) ? term() : [term(), term()];
  }
  if (kinds.includes('soft') && request.A.length > 0) {
    const costs = () =>
      random.pick([undefined, 1, 4, request.A.map(() => random.pick([null, null, 0, 1, 3]))]);
    request.soft = { linear: costs(), quadratic: costs() };
  }
  if (random.chance(0.75)) return request;
  const D = readModel(request).D.map((row) => denseRow(row, n).map((value) => 0 - value));
  return { ...request, sense: 'maximize', D, c: request.c.map((value) => 0 - value) };
}
