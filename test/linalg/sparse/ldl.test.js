import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import t from 'tap';
import { Deadline, LimitReached } from '#src/deadline.js';
import { f64, scoped } from '#src/linalg/arena.js';
import { sparseNonPositiveDirection } from '#src/linalg/sparse/wrong-pivot.js';
import { SparseLdl } from '#src/linalg/sparse/ldl.js';
import { dot, maxAbs } from '../../support/model.js';
import { createRandom, times } from '../../support/random.js';
import { graph, inArena, sparseFromRows } from '../../support/sparse.js';

const forever = new Deadline(Infinity);

function randomSymmetric(random, size, density) {
  const K = times(size, () => times(size, () => 0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) if (random.chance(density)) K[i][j] = K[j][i] = random.normal();
  }
  return K;
}

/** Each sign's block is diagonally dominant; the coupling between the blocks is free. */
function quasiDefinite(random, size, density) {
  const signs = times(size, () => random.pick([1, -1]));
  const K = randomSymmetric(random, size, density);
  K.forEach((row, i) => {
    row[i] =
      signs[i] * row.reduce((sum, value, j) => sum + (signs[j] === signs[i] ? Math.abs(value) : 0), 0.1);
  });
  const ldl = new SparseLdl(sparseFromRows(K), forever);
  ldl.diagonal.set(K.map((row, i) => row[i]));
  ldl.signs.set(signs);
  return { K, signs, ldl };
}

/** How far the factor's solution is from ml-matrix's, on the nodes that are in. */
function solveError(random, K, ldl) {
  const b = K.map(() => random.normal());
  const kept = times(K.length, (i) => i).filter((i) => ldl.signs[i] !== 0);
  const expected = b.map(() => 0);
  if (kept.length > 0) {
    const x = solve(new Matrix(K).selection(kept, kept), Matrix.columnVector(kept.map((i) => b[i])));
    kept.forEach((i, k) => (expected[i] = x.get(k, 0)));
  }
  const x = f64(K.length);
  ldl.solve(inArena(b), x);
  return maxAbs(expected.map((value, i) => value - x[i]));
}

t.test('solves agree with ml-matrix at odd sizes and every density', async (t) => {
  const random = createRandom(1);
  for (const size of [1, 2, 3, 5, 8, 13, 31, 67, 97, 211]) {
    const errors = [0, 0.01, 0.04, 0.2, 1].map((density) =>
      scoped(() => {
        const { K, ldl } = quasiDefinite(random, size, density);
        ldl.factorise();
        return solveError(random, K, ldl);
      }),
    );
    t.ok(maxAbs(errors) < 1e-10, `size ${size}`);
  }
});

t.test('switching nodes in and out gives the factor of the nodes that are in', async (t) => {
  const random = createRandom(2);
  for (const [size, density] of [
    [1, 0],
    [7, 0.3],
    [41, 0.04],
    [41, 0.2],
    [103, 0.5],
  ]) {
    scoped(() => {
      const { K, signs, ldl } = quasiDefinite(random, size, density);
      ldl.signs.set(signs.map((sign) => (random.chance(0.5) ? sign : 0)));
      ldl.factorise();
      const errors = times(30, () => {
        const node = random.integer(0, size - 1);
        return ldl.switchNode(node, ldl.signs[node] === 0 ? signs[node] : 0) ? solveError(random, K, ldl) : 1;
      });
      t.ok(maxAbs(errors) < 1e-10, `size ${size}, density ${density}`);
    });
  }
});

t.test('double-double arithmetic solves the same systems', async (t) => {
  const random = createRandom(4);
  for (const [size, density] of [
    [1, 0],
    [13, 0.2],
    [67, 0.04],
    [103, 1],
  ]) {
    scoped(() => {
      const { K, ldl } = quasiDefinite(random, size, density);
      ldl.signs[size >> 2] = 0;
      t.ok(ldl.useExtendedPrecision());
      ldl.factorise();
      t.ok(solveError(random, K, ldl) < 1e-10, `size ${size}`);
    });
  }
});

t.test('it also keeps the digits that tiny pivots cost in doubles', async (t) => {
  const random = createRandom(5);
  const size = 20;
  const signs = times(size, (i) => (i % 2 ? 1 : -1));
  const K = randomSymmetric(random, size, 0.8).map((row, i) =>
    row.map((value, j) => (i === j ? 1e-14 * signs[i] : signs[i] === signs[j] ? 0 : value)),
  );
  scoped(() => {
    const ldl = new SparseLdl(sparseFromRows(K), forever);
    ldl.diagonal.set(K.map((row, i) => row[i]));
    ldl.signs.set(signs);
    ldl.factorise();
    t.ok(solveError(random, K, ldl) > 1e-6);
    ldl.useExtendedPrecision();
    ldl.factorise();
    t.ok(solveError(random, K, ldl) < 1e-10);
  });
});

t.test('a singular matrix gets a finite factor that solves a consistent system', async (t) => {
  scoped(() => {
    const ldl = new SparseLdl(
      graph(3, [
        [0, 1],
        [0, 2],
        [1, 2],
      ]),
      forever,
    );
    ldl.diagonal.fill(1);
    ldl.signs.fill(1);
    ldl.factorise();
    const x = inArena([6, 6, 6]);
    ldl.solve(x, x);
    t.ok(Math.abs(x[0] + x[1] + x[2] - 6) < 1e-12);
  });
});

t.test('the deadline is checked inside a factorisation', async (t) => {
  scoped(() => {
    let checksLeft = Infinity;
    const deadline = {
      check() {
        if (checksLeft-- === 0) throw new LimitReached('time_limit');
      },
    };
    const size = 700;
    const ldl = new SparseLdl(sparseFromRows(times(size, () => times(size, () => 1))), deadline);
    ldl.diagonal.fill(size);
    ldl.signs.fill(1);
    checksLeft = 1;
    t.throws(() => ldl.factorise(), LimitReached);
    checksLeft = Infinity;
    ldl.factorise();
    const x = f64(size).fill(2 * size - 1);
    ldl.solve(x, x);
    t.ok(maxAbs(x.map((value) => value - 1)) < 1e-12, 'and one that pauses for the checks is still right');
  });
});

t.test('a direction is found exactly when the least eigenvalue is negative', async (t) => {
  const random = createRandom(3);
  for (const size of [1, 4, 9, 33, 101]) {
    const K = randomSymmetric(random, size, 0.15);
    const least = Math.min(...new EigenvalueDecomposition(new Matrix(K)).realEigenvalues);
    const shifted = (by) => K.map((row, i) => row.with(i, by - least));
    const directionOf = (M) => scoped(() => sparseNonPositiveDirection(sparseFromRows(M), forever)?.slice());
    t.equal(directionOf(shifted(1e-6)), undefined);
    const M = shifted(-1e-6);
    const d = [...directionOf(M)];
    t.ok(
      dot(
        d,
        M.map((row) => dot(row, d)),
      ) < 0,
    );
  }
});
