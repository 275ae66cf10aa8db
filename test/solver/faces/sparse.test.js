// The sparse faces, under random adds and drops, against ml-matrix's solution of system (2).
import assert from 'node:assert/strict';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import t from 'tap';
import { Deadline } from '#src/deadline.js';
import { f64, i8, scoped } from '#src/linalg/arena.js';
import { SparseFace } from '#src/solver/faces/sparse.js';
import { IndependentSparseFace } from '#src/solver/faces/sparse-independent.js';
import { applied, assertNear, rankOf } from '../../support/dense.js';
import { dot, maxAbs } from '../../support/model.js';
import { forSeeds } from '../../support/property.js';
import { times } from '../../support/random.js';
import { inArena, sparseFromEntries, sparseFromRows } from '../../support/sparse.js';

const NEVER = new Deadline(Infinity);

function randomCase(random) {
  const n = random.integer(1, 12);
  const row = () => times(n, () => (random.chance(0.3) ? random.integer(-3, 3) : 0));
  const root = new Matrix(times(random.integer(1, 2 * n), row));
  const D = root.transpose().mmul(root).to2DArray();
  const A = times(random.integer(2, 8), row);
  A.push(A[0].map((value, j) => value + A[1][j]));
  const normals = [...A, ...Matrix.eye(n).to2DArray()];
  const [low, high] = [-1, 1].map((limit) => f64(normals.length).fill(limit));
  return {
    D,
    normals,
    problem: { n, m: A.length, D: sparseFromRows(D), A: sparseFromRows(A, n), low, high },
  };
}

/** The shortest s that solves system (2). */
function referenceStep(D, rows, g, gaps) {
  const upper = D.map((row, j) => [...row, ...rows.map((normal) => normal[j])]);
  const K = new Matrix([...upper, ...rows.map((normal) => [...normal, ...rows.map(() => 0)])]);
  const { U, V, diagonal } = new SingularValueDecomposition(K);
  const parts = applied(U.transpose(), [...g.map((value) => -value), ...gaps]);
  return applied(
    V,
    parts.map((part, k) => (diagonal[k] > 1e-10 ? part / diagonal[k] : 0)),
  ).slice(0, g.length);
}

function assertSolvesSystem(face, { D, normals }, random) {
  const n = D.length;
  const held = times(normals.length, (k) => k).filter((k) => face.sides[k] !== 0);
  const rows = held.map((k) => normals[k]);
  const [g, somewhere] = times(2, () => times(n, random.normal));
  // Dependent rows have a solution only if their gaps agree.
  const r = normals.map((normal) => dot(normal, somewhere));
  const [s, v] = [f64(n), f64(normals.length)];
  const found = face.solve(inArena(g), inArena(r), s, v, 1e-14, 1e-14);
  assert.equal(found, rankOf([...D, ...rows]) < n ? 'ray' : 'point');
  assert.equal(face.isIndependent(), rankOf(rows) === rows.length);
  if (found === 'ray') {
    assert.ok(maxAbs([...D, ...rows].map((row) => dot(row, s))) < 1e-12 && dot(g, s) < 0 && maxAbs(s) > 0.5);
    return;
  }
  const tolerance = 1e-8 * Math.max(1, maxAbs(s), maxAbs(v));
  assertNear(
    s,
    referenceStep(
      D,
      rows,
      g,
      held.map((k) => r[k]),
    ),
    's',
    tolerance,
  );
  const gradient = D.map((row, j) => dot(row, s) + g[j]);
  assertNear(applied(new Matrix(normals).transpose(), v), gradient, 'Aᵀv', tolerance);
  assert.ok(v.every((value, k) => value === 0 || face.sides[k] !== 0));
}

for (const Type of [SparseFace, IndependentSparseFace]) {
  forSeeds(t, `${Type.name} solves system (2) as the face changes`, 60, (random) =>
    scoped(() => {
      const made = randomCase(random);
      const face = new Type(made.problem, NEVER);
      const rowsOf = (sides) => made.normals.filter((_, k) => sides[k] !== 0);
      const wanted = i8(made.normals.length);
      for (let step = 0; step < 20; step++) {
        const k = random.integer(0, wanted.length - 1);
        wanted.set(step % 9 === 0 ? wanted.map(() => Number(random.chance(0.3))) : face.sides);
        if (step % 9 === 0) face.reset(wanted);
        else if ((wanted[k] = wanted[k] === 0 ? -1 : 0) === 0) face.drop(k);
        else assert.equal(face.add(k, -1), face.sides[k] === -1);
        const expected = Type === SparseFace ? rowsOf(wanted).length : rankOf(rowsOf(wanted));
        assert.equal(rowsOf(face.sides).length, expected);
        assertSolvesSystem(face, made, random);
      }
    }),
  );
}

t.test('the regularisation does not show where it is larger than the least eigenvalues', async (t) => {
  // With every second difference held at 0, s is the straight line nearest to −g. A Aᵀ has eigenvalues near 1e-12.
  scoped(() => {
    const [n, m] = [5001, 4999];
    const D = sparseFromEntries(
      n,
      n,
      times(n, (j) => [j, j, 1]),
    );
    const A = sparseFromEntries(
      m,
      n,
      times(m, (i) => [1, -2, 1].map((value, d) => [i, i + d, value])).flat(),
    );
    const face = new SparseFace({ n, m, D, A }, NEVER);
    face.reset(i8(m + n).fill(1, 0, m));
    const g = times(n, (j) => -((j / (n - 1) - 0.5) ** 2));
    const mean = -g.reduce((sum, value) => sum + value) / n;
    const s = f64(n);
    t.equal(face.solve(inArena(g), f64(m + n), s, f64(m + n), 1e-14), 'point');
    t.ok(maxAbs(s.map((value) => value - mean)) < 1e-9);
    t.ok(face.isIndependent());
  });
});
