// The elimination tree of a symmetric matrix, which foretells the shape of its factor L.
import { Ints, NONE, take, useScratch } from './ints';

/** The fields of EliminationTree in ../sparse/tree.ts, after the matrix's own. */
@unmanaged
export class Tree {
  size: i32;
  starts!: Ints;
  indices!: Ints;
  order!: Ints;
  position!: Ints;
  parent!: Ints;
  counts!: Ints;
}

/** Rearranges the order, with no change in fill, so that columns of like shape are neighbours. `room` holds 4 × size. */
export function growTree(tree: Tree, room: usize, maxShort: i32): void {
  for (let j = 0; j < tree.size; j++) tree.position[tree.order[j]] = j;
  findParents(tree, room);
  postorder(tree, room);
  countColumns(tree, room);
  // Once the counts are known, each parent can be put straight after its tallest child.
  postorder(tree, room);
  putShortFirst(tree, room, maxShort);
}

function findParents(tree: Tree, room: usize): void {
  const starts = tree.starts, indices = tree.indices, position = tree.position, parent = tree.parent; // prettier-ignore
  const shortcut = changetype<Ints>(room);
  for (let i = 0, size = tree.size; i < size; i++) {
    parent[i] = NONE;
    shortcut[i] = NONE;
    for (let p = starts[tree.order[i]], end = starts[tree.order[i] + 1]; p < end; p++) {
      for (let j = position[indices[p]]; u32(j) < u32(i);) {
        const above = shortcut[j];
        shortcut[j] = i;
        if (above == NONE) parent[j] = i;
        j = above;
      }
    }
  }
}

function postorder(tree: Tree, room: usize): void {
  const size = tree.size, parent = tree.parent, counts = tree.counts; // prettier-ignore
  useScratch(room);
  const subtree = take(size, 1);
  const tallest = take(size, NONE);
  for (let j = 0; j < size; j++) {
    const above = parent[j];
    if (above == NONE) continue;
    subtree[above] += subtree[j];
    if (tallest[above] == NONE || counts[j] >= counts[tallest[above]]) tallest[above] = j;
  }
  // Parents come first here, and hand their children runs of columns from the top down.
  const renamed = take(size);
  const free = take(size);
  for (let j = size - 1, freeForRoots = size; j >= 0; j--) {
    const above = parent[j];
    if (above == NONE) {
      renamed[j] = freeForRoots - 1;
      freeForRoots -= subtree[j];
    } else if (tallest[above] == j) renamed[j] = renamed[above] - 1;
    else {
      renamed[j] = free[above] - 1;
      free[above] -= subtree[j];
    }
    free[j] = renamed[j] - (tallest[j] == NONE ? 0 : subtree[tallest[j]]);
  }
  renumber(tree, renamed);
}

const LEAF = 0;
const SHORT = 1;
const TALL = 2;

/**
 * Short leaves come first, as they depend on nothing, and then the other subtrees of short columns. They would
 * otherwise stand between their parents, which may have a supernode to share.
 */
function putShortFirst(tree: Tree, room: usize, maxShort: i32): void {
  const size = tree.size, parent = tree.parent; // prettier-ignore
  useScratch(room);
  const kinds = take(size, LEAF);
  for (let j = 0; j < size; j++) {
    if (tree.counts[j] > maxShort) kinds[j] = TALL;
    if (parent[j] != NONE) kinds[parent[j]] = max(kinds[parent[j]], max(kinds[j], SHORT));
  }
  const renamed = take(size);
  for (let kind = LEAF, next = 0; kind <= TALL; kind++)
    for (let j = 0; j < size; j++) if (kinds[j] == kind) renamed[j] = next++;
  renumber(tree, renamed);
}

function renumber(tree: Tree, renamed: Ints): void {
  const size = tree.size, parent = tree.parent, order = tree.order, position = tree.position; // prettier-ignore
  for (let j = 0; j < size; j++) if (parent[j] != NONE) parent[j] = renamed[parent[j]];
  // `position` is made afresh at the end, and is free until then.
  permute(order, renamed, position, size);
  permute(parent, renamed, position, size);
  permute(tree.counts, renamed, position, size);
  for (let j = 0; j < size; j++) position[order[j]] = j;
}

function permute(array: Ints, renamed: Ints, moved: Ints, size: i32): void {
  for (let j = 0; j < size; j++) moved[renamed[j]] = array[j];
  for (let j = 0; j < size; j++) array[j] = moved[j];
}

/**
 * Row i of L is a subtree, the union of the paths up to i from the entries in row i of the matrix. Putting +1
 * at each entry, and −1 where it meets the one before and above i, makes every subtree's sum its root's count
 * (Gilbert, Ng and Peyton, 1994). The time follows the matrix, however large the factor.
 */
function countColumns(tree: Tree, room: usize): void {
  const starts = tree.starts, indices = tree.indices, position = tree.position, counts = tree.counts; // prettier-ignore
  useScratch(room);
  const lastEntry = take(tree.size, NONE);
  const finishedInto = take(tree.size, NONE);
  for (let j = 0, size = tree.size; j < size; j++) {
    // If row j has an earlier entry, its path already passes through the diagonal.
    let count = i32(lastEntry[j] == NONE);
    for (let p = starts[tree.order[j]], end = starts[tree.order[j] + 1]; p < end; p++) {
      const i = position[indices[p]];
      if (i <= j) continue;
      count++;
      const meeting = lastEntry[i] == NONE ? NONE : unfinishedAncestor(finishedInto, lastEntry[i]);
      if (meeting != NONE) counts[meeting] -= 1;
      lastEntry[i] = j;
    }
    counts[j] += count;
    const above = tree.parent[j];
    finishedInto[j] = above;
    if (above != NONE) counts[above] += counts[j] - 1;
  }
}

function unfinishedAncestor(finishedInto: Ints, column: i32): i32 {
  let root = column;
  while (finishedInto[root] != NONE) root = finishedInto[root];
  for (let j = column; j != root;) {
    const above = finishedInto[j];
    finishedInto[j] = root;
    j = above;
  }
  return root;
}
