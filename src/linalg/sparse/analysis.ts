// The shape of a sparse factor, worked out once for every matrix with the same pattern.
import type { Deadline } from '../../deadline.js';
import { demandRoom, i32, type I32, scoped } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { NONE } from './degree-lists.js';
import { minimumDegreeOrder } from './ordering.js';
import { type EliminationTree, eliminationTree } from './tree.js';

/** Wider runs of columns are cut, so that a block of the update stays in the cache. */
export const MAX_WIDTH = 96;

/** The most rows in a single column whose updates are planned one by one. */
const MAX_SHORT = +(process.env.SH ?? 24);
/** A supernode with fewer entries than this is quicker as single columns. */
const MIN_PANEL = +(process.env.MP ?? 48);

/** The share of stored zeros that is worth a wider supernode: narrow ones cost more in overhead than in sums. */
const zerosAllowed = (width: number): number => (width <= 4 ? 0.5 : width <= 16 ? 0.25 : 0.06);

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
  const tree = eliminationTree(M, sparsest);
  deadline.check();
  const columnStarts = i32(M.rows + 1);
  const supernodes = groupColumns(tree, columnStarts);
  const supernodeOf = i32(M.rows);
  const rowStarts = i32(supernodes + 1);
  const panelStarts = i32(supernodes + 1);
  const targetStarts = i32(supernodes + 1);
  let [rowCount, entries, targets, work] = [0, 0, 0, 0];
  for (let s = 0; s < supernodes; s++) {
    const width = columnStarts[s + 1] - columnStarts[s];
    const height = width - 1 + tree.counts[columnStarts[s + 1] - 1];
    for (let j = columnStarts[s]; j < columnStarts[s + 1]; j++) supernodeOf[j] = s;
    rowStarts[s + 1] = rowCount += height;
    panelStarts[s + 1] = entries += width * height;
    targetStarts[s + 1] = targets += width === 1 && height <= MAX_SHORT ? (height * (height - 1)) / 2 : 0;
    work += (width * (height - width / 2) ** 2) / 2;
  }
  demandRoom(8 * entries + 4 * (rowCount + targets));
  const { order, position } = tree;
  const rows = i32(rowCount);
  const analysis = {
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
  scoped(() => listRows(M, tree.parent, analysis));
  return analysis;
}

/** Fills `columnStarts`, and returns the number of supernodes. */
function groupColumns(tree: EliminationTree, columnStarts: I32): number {
  const { counts } = tree;
  let supernodes = 0;
  let nonzeros = 0;
  for (let j = 0; j < counts.length; j++) {
    const width = j + 2 - columnStarts[supernodes];
    nonzeros += counts[j];
    if (width <= MAX_WIDTH && nextCovers(tree, j)) {
      const stored = width * (counts[j + 1] + (width - 1) / 2);
      if (stored - nonzeros - counts[j + 1] <= zerosAllowed(width) * stored) continue;
    }
    const first = columnStarts[supernodes];
    const isSmall = (j + 1 - first) * counts[first] < MIN_PANEL && counts[first] <= MAX_SHORT;
    for (let end = isSmall ? first + 1 : j + 1; end <= j + 1; end++) columnStarts[++supernodes] = end;
    nonzeros = 0;
  }
  return supernodes;
}

/** Whether column j + 1 has all the rows of column j: as its parent, or as a sibling with all the parent's. */
function nextCovers({ parent, counts }: EliminationTree, j: number): boolean {
  const above = parent[j];
  return above === j + 1 || (above !== NONE && parent[j + 1] === above && counts[j + 1] > counts[above]);
}

/** Row i belongs to each supernode on the paths from its entries up to its own, so rows arrive in order. */
function listRows({ starts, indices }: SparseMatrix, parent: I32, analysis: SymbolicFactor): void {
  const { order, position, supernodes, supernodeOf, columnStarts, rowStarts, rows } = analysis;
  const end = i32(supernodes);
  const lastRow = i32(supernodes).fill(NONE);
  end.set(rowStarts.subarray(0, supernodes));
  for (let i = 0; i < order.length; i++) {
    rows[end[supernodeOf[i]]++] = lastRow[supernodeOf[i]] = i;
    for (let p = starts[order[i]]; p < starts[order[i] + 1]; p++) {
      const j = position[indices[p]];
      if (j >= i) continue;
      for (let s = supernodeOf[j]; lastRow[s] !== i; s = supernodeOf[parent[columnStarts[s + 1] - 1]]) {
        rows[end[s]++] = lastRow[s] = i;
      }
    }
  }
}
