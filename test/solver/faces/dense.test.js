// The two dense faces, under random adds, drops and resets, against the equations of system (2) themselves.
import assert from 'node:assert/strict';
import { Matrix } from 'ml-matrix';
import t from 'tap';
import { Deadline } from '#src/deadline.js';
import { f64, i8, scoped } from '#src/linalg/arena.js';
import { DefiniteFace } from '#src/solver/faces/definite-face.js';
import { NullSpaceFace } from '#src/solver/faces/null-space.js';
import {
  applied,
  assertNear,
  denseOf,
  randomMatrix,
  randomSemidefinite,
  randomVector,
  rankOf,
} from '../../support/dense.js';
import { dot } from '../../support/model.js';
import { forSeeds } from '../../support/property.js';
import { times } from '../../support/random.js';
import { inArena } from '../../support/sparse.js';

const NEVER = new Deadline(Infinity);

function assertSolvesSystem(face, D, normals, random) {
  const n = D.rows;
  const [g, r] = [randomVector(random, n), randomVector(random, normals.length)];
  const [s, v] = [f64(n), f64(normals.length)];
  const found = face.solve(inArena(g), inArena(r), s, v, 1e-14);
  const held = times(normals.length, (k) => k).filter((k) => face.sides[k] !== 0);
  const hasFlat = rankOf([...D.to2DArray(), ...held.map((k) => normals[k])]) < n;
  assert.equal(found, hasFlat ? 'ray' : 'point');
  const tolerance = 1e-7 * Math.max(1, ...s.map(Math.abs), ...v.map(Math.abs));
  assertNear(
    held.map((k) => dot(normals[k], s)),
    held.map((k) => (hasFlat ? 0 : r[k])),
    'A_I s',
    tolerance,
  );
  const pull = applied(new Matrix(normals).transpose(), v).map((value, j) => value - g[j]);
  assertNear(applied(D, s), hasFlat ? g.map(() => 0) : pull, 'D s', tolerance);
  if (hasFlat) assert.ok(dot(g, s) < 0);
  assert.ok(v.every((value, k) => value === 0 || face.sides[k] !== 0));
}

function exercise(random, rank, makeFace) {
  const n = random.integer(1, 9);
  const D = randomSemidefinite(random, n, rank(n));
  const A = randomMatrix(random, random.integer(2, 7), n);
  A.addRow(A.rows, Matrix.add(A.getRowVector(0), A.getRowVector(1)));
  const normals = [...A.to2DArray(), ...Matrix.eye(n).to2DArray()];
  const [low, high] = [-1, 1].map((limit) => f64(normals.length).fill(limit));
  const face = makeFace({ n, m: A.rows, D: denseOf(D), A: denseOf(A), low, high });
  const heldRows = () => normals.filter((_, k) => face.sides[k] !== 0);
  for (let step = 0; step < 25; step++) {
    const k = random.integer(0, normals.length - 1);
    if (step % 9 === 0) {
      const sides = i8(normals.length);
      sides.set(normals.map(() => (random.chance(0.3) ? 1 : 0)));
      face.reset(sides);
      assert.equal(heldRows().length, rankOf(normals.filter((_, i) => sides[i] !== 0)));
    } else if (face.sides[k] !== 0) face.drop(k);
    else {
      const isIndependent = rankOf([...heldRows(), normals[k]]) > heldRows().length;
      assert.equal(face.add(k, random.pick([1, -1])), isIndependent);
    }
    assertSolvesSystem(face, D, normals, random);
  }
}

forSeeds(t, 'the definite face', 100, (random) =>
  scoped(() =>
    exercise(
      random,
      (n) => n,
      (problem) => new DefiniteFace(problem, problem.D, problem.A, NEVER),
    ),
  ),
);

forSeeds(t, 'the null-space face, at any rank', 200, (random) =>
  scoped(() =>
    exercise(
      random,
      (n) => random.integer(0, n),
      (problem) => new NullSpaceFace(problem, NEVER),
    ),
  ),
);
