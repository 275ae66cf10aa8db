// Each dense kernel against ml-matrix, at sizes on every side of its unrolling.
import assert from 'node:assert/strict';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import t from 'tap';
import { f64, i32, scoped } from '#src/linalg/arena.js';
import { toSparse } from '#src/linalg/matrix.js';
import { addRows, multiply, rowNorms } from '#src/linalg/products.js';
import { Rows } from '#src/linalg/rows.js';
import { Triangle } from '#src/linalg/triangle.js';
import { addScaled, copyScaled, dot, fillZero, normInf } from '#src/linalg/vector.js';
import { kernels } from '#src/linalg/wasm.js';
import {
  applied,
  assertNear,
  denseOf,
  randomMatrix,
  randomSemidefinite,
  randomVector,
} from '../support/dense.js';
import { createRandom, times } from '../support/random.js';
import { inArena } from '../support/sparse.js';

const SIZES = [1, 2, 3, 4, 5, 6, 7, 9, 15, 16, 17, 33, 67];

/** The arena is left full of NaN first, so that a kernel which reads what it never wrote is caught. */
function atEverySize(name, check) {
  t.doesNotThrow(() => {
    for (const n of SIZES) {
      scoped(() => void f64(50_000).fill(NaN));
      scoped(() => check(n, createRandom(n)));
    }
  }, name);
}

function rowsOf(M) {
  const rows = new Rows(M.rows, M.columns);
  M.to2DArray().forEach((row, i) => rows.write(i, inArena(row), M.columns));
  return rows;
}

const matrixOf = (rows, count, n) => new Matrix(times(count, (i) => times(n, (j) => rows.get(i, j))));

const lowerOf = (L) =>
  new Matrix(times(L.size, (i) => times(L.size, (j) => (j <= i ? L.rows.get(i, j) : 0))));

function factorOf(S, tolerance = 0) {
  const L = new Triangle(S.rows);
  S.to2DArray().forEach((row, i) => L.rows.write(i, inArena(row), i + 1));
  L.factorise(S.rows, tolerance);
  return L;
}

function assertFactors(L, S, random) {
  assertNear(lowerOf(L).mmul(lowerOf(L).transpose()).to1DArray(), S.to1DArray(), 'L Lᵀ');
  const b = randomVector(random, S.rows);
  const x = inArena(b);
  L.solve(x);
  assertNear(applied(S, x), b, 'S x', 1e-8);
}

atEverySize('vector kernels, which write nothing past their length', (n, random) => {
  const [x, y] = [randomVector(random, n), randomVector(random, n)];
  const [X, Y] = [Matrix.rowVector(x), Matrix.rowVector(y)];
  assertNear([dot(inArena(x), inArena(y))], [X.dot(Y)], 'dot');
  assert.equal(normInf(inArena(x)), Matrix.abs(X).max());
  assert.ok(Number.isNaN(normInf(inArena([NaN, ...x]))));
  const out = inArena([...y, 7]);
  addScaled(out, -2, inArena(x), n);
  assertNear(out, [...Matrix.sub(Y, Matrix.mul(X, 2)).to1DArray(), 7], 'addScaled');
  copyScaled(out, 3, inArena(x), n);
  assertNear(out, [...Matrix.mul(X, 3).to1DArray(), 7], 'assign');
  fillZero(out, n);
  assertNear(out, [...x.map(() => 0), 7], 'fillZero');
});

for (const [form, convert] of [
  ['dense', denseOf],
  ['sparse', (M) => toSparse(denseOf(M))],
]) {
  atEverySize(`${form} products and their sizes`, (n, random) => {
    for (const m of [1, 4, 7, 10]) {
      const M = randomMatrix(random, m, n);
      const x = randomVector(random, n);
      const u = times(m, () => (random.chance(0.3) ? 0 : random.normal()));
      const ours = convert(M);
      for (const size of [undefined, f64(m)]) {
        const y = f64(m);
        multiply(y, ours, inArena(x), size);
        assertNear(y, applied(M, x), 'M x');
        if (size) assertNear(size, applied(Matrix.abs(M), x.map(Math.abs)), '|M||x|');
      }
      for (const size of [undefined, f64(n)]) {
        const y = inArena(x);
        addRows(y, -1, ours, inArena(u), size);
        assertNear(
          y,
          applied(M.transpose(), u).map((value, j) => x[j] - value),
          'x − Mᵀu',
        );
        if (size) assertNear(size, applied(Matrix.abs(M).transpose(), u.map(Math.abs)), '|M|ᵀ|u|');
      }
      const norms = f64(m);
      rowNorms(norms, ours);
      assertNear(
        norms,
        times(m, (i) => M.getRowVector(i).norm()),
        'norms',
      );
    }
  });
}

atEverySize('rows are gathered, rotated and removed', (n, random) => {
  const M = randomMatrix(random, 3, n);
  const rows = rowsOf(M);
  rows.rotate(0, 1, 0.6, 0.8, n);
  rows.remove(0, 3);
  const columns = i32(n);
  columns.set(times(n, (j) => n - 1 - j));
  rows.take(2, denseOf(M), 0, n, columns);
  const rest = new Matrix([
    [-0.8, 0.6, 0],
    [0, 0, 1],
  ]).mmul(M);
  assertNear(matrixOf(rows, 3, n).to1DArray(), [...rest.to1DArray(), ...M.getRow(0).reverse()], 'rows');
});

atEverySize('Cholesky and its triangular solves', (n, random) => {
  const S = randomSemidefinite(random, n);
  const L = factorOf(S);
  const reference = new CholeskyDecomposition(S).lowerTriangularMatrix;
  assertNear(lowerOf(L).to1DArray(), reference.to1DArray(), 'L');
  assertFactors(L, S, random);
  const X = randomMatrix(random, 9, n);
  const rows = rowsOf(X);
  L.forwardRows(rows, 0, 9);
  assertNear(matrixOf(rows, 9, n).to1DArray(), X.mmul(inverse(reference).transpose()).to1DArray(), 'X L⁻ᵀ');
});

atEverySize('a Gram factor grows from any size', (n, random) => {
  const W = randomMatrix(random, n, 2 * n + 1);
  const L = new Triangle(n);
  for (const size of [1, 6, n]) assert.ok(L.factoriseGram(Math.min(n, size), rowsOf(W), W.columns, 0));
  assertFactors(L, W.mmul(W.transpose()), random);
});

atEverySize('a factor follows a deleted row, a rotation and an outer product', (n, random) => {
  const whole = randomSemidefinite(random, n + 2);
  const L = factorOf(whole);
  const gone = random.integer(0, n + 1);
  L.remove(gone);
  let S = whole.removeRow(gone).removeColumn(gone);
  assertFactors(L, S, random);

  const j = random.integer(0, n - 1);
  const G = Matrix.eye(n + 1).setSubMatrix(
    [
      [0.6, 0.8],
      [-0.8, 0.6],
    ],
    j,
    j,
  );
  L.rotate(j, 0.6, 0.8);
  S = G.mmul(S).mmul(G.transpose());
  assertFactors(L, S, random);

  const w = randomMatrix(random, n + 1, 1);
  L.addOuterProduct(inArena(w.to1DArray()));
  assertFactors(L, S.add(w.mmul(w.transpose())), random);
});

atEverySize('a dependent row is refused and explained', (n, random) => {
  const W = randomMatrix(random, n, 2 * n + 1);
  const weights = randomVector(random, n);
  W.addRow(n, applied(W.transpose(), weights));
  const L = factorOf(W.mmul(W.transpose()), 1e-12);
  assert.equal(L.size, n);
  const found = f64(n);
  L.explainRefusal(found);
  assertNear(found, weights, 'weights');
});

atEverySize('sweeps converge to the minimum on a row', (n, random) => {
  const [D, a] = [randomSemidefinite(random, n).add(Matrix.eye(n).mul(n)), randomVector(random, n)];
  const c = randomVector(random, n);
  const at = (values) => inArena(values).byteOffset;
  const [low, high] = [-Infinity, Infinity].map((limit) => at([1, ...times(n, () => limit)]));
  const values = f64(n + 1);
  kernels.relax(
    values.byteOffset,
    at(D.to1DArray()),
    at(c),
    at(a),
    1,
    n,
    low,
    high,
    0.25,
    500,
    500,
    f64(2 * n + 3).byteOffset,
  );
  const system = new Matrix([...D.to2DArray().map((row, j) => [...row, a[j]]), [...a, 0]]);
  const pair = applied(inverse(system), [...c.map((value) => -value), 1]);
  assertNear(values, [1, ...pair.slice(0, n)], 'x', 1e-8);
});
