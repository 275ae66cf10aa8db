import assert from 'node:assert/strict';
import t from 'tap';
import { Deadline } from '#src/deadline.js';
import { scoped } from '#src/linalg/arena.js';
import { quotient } from '#src/nondegeneracy/exact/decimal.js';
import { Tableau } from '#src/nondegeneracy/exact/tableau.js';
import { polyhedronOf } from '#src/nondegeneracy/polyhedron.js';
import { IntervalDictionary } from '#src/nondegeneracy/vertices/interval-dictionary.js';
import { forSeeds } from '../support/property.js';
import { times } from '../support/random.js';
import { sparseFromRows } from '../support/sparse.js';

const deadline = new Deadline(Infinity);

/** The same random pivots on intervals and on integers. */
function pivoted(random, m, n, pivots) {
  const rows = times(m, () => times(n, () => (random.chance(0.8) ? random.integer(-99, 99) : 0)));
  const A = sparseFromRows(rows, n);
  const set = polyhedronOf(A, new Float64Array(m + n), new Float64Array(m + n).fill(Infinity));
  const table = new IntervalDictionary(set, 0, deadline);
  const tableau = new Tableau(A, deadline);
  for (let step = 0; step < pivots; step++) {
    const [r, c] = [step % m, random.chance(0.8) ? step % n : random.integer(0, n - 1)];
    if (tableau.cells[r][c] === 0n) continue;
    table.exchange(r, c, 1);
    tableau.pivot(r, c);
  }
  return { table, tableau, basic: [...table.basic], nonbasic: [...table.nonbasic] };
}

function assertEncloses({ table, tableau, basic, nonbasic }) {
  const { scales } = table.set;
  table.basic.forEach((row, r) =>
    table.nonbasic.forEach((column, c) => {
      const [i, j, at] = [basic.indexOf(row), nonbasic.indexOf(column), c * table.height + r];
      const truth = (quotient(tableau.cells[i][j], tableau.divisors[i]) * scales[row]) / scales[column];
      assert.ok(
        !(Math.abs(table.mids[at] - truth) > table.radii[at]),
        `entry ${r}, ${c} is outside its interval`,
      );
    }),
  );
}

forSeeds(t, 'updated intervals enclose the exact table, at odd and even sizes', 300, (random) =>
  scoped(() => {
    const pair = pivoted(random, random.integer(1, 7), random.integer(1, 7), random.integer(0, 20));
    if (pair.table.isReliable()) assertEncloses(pair);
    pair.table.rebuild();
    assert.ok(pair.table.isReliable());
    assertEncloses(pair);
  }),
);

forSeeds(t, 'a large rebuilt table has narrow intervals that enclose the exact one', 3, (random) =>
  scoped(() => {
    const pair = pivoted(random, 51, 48, 48);
    pair.table.rebuild();
    assert.ok(pair.table.isReliable() && pair.table.radii.every((radius) => radius < 1e-7));
    assertEncloses(pair);
  }),
);
