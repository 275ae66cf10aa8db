// The shape of a sparse factor, worked out once for every matrix with the same pattern.
import type { Deadline } from '../../deadline.js';
import { demandRoom, f64, type F64, i32, type I32, scoped } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { kernels } from '../wasm.js';
import { minimumDegreeOrder } from './ordering.js';
import { eliminationTree } from './tree.js';

declare module '../wasm.js' {
  interface Kernels {
    groupColumns(tree: number, columnStarts: number, maxWidth: number, maxShort: number): number;
    measureSupernodes(...sizesAndAddresses: number[]): void;
    listRows(...sizesAndAddresses: number[]): void;
  }
}

/** Wider runs of columns are cut, so that a block of the update stays in the cache. */
export const MAX_WIDTH = 96;

/** The most rows in a single column whose updates are planned one by one. */
const MAX_SHORT = 32;

/**
 * L as supernodes: runs of columns that share their rows. Each is stored as one dense panel, row after row,
 * beginning with the rows of its own columns.
 */
export interface SymbolicFactor {
  readonly order: I32;
  readonly position: I32;
  readonly supernodes: number;
  readonly supernodeOf: I32;
  /** Supernode s has the columns, the `rows` and the panel entries from [s] up to [s + 1] of these three. */
  readonly columnStarts: I32;
  readonly rowStarts: I32;
  readonly panelStarts: I32;
  readonly rows: I32;
  /** The same for the updates that a short column makes. Other supernodes have none. */
  readonly targetStarts: I32;
  /** Multiplications in one factorisation. */
  readonly work: number;
}

/** Picks the nodes that are eliminated after their other neighbours, whatever fill that costs. */
export type IsLate = (node: number) => boolean;

/** Throws a LimitError if the factor of the symmetric M would not fit, before any of it is allocated. */
export function analysePattern(M: SparseMatrix, deadline: Deadline, isLate?: IsLate): SymbolicFactor {
  const sparsest = minimumDegreeOrder(M, deadline);
  if (isLate) sparsest.set([...sparsest.filter((node) => !isLate(node)), ...sparsest.filter(isLate)]);
  const tree = eliminationTree(M, sparsest, MAX_SHORT);
  deadline.check();
  const [columnStarts, supernodeOf, totals] = [i32(M.rows + 1), i32(M.rows), f64(4)];
  const supernodes = kernels.groupColumns(tree.address, columnStarts.byteOffset, MAX_WIDTH, MAX_SHORT);
  const [rowStarts, panelStarts, targetStarts] = [
    i32(supernodes + 1),
    i32(supernodes + 1),
    i32(supernodes + 1),
  ];
  const grouped = [tree.address, supernodes, columnStarts.byteOffset];
  kernels.measureSupernodes(
    ...grouped,
    MAX_SHORT,
    ...addresses(supernodeOf, rowStarts, panelStarts, targetStarts, totals),
  );
  const [rowCount, entries, targets, work] = totals;
  demandRoom(8 * entries + 4 * (rowCount + targets));
  const rows = i32(rowCount);
  scoped(() => kernels.listRows(...grouped, ...addresses(supernodeOf, rowStarts, rows, i32(2 * supernodes))));
  const { order, position } = tree;
  return {
    order,
    position,
    supernodes,
    supernodeOf,
    columnStarts,
    rowStarts,
    panelStarts,
    rows,
    targetStarts,
    work,
  };
}

const addresses = (...arrays: (I32 | F64)[]): number[] => arrays.map((array) => array.byteOffset);
