// Seeded problems with terms, each beside the plain QPs that a careful user would write for it.
import { dot } from '../../test/support/model.js';
import { createRandom, times } from '../../test/support/random.js';
import { sparseOf } from '../../test/support/terms.js';

const fill = (length, value) => times(length, () => value);
const matrix = (rows, cols, make) => times(rows, (i) => times(cols, (j) => make(i, j)));
const columnsOf = (M) => M[0].map((_, j) => M.map((row) => row[j]));
const diagonal = (values) => {
  const index = values.map((_, j) => j);
  return { shape: [values.length, values.length], rows: index, cols: index, values };
};
const eye = (n, value = 1) => diagonal(fill(n, value));

/** A sparse matrix from blocks, each given with the row and the column at which it starts. */
function assemble(shape, ...blocks) {
  const parts = blocks.map(([block, top, left]) => [block.shape ? block : sparseOf(block), top, left]);
  return {
    shape,
    rows: parts.flatMap(([{ rows }, top]) => rows.map((i) => top + i)),
    cols: parts.flatMap(([{ cols }, , left]) => cols.map((j) => left + j)),
    values: parts.flatMap(([{ values }]) => values),
  };
}

function normalEquations(M, y) {
  const columns = columnsOf(M);
  const D = columns.map((a, i) => columns.slice(0, i + 1).map((b) => dot(a, b)));
  D.forEach((row, i) => row.push(...D.slice(i + 1).map((later) => later[i])));
  return { D, c: columns.map((column) => -dot(column, y)), constant: dot(y, y) / 2 };
}

function regression(rows, n) {
  const random = createRandom(1);
  const truth = times(n, () => (random.chance(0.3) ? random.normal() : 0));
  const M = matrix(rows, n, random.normal);
  return { M, y: M.map((row) => dot(row, truth) + random.normal()) };
}

export const nonNegativeFit = (rows, n) => ({ squares: regression(rows, n), lower: 0 });

export function factorModel(n, factors) {
  const random = createRandom(1);
  return {
    c: times(n, () => -0.05 - 0.02 * random.normal()),
    squares: [
      { M: matrix(factors, n, () => 0.1 * random.normal()), weights: 5 },
      { weights: times(n, () => random.uniform(0.05, 0.5)) },
    ],
    Aeq: [fill(n, 1)],
    beq: [1],
    lower: 0,
    upper: 0.02,
  };
}

function tallFit() {
  const [rows, n] = [2000, 100];
  const request = nonNegativeFit(rows, n);
  const { M, y } = request.squares;
  const residuals = {
    D: diagonal([...fill(n, 0), ...fill(rows, 1)]),
    Aeq: assemble([rows, n + rows], [M, 0, 0], [eye(rows), 0, n]),
    beq: y,
    lower: [...fill(n, 0), ...fill(rows, null)],
  };
  return { request, byHand: { residuals, MᵀM: () => ({ ...normalEquations(M, y), lower: 0 }) } };
}

function wideFit() {
  const [n, k] = [2000, 25];
  const request = factorModel(n, k);
  const [{ M }, { weights }] = request.squares;
  const exposures = {
    D: diagonal([...weights, ...fill(k, 5)]),
    c: [...request.c, ...fill(k, 0)],
    Aeq: assemble([k + 1, n + k], [request.Aeq, 0, 0], [M, 1, 0], [eye(k), 1, n]),
    beq: [1, ...fill(k, 0)],
    lower: [...fill(n, 0), ...fill(k, null)],
    upper: [...fill(n, 0.02), ...fill(k, null)],
  };
  return { request, byHand: { exposures } };
}

/** x = y + p − q, in a problem with D, c and perhaps a budget and no shorts. */
function split({ D, c, constant = 0, Aeq, beq, lower }, y, weight) {
  const slope = D.map((row, j) => dot(row, y) + c[j]);
  const both = (row) => [...row, ...row.map((value) => -value)];
  return {
    D: [...D.map(both), ...D.map((row) => both(row).map((value) => -value))],
    c: both(slope).map((value) => value + weight),
    constant: constant + (dot(slope, y) + dot(c, y)) / 2,
    ...(Aeq && { Aeq: Aeq.map(both), beq: beq.map((value, i) => value - dot(Aeq[i], y)) }),
    lower: 0,
    upper: [...y.map(() => null), ...y.map((value) => (lower === 0 ? value : null))],
  };
}

function lasso(rows, n, weight) {
  const { M, y } = regression(rows, n);
  const residuals = {
    D: diagonal([...fill(2 * n, 0), ...fill(rows, 1)]),
    c: [...fill(2 * n, weight), ...fill(rows, 0)],
    Aeq: assemble(
      [rows, 2 * n + rows],
      [M, 0, 0],
      [M.map((row) => row.map((value) => -value)), 0, n],
      [eye(rows), 0, 2 * n],
    ),
    beq: y,
    lower: [...fill(2 * n, 0), ...fill(rows, null)],
  };
  const byHand = {
    'split, MᵀM': () => split(normalEquations(M, y), fill(n, 0), weight),
    'split, residuals': residuals,
  };
  return { request: { squares: { M, y }, absolutes: { weights: weight } }, byHand };
}

function turnover() {
  const [n, weight] = [200, 0.01];
  const { c, squares, Aeq, beq } = factorModel(n, 10);
  const D = normalEquations(squares[0].M, fill(10, 0)).D.map((row, i) =>
    row.with(i, row[i] + squares[1].weights[i]),
  );
  const [plain, y] = [{ D, c, Aeq, beq, lower: 0 }, fill(n, 1 / n)];
  const epigraph = {
    D: assemble([2 * n, 2 * n], [D, 0, 0]),
    c: [...c, ...fill(n, weight)],
    A: assemble([2 * n, 2 * n], [eye(n), 0, 0], [eye(n), 0, n], [eye(n, -1), n, 0], [eye(n), n, n]),
    b: [...y, ...y.map((value) => -value)],
    Aeq: [[...Aeq[0], ...fill(n, 0)]],
    beq,
    lower: 0,
  };
  return {
    request: { ...plain, absolutes: { y, weights: weight } },
    byHand: { split: split(plain, y, weight), epigraph },
  };
}

/** Rows M x + p − q between their limits, with a cost on p and q. */
function withSlacks({ D, c, constant }, M, [rows, n], [b, bUpper], weight) {
  const size = n + 2 * rows;
  return {
    D: D && assemble([size, size], [D, 0, 0]),
    c: [...(c ?? fill(n, 0)), ...fill(2 * rows, weight)],
    constant,
    A: assemble([rows, size], [M, 0, 0], [eye(rows), 0, n], [eye(rows, -1), 0, n + rows]),
    b,
    bUpper,
    lower: [...fill(n, null), ...fill(2 * rows, 0)],
  };
}

function leastDeviations() {
  const { M, y } = regression(1000, 30);
  return { request: { absolutes: { M, y } }, byHand: { slacks: withSlacks({}, M, [1000, 30], [y, y], 1) } };
}

function trendFilter() {
  const [n, { normal }] = [3000, createRandom(1)];
  const y = times(n, (j) => Math.abs((j % 600) - 300) / 100 + 0.3 * normal());
  const M = assemble([n - 2, n], [eye(n - 2), 0, 0], [eye(n - 2, -2), 0, 1], [eye(n - 2), 0, 2]);
  const plain = { D: eye(n), c: y.map((value) => -value), constant: dot(y, y) / 2 };
  const slacks = withSlacks(plain, M, M.shape, [fill(n - 2, 0), fill(n - 2, 0)], 20);
  return { request: { squares: { y }, absolutes: { M, weights: 20 } }, byHand: { slacks } };
}

function softRows(cost) {
  const [rows, n] = [180, 60];
  const { M: A, y } = regression(rows, n);
  const [plain, b, bUpper] = [
    normalEquations(regression(2 * n, n).M, fill(2 * n, 1)),
    y,
    y.map((value) => value + 1),
  ];
  const free = {
    ...plain,
    D: assemble([n + rows, n + rows], [plain.D, 0, 0], [eye(rows, 10), n, n]),
    c: [...plain.c, ...fill(rows, 0)],
    A: assemble([rows, n + rows], [A, 0, 0], [eye(rows), 0, n]),
    b,
    bUpper,
  };
  const slacks = cost === 'linear' ? withSlacks(plain, A, [rows, n], [b, bUpper], 10) : free;
  return { request: { ...plain, A, b, bUpper, soft: { [cost]: 10 } }, byHand: { slacks } };
}

export const KINDS = {
  'Non-negative fit, 2,000 × 100': tallFit,
  'Factor model, 2,000 × 25': wideFit,
  'Lasso, 500 × 100': () => lasso(500, 100, 30),
  'Lasso, 50 × 500': () => lasso(50, 500, 10),
  'Turnover, 200 assets': turnover,
  'Least deviations, 1,000 × 30': leastDeviations,
  'Trend filter, 3,000 points': trendFilter,
  'Soft rows, linear, 180 × 60': () => softRows('linear'),
  'Soft rows, quadratic, 180 × 60': () => softRows('quadratic'),
};
