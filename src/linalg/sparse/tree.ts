// The elimination tree of a symmetric matrix, from ../kernels/elimination-tree.ts.
import { i32, type I32, scoped } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { kernels } from '../wasm.js';

declare module '../wasm.js' {
  interface Kernels {
    growTree(tree: number, room: number, maxShort: number): void;
  }
}

/** Indexed by L's columns. Subtrees of short columns come first, and the rest are in postorder. */
export interface EliminationTree {
  /** Column j of L eliminates node order[j] of the matrix, and position is the inverse. */
  readonly order: I32;
  readonly position: I32;
  readonly parent: I32;
  /** The nonzeros in each column of L, with the diagonal. */
  readonly counts: I32;
  /** Where the kernels find all these. */
  readonly address: number;
}

/** Rearranges `order`, with no change in fill, so that columns of like shape are neighbours. */
export function eliminationTree(M: SparseMatrix, order: I32, maxShort = 0): EliminationTree {
  const size = M.rows;
  const [position, parent, counts] = [i32(size), i32(size), i32(size)];
  const header = i32(7);
  header[0] = size;
  [M.starts, M.indices, order, position, parent, counts].forEach(
    (array, k) => (header[k + 1] = array.byteOffset),
  );
  scoped(() => kernels.growTree(header.byteOffset, i32(4 * size).byteOffset, maxShort));
  return { order, position, parent, counts, address: header.byteOffset };
}
