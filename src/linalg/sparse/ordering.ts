// The order of elimination: dense nodes last, and the rest by ../kernels/minimum-degree.ts.
import type { Deadline } from '../../deadline.js';
import { demandRoom, i32, type I32, scoped, uncleared } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { kernels } from '../wasm.js';

declare module '../wasm.js' {
  interface Kernels {
    graphLength(size: number, entries: number): number;
    loadGraph(
      room: number,
      size: number,
      starts: number,
      indices: number,
      order: number,
      dense: number,
    ): number;
    eliminateSome(graph: number, scans: number): number;
  }
}

const SCANS_BETWEEN_CHECKS = 1 << 20;
/** A scan costs about as much as this share of a full block's cube, over all of a solve's factorisations. */
const SCAN_COST = 5;
/** A node may count as dense from these multiples of the mean degree, but not with under MIN_HEAVY neighbours. */
const HEAVY = [2, 10];
const MIN_HEAVY = 40;

/** An order of elimination that keeps the factor of the symmetric M sparse. */
export function minimumDegreeOrder({ rows: size, starts, indices }: SparseMatrix, deadline: Deadline): I32 {
  const order = i32(size);
  scoped(() => {
    const graph = uncleared(Math.ceil(kernels.graphLength(size, starts[size]) / 2)).byteOffset;
    const dense = denseDegree(starts);
    const kept = kernels.loadGraph(
      graph,
      size,
      starts.byteOffset,
      indices.byteOffset,
      order.byteOffset,
      dense,
    );
    const degreeOf = (v: number): number => starts[v + 1] - starts[v];
    if (kept < size) order.subarray(kept).sort((v, w) => degreeOf(v) - degreeOf(w) || v - w);
    for (let fill = 0, more; (more = kernels.eliminateSome(graph, SCANS_BETWEEN_CHECKS)) >= 0;) {
      deadline.check();
      // The fill so far already bounds the factor from below, so a hopeless ordering is not finished.
      demandRoom(8 * (fill += more));
    }
  });
  return order;
}

/**
 * A node with more neighbours than this is ordered last, since scanning its list at each of them takes the square
 * of their number. Nodes well above the mean degree count too, if they would cost less even as one full block.
 */
function denseDegree(starts: I32): number {
  const size = starts.length - 1;
  const most = Math.max(16, 10 * Math.sqrt(size));
  for (const times of HEAVY) {
    const heavy = Math.max(MIN_HEAVY, (times * starts[size]) / size);
    let [count, scans] = [0, 0];
    for (let v = 0; v < size; v++) {
      const degree = starts[v + 1] - starts[v];
      if (degree <= heavy) continue;
      count++;
      scans += degree * degree;
    }
    if (count ** 3 <= SCAN_COST * scans) return Math.min(most, heavy);
  }
  return most;
}
