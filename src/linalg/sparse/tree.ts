// The elimination tree of a symmetric matrix, which foretells the shape of its factor L.
import { i32, type I32, i8, scoped } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { NONE } from './degree-lists.js';

/** Indexed by L's columns. Short leaves come first, and the rest are in postorder. */
export interface EliminationTree {
  /** Column j of L eliminates node order[j] of the matrix, and position is the inverse. */
  readonly order: I32;
  readonly position: I32;
  readonly parent: I32;
  /** The nonzeros in each column of L, with the diagonal. */
  readonly counts: I32;
}

/** Rearranges `order`, with no change in fill, so that columns of like shape are neighbours. */
export function eliminationTree(M: SparseMatrix, order: I32, maxShort = 0): EliminationTree {
  const size = M.rows;
  const tree = { order, position: i32(size), parent: i32(size), counts: i32(size) };
  for (let j = 0; j < size; j++) tree.position[order[j]] = j;
  scoped(() => findParents(M, tree));
  scoped(() => postorder(tree));
  scoped(() => countColumns(M, tree));
  // Once the counts are known, each parent can be put straight after its tallest child.
  scoped(() => postorder(tree));
  scoped(() => putLeavesFirst(tree, maxShort));
  return tree;
}

function findParents({ rows, starts, indices }: SparseMatrix, tree: EliminationTree): void {
  const { order, position, parent } = tree;
  const shortcut = i32(rows);
  for (let i = 0; i < rows; i++) {
    parent[i] = shortcut[i] = NONE;
    for (let p = starts[order[i]]; p < starts[order[i] + 1]; p++) {
      for (let j = position[indices[p]]; j !== NONE && j < i;) {
        const above = shortcut[j];
        shortcut[j] = i;
        if (above === NONE) parent[j] = i;
        j = above;
      }
    }
  }
}

function postorder(tree: EliminationTree): void {
  const { parent, counts } = tree;
  const size = parent.length;
  const subtree = i32(size).fill(1);
  const tallest = i32(size).fill(NONE);
  for (let j = 0; j < size; j++) {
    const above = parent[j];
    if (above === NONE) continue;
    subtree[above] += subtree[j];
    if (tallest[above] === NONE || counts[j] >= counts[tallest[above]]) tallest[above] = j;
  }
  // Parents come first here, and hand their children runs of columns from the top down.
  const renamed = i32(size);
  const free = i32(size);
  for (let j = size - 1, freeForRoots = size; j >= 0; j--) {
    const above = parent[j];
    if (above === NONE) renamed[j] = (freeForRoots -= subtree[j]) + subtree[j] - 1;
    else if (tallest[above] === j) renamed[j] = renamed[above] - 1;
    else renamed[j] = (free[above] -= subtree[j]) + subtree[j] - 1;
    free[j] = renamed[j] - (tallest[j] === NONE ? 0 : subtree[tallest[j]]);
  }
  renumber(tree, renamed);
}

/** They depend on nothing, and would otherwise stand between their parents, which may have a supernode to share. */
function putLeavesFirst(tree: EliminationTree, maxShort: number): void {
  const { parent, counts } = tree;
  const size = parent.length;
  const isLate = i8(size);
  for (let j = 0; j < size; j++) {
    if (parent[j] !== NONE) isLate[parent[j]] = 1;
    if (counts[j] > maxShort) isLate[j] = 1;
  }
  const renamed = i32(size);
  let next = 0;
  for (let late = 0; late <= 1; late++)
    for (let j = 0; j < size; j++) if (isLate[j] === late) renamed[j] = next++;
  renumber(tree, renamed);
}

function renumber({ order, position, parent, counts }: EliminationTree, renamed: I32): void {
  const size = order.length;
  for (let j = 0; j < size; j++) if (parent[j] !== NONE) parent[j] = renamed[parent[j]];
  const moved = i32(size);
  for (const array of [order, parent, counts]) {
    for (let j = 0; j < size; j++) moved[renamed[j]] = array[j];
    array.set(moved);
  }
  for (let j = 0; j < size; j++) position[order[j]] = j;
}

/**
 * Row i of L is a subtree, the union of the paths up to i from the entries in row i of the matrix. Putting +1
 * at each entry, and −1 where it meets the one before and above i, makes every subtree's sum its root's count
 * (Gilbert, Ng and Peyton, 1994). The time follows the matrix, however large the factor.
 */
function countColumns({ rows, starts, indices }: SparseMatrix, tree: EliminationTree): void {
  const { order, position, parent, counts } = tree;
  const lastEntry = i32(rows).fill(NONE);
  const finishedInto = i32(rows).fill(NONE);
  for (let j = 0; j < rows; j++) {
    // If row j has an earlier entry, its path already passes through the diagonal.
    if (lastEntry[j] === NONE) counts[j]++;
    for (let p = starts[order[j]]; p < starts[order[j] + 1]; p++) {
      const i = position[indices[p]];
      if (i <= j) continue;
      counts[j]++;
      if (lastEntry[i] !== NONE) counts[unfinishedAncestor(finishedInto, lastEntry[i])]--;
      lastEntry[i] = j;
    }
    finishedInto[j] = parent[j];
    if (parent[j] !== NONE) counts[parent[j]] += counts[j] - 1;
  }
}

function unfinishedAncestor(finishedInto: I32, column: number): number {
  let root = column;
  while (finishedInto[root] !== NONE) root = finishedInto[root];
  for (let j = column; j !== root;) {
    const above = finishedInto[j];
    finishedInto[j] = root;
    j = above;
  }
  return root;
}
