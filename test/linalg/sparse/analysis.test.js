import t from 'tap';
import { Deadline, LimitReached } from '#src/deadline.js';
import { LimitError } from '#src/errors.js';
import { scoped } from '#src/linalg/arena.js';
import { analysePattern } from '#src/linalg/sparse/analysis.js';
import { minimumDegreeOrder } from '#src/linalg/sparse/ordering.js';
import { eliminationTree } from '#src/linalg/sparse/tree.js';
import { createRandom, times } from '../../support/random.js';
import { graph } from '../../support/sparse.js';

const forever = new Deadline(Infinity);
const randomEdges = (random, size, count) => times(count, () => times(2, () => random.integer(0, size - 1)));
const treeOf = (M) => eliminationTree(M, minimumDegreeOrder(M, forever));
const factorSize = (size, edges) => scoped(() => treeOf(graph(size, edges)).counts.reduce((a, b) => a + b));

/** Column counts by playing out the elimination. */
function countsByElimination(size, edges, order) {
  const neighbours = times(size, (v) => new Set([v]));
  for (const [i, j] of edges) {
    neighbours[i].add(j);
    neighbours[j].add(i);
  }
  return Array.from(order, (pivot) => {
    const clique = [...neighbours[pivot]];
    for (const v of clique) {
      for (const w of clique) neighbours[v].add(w);
      neighbours[v].delete(pivot);
    }
    return clique.length;
  });
}

t.test('the order is a permutation, and the counts are those of the elimination', async (t) => {
  const random = createRandom(1);
  for (let trial = 0; trial < 60; trial++) {
    const size = random.integer(1, 80);
    const edges = randomEdges(random, size, random.integer(0, 4 * size));
    scoped(() => {
      const { order, counts } = treeOf(graph(size, edges));
      t.same(
        [...order.toSorted()],
        times(size, (v) => v),
      );
      t.same([...counts], countsByElimination(size, edges, order));
    });
  }
});

t.test('a tree has no fill, even with a node joined to all the others', async (t) => {
  const random = createRandom(2);
  const size = 3000;
  const tree = times(size - 1, (v) => [v + 1, random.integer(0, v)]);
  t.equal(factorSize(size, tree), 2 * size - 1);
  t.equal(factorSize(size + 1, [...tree, ...times(size, (v) => [v, size])]), 3 * size);
});

t.test('a grid has far less fill than its band', async (t) => {
  const side = 100;
  const edges = times(side * side, (v) => [[v, v + side], ...((v + 1) % side ? [[v, v + 1]] : [])]).flat();
  t.ok(
    factorSize(
      side * side,
      edges.filter(([, w]) => w < side * side),
    ) <
      side ** 3 / 4,
  );
});

t.test('a factor that would not fit is refused, and a long ordering heeds the deadline', async (t) => {
  const size = 20_000;
  scoped(() => {
    const M = graph(size, randomEdges(createRandom(3), size, 4 * size));
    t.throws(() => scoped(() => analysePattern(M, forever), 30), LimitError);
    t.throws(() => minimumDegreeOrder(M, new Deadline(-1)), LimitReached);
  });
});
