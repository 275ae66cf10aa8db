// Dense matrices on both sides: ml-matrix as the reference, and the arena's.
import assert from 'node:assert/strict';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { times } from './random.js';
import { inArena } from './sparse.js';

export const randomVector = (random, n) => times(n, () => random.normal());

export const randomMatrix = (random, rows, cols) => new Matrix(times(rows, () => randomVector(random, cols)));

/** Of the given rank, and well conditioned if that is full. */
export function randomSemidefinite(random, n, rank = n) {
  if (rank === 0) return Matrix.zeros(n, n);
  const B = randomMatrix(random, rank, n);
  const gram = B.transpose().mmul(B);
  return rank === n ? gram.add(Matrix.eye(n)) : gram;
}

export const denseOf = (M) => ({
  kind: 'dense',
  rows: M.rows,
  cols: M.columns,
  values: inArena(M.to1DArray()),
});

export const applied = (M, x) => M.mmul(Matrix.columnVector(Array.from(x))).to1DArray();

export function assertNear(actual, expected, name, tolerance = 1e-10) {
  expected.forEach((value, j) => {
    assert.ok(
      Math.abs(actual[j] - value) <= tolerance * (1 + Math.abs(value)),
      `${name}[${j}] is ${actual[j]}, not ${value}`,
    );
  });
}

export function rankOf(rows) {
  if (rows.length === 0) return 0;
  const { diagonal } = new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  return diagonal.filter((value) => value > 1e-9).length;
}
