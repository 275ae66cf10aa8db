// Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated node lives on as an element: the
// clique of the nodes that it touched. So the graph never needs more room than it began with.
import type { Deadline } from '../../deadline.js';
import { demandRoom, i32, type I32, scoped } from '../arena.js';
import type { SparseMatrix } from '../matrix.js';
import { DegreeLists, NONE } from './degree-lists.js';

const SCANS_BETWEEN_CHECKS = 1 << 20;
/** A scan costs about as much as this share of a full block's cube, over all of a solve's factorisations. */
const SCAN_COST = 5;
const ABSORBED = -1;

/** An order of elimination that keeps the factor of the symmetric M sparse. */
export function minimumDegreeOrder(M: SparseMatrix, deadline: Deadline): I32 {
  const order = i32(M.rows);
  scoped(() => new QuotientGraph(M, order).eliminateAll(deadline));
  return order;
}

/**
 * A node with more neighbours than this is ordered last, since scanning its list at each of them takes the square
 * of their number. Nodes far above the mean degree count too, if they would cost less even as one full block.
 */
function denseDegree(starts: I32): number {
  const size = starts.length - 1;
  const heavy = Math.max(40, (10 * starts[size]) / size);
  let [count, scans] = [0, 0];
  for (let v = 0; v < size; v++) {
    const degree = starts[v + 1] - starts[v];
    if (degree <= heavy) continue;
    count++;
    scans += degree * degree;
  }
  return Math.min(Math.max(16, 10 * Math.sqrt(size)), count ** 3 <= SCAN_COST * scans ? heavy : Infinity);
}

class QuotientGraph {
  /** Node v's list starts at listStart[v]: elementCount[v] elements, then nodes, listLength[v] in all. */
  private readonly lists: I32;
  private readonly listStart: I32;
  private readonly listLength: I32;
  private readonly elementCount: I32;
  /** How many of M's nodes a node stands for; 0 once it is merged, eliminated or postponed. */
  private readonly weight: I32;
  /** The nodes that one stands for, as a ring. */
  private readonly twin: I32;
  private readonly byDegree: DegreeLists;

  /** Elements are numbered as they are made, and their members lie in that order. */
  private readonly members: I32;
  private readonly memberStart: I32;
  private readonly elementWeight: I32;
  private elements = 0;

  /** The newest element that a node belongs to, or that an element was measured against. */
  private readonly nodeSeenBy: I32;
  private readonly elementSeenBy: I32;
  /** The weight of an element's members outside the newest element. */
  private readonly outside: I32;
  private readonly hash: I32;
  private readonly hashHead: I32;
  private readonly hashNext: I32;
  /** The last comparison whose list held this node (first half) or element (second half). */
  private readonly listedBy: I32;
  private comparisons = 0;

  private ordered = 0;
  private remaining = 0;
  private scans = 0;

  constructor(
    M: SparseMatrix,
    private readonly order: I32,
  ) {
    const size = M.rows;
    const entries = M.starts[size];
    this.lists = i32(entries);
    this.listStart = M.starts;
    this.listLength = i32(size);
    this.elementCount = i32(size);
    this.weight = i32(size);
    this.twin = i32(size);
    this.byDegree = new DegreeLists(size);
    this.members = i32(entries + 2 * size);
    this.memberStart = i32(size + 1);
    this.elementWeight = i32(size);
    this.nodeSeenBy = i32(size).fill(NONE);
    this.elementSeenBy = i32(size).fill(NONE);
    this.outside = i32(size);
    this.hash = i32(size);
    this.hashHead = i32(size).fill(NONE);
    this.hashNext = i32(size);
    this.listedBy = i32(2 * size);
    this.load(M);
  }

  private load({ rows: size, starts, indices }: SparseMatrix): void {
    const { weight, lists } = this;
    const dense = denseDegree(starts);
    const degreeOf = (v: number): number => starts[v + 1] - starts[v];
    let last = size;
    for (let v = 0; v < size; v++) {
      if (degreeOf(v) > dense) this.order[--last] = v;
      else weight[v] = 1;
    }
    this.order.subarray(last).sort((v, w) => degreeOf(v) - degreeOf(w) || v - w);
    for (let v = 0; v < size; v++) {
      if (weight[v] === 0) continue;
      let end = starts[v];
      for (let p = starts[v]; p < starts[v + 1]; p++) {
        if (indices[p] !== v && weight[indices[p]] > 0) lists[end++] = indices[p];
      }
      this.listLength[v] = end - starts[v];
      this.twin[v] = v;
      this.byDegree.insert(v, end - starts[v]);
      this.remaining++;
    }
  }

  eliminateAll(deadline: Deadline): void {
    let fill = 0;
    while (this.remaining > 0) {
      const before = this.remaining;
      const element = this.eliminate(this.byDegree.takeLeast());
      const width = before - this.remaining;
      fill += width * (this.elementWeight[element] + width / 2);
      if (this.scans < SCANS_BETWEEN_CHECKS) continue;
      this.scans = 0;
      deadline.check();
      // The fill so far already bounds the factor from below, so a hopeless ordering is not finished.
      demandRoom(8 * fill);
    }
  }

  private eliminate(pivot: number): number {
    const { members, memberStart, weight } = this;
    const element = this.elements;
    if (memberStart[element] + this.remaining > members.length) this.compact();
    this.emit(pivot);
    const from = memberStart[element];
    const to = this.gather(pivot, element);
    for (let p = from; p < to; p++) this.measureElementsOf(members[p], element);
    for (let p = from; p < to; p++) this.prune(members[p], element);
    for (let p = from; p < to; p++) if (weight[members[p]] > 0) this.mergeTwins(this.hash[members[p]]);
    this.seal(element, to);
    return element;
  }

  private emit(node: number): void {
    let v = node;
    do this.order[this.ordered++] = v;
    while ((v = this.twin[v]) !== node);
    this.remaining -= this.weight[node];
    this.weight[node] = 0;
  }

  /** Collects the pivot's neighbours as the new element, which absorbs the pivot's own. Returns their end. */
  private gather(pivot: number, element: number): number {
    const { lists, members, memberStart, elementWeight } = this;
    const start = this.listStart[pivot];
    const nodesFrom = start + this.elementCount[pivot];
    let end = memberStart[element];
    for (let p = start; p < nodesFrom; p++) {
      const e = lists[p];
      if (elementWeight[e] === ABSORBED) continue;
      for (let q = memberStart[e]; q < memberStart[e + 1]; q++) end = this.enrol(members[q], element, end);
      elementWeight[e] = ABSORBED;
    }
    for (let p = nodesFrom; p < start + this.listLength[pivot]; p++) end = this.enrol(lists[p], element, end);
    return end;
  }

  private enrol(v: number, element: number, end: number): number {
    if (this.weight[v] === 0 || this.nodeSeenBy[v] === element) return end;
    this.nodeSeenBy[v] = element;
    this.byDegree.remove(v);
    this.members[end] = v;
    return end + 1;
  }

  private measureElementsOf(v: number, element: number): void {
    const { lists, outside, elementSeenBy } = this;
    const weight = this.weight[v];
    for (let p = this.listStart[v], end = p + this.elementCount[v]; p < end; p++) {
      const e = lists[p];
      outside[e] = (elementSeenBy[e] === element ? outside[e] : this.elementWeight[e]) - weight;
      elementSeenBy[e] = element;
    }
  }

  /** Puts the new element in v's list in place of all that it covers, and bounds v's degree outside it. */
  private prune(v: number, element: number): void {
    const { lists, outside, weight, nodeSeenBy } = this;
    const start = this.listStart[v];
    const nodesFrom = start + this.elementCount[v];
    const listEnd = start + this.listLength[v];
    let end = start;
    let degree = 0;
    let hash = 0;
    for (let p = start; p < nodesFrom; p++) {
      const e = lists[p];
      if (outside[e] > 0) {
        degree += outside[e];
        hash = (hash + (lists[end++] = e)) | 0;
      } else this.elementWeight[e] = ABSORBED;
    }
    const slot = end;
    for (let p = nodesFrom; p < listEnd; p++) {
      const w = lists[p];
      if (weight[w] === 0 || nodeSeenBy[w] === element) continue;
      degree += weight[w];
      hash = (hash + (lists[end++] = w)) | 0;
    }
    this.scans += listEnd - start;
    // With no neighbour outside the element, v can follow the pivot at no cost in fill.
    if (degree === 0) return this.emit(v);
    lists[end] = lists[slot];
    lists[slot] = element;
    this.elementCount[v] = slot + 1 - start;
    this.listLength[v] = end + 1 - start;
    this.byDegree.degree[v] = Math.min(this.byDegree.degree[v], degree);
    const bucket = (this.hash[v] = (hash & 0x7fffffff) % weight.length);
    this.hashNext[v] = this.hashHead[bucket];
    this.hashHead[bucket] = v;
  }

  /** Nodes with the same list stay alike to the end, so one stands for them all. */
  private mergeTwins(bucket: number): void {
    const { hashNext, weight, twin } = this;
    for (let v = this.hashHead[bucket]; v !== NONE && hashNext[v] !== NONE; v = hashNext[v]) {
      if (weight[v] === 0) continue;
      this.markList(v);
      for (let w = hashNext[v]; w !== NONE; w = hashNext[w]) {
        if (weight[w] === 0 || !this.hasMarkedList(w, v)) continue;
        weight[v] += weight[w];
        weight[w] = 0;
        const afterV = twin[v];
        twin[v] = twin[w];
        twin[w] = afterV;
      }
    }
    this.hashHead[bucket] = NONE;
  }

  private listKey(v: number, place: number): number {
    return this.lists[this.listStart[v] + place] + (place < this.elementCount[v] ? this.weight.length : 0);
  }

  private markList(v: number): void {
    this.comparisons++;
    for (let k = 0; k < this.listLength[v]; k++) this.listedBy[this.listKey(v, k)] = this.comparisons;
  }

  private hasMarkedList(w: number, v: number): boolean {
    if (this.listLength[w] !== this.listLength[v]) return false;
    for (let k = 0; k < this.listLength[w]; k++) {
      if (this.listedBy[this.listKey(w, k)] !== this.comparisons) return false;
    }
    return true;
  }

  /** Keeps the element's surviving members, and files them under their new degrees. */
  private seal(element: number, to: number): void {
    const { members, weight, byDegree } = this;
    const from = this.memberStart[element];
    let end = from;
    let total = 0;
    for (let p = from; p < to; p++) {
      if (weight[members[p]] > 0) total += weight[(members[end++] = members[p])];
    }
    for (let p = from; p < end; p++) {
      const v = members[p];
      byDegree.insert(v, Math.min(byDegree.degree[v] + total, this.remaining) - weight[v]);
    }
    this.elementWeight[element] = total;
    this.memberStart[++this.elements] = end;
  }

  /** Reclaims the room of absorbed elements. */
  private compact(): void {
    const { members, memberStart } = this;
    let end = 0;
    for (let e = 0; e < this.elements; e++) {
      const from = memberStart[e];
      memberStart[e] = end;
      if (this.elementWeight[e] === ABSORBED) continue;
      for (let p = from; p < memberStart[e + 1]; p++) members[end++] = members[p];
    }
    memberStart[this.elements] = end;
  }
}
