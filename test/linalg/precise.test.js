// Double-double sums against whole numbers, and the proof of a low rank against planted ones.
import assert from 'node:assert/strict';
import t from 'tap';
import { Deadline } from '#src/deadline.js';
import { scoped } from '#src/linalg/arena.js';
import { isLowRankGram } from '#src/linalg/low-rank.js';
import { denseMatrix, toSparse } from '#src/linalg/matrix.js';
import { PreciseSums } from '#src/linalg/sums.js';
import { fromList } from '#src/linalg/vector.js';
import { dot } from '../support/model.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';

function matrixOf(rows) {
  const M = denseMatrix(rows.length, rows[0].length);
  M.values.set(rows.flat());
  return M;
}

const exactDot = (a, b) => a.reduce((sum, value, j) => sum + BigInt(value) * BigInt(b[j]), 0n);

function assertExact(sums, expected) {
  sums.round().forEach((head, i) => assert.equal(BigInt(head) + BigInt(sums.tails[i]), expected[i]));
}

forSeeds(t, 'sums of 80-bit products are exact', 100, (random) =>
  scoped(() => {
    const whole = () => (random.chance(0.2) ? 0 : random.integer(-(2 ** 20), 2 ** 20) * (2 ** 20 + 1));
    const [m, n] = [random.integer(1, 9), random.integer(1, 9)];
    const [rows, x, u] = [times(m, () => times(n, whole)), times(n, whole), times(m, whole)];
    const M = random.pick([toSparse, (dense) => dense])(matrixOf(rows));
    const columns = times(n, (j) => rows.map((row) => row[j]));
    assertExact(
      new PreciseSums(m).addProduct(M, fromList(x)),
      rows.map((row) => exactDot(row, x)),
    );
    assertExact(
      new PreciseSums(n).addRows(-1, M, fromList(u)),
      columns.map((column) => -exactDot(column, u)),
    );
    assertExact(new PreciseSums(1).addDot(fromList(x), fromList(rows[0])), [exactDot(x, rows[0])]);
  }),
);

forSeeds(t, 'a low rank is proved, and not where one entry spoils it', 10, (random) =>
  scoped(() => {
    const [n, rank] = [120, random.integer(1, 15)];
    const vectors = times(n, () => times(rank, random.normal));
    const D = matrixOf(vectors.map((a) => vectors.map((b) => dot(a, b))));
    const isProved = () => isLowRankGram(D, 1e-13, new Deadline(Infinity));
    assert.ok(isProved());
    const [i, j] = [random.integer(0, 59), random.integer(60, 119)];
    D.values[i * n + j] = D.values[j * n + i] += 1e-9;
    assert.ok(!isProved());
  }),
);
