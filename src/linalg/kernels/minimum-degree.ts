// Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated node lives on as an element: the
// clique of the nodes that it touched. So the graph never needs more room than it began with.
import { Degrees } from './degrees';
import { Ints, NONE, take, useScratch } from './ints';

const ABSORBED = -1;

/** The indices that a graph takes. */
export function graphLength(size: i32, entries: i32): f64 {
  return 2 * f64(entries) + 21 * f64(size) + 64;
}

/** Nodes with over `dense` neighbours are put at the end of `order`, and left out of the graph. Returns the rest's number. */
export function loadGraph(room: usize, size: i32, starts: Ints, indices: Ints, order: Ints, dense: i32): i32 {
  useScratch(room);
  const graph = changetype<QuotientGraph>(take(offsetof<QuotientGraph>() / 4));
  graph.allocate(size, starts, order);
  return graph.load(indices, dense);
}

/** Goes on for about so many scans. Returns the fill that they made, or −1 once the order is complete. */
export function eliminateSome(graph: QuotientGraph, scans: i32): f64 {
  return graph.eliminateSome(scans);
}

@unmanaged
class QuotientGraph {
  private size: i32;
  private order!: Ints;
  /** Node v's list starts at listStart[v]: elementCount[v] elements, then nodes, listLength[v] in all. */
  private lists!: Ints;
  private listStart!: Ints;
  private listLength!: Ints;
  private elementCount!: Ints;
  /** How many of the matrix's nodes a node stands for; 0 once it is merged, eliminated or postponed. */
  private weight!: Ints;
  /** The nodes that one stands for, as a ring. */
  private twin!: Ints;
  private degrees!: Degrees;

  /** Elements are numbered as they are made, and their members lie in that order. */
  private members!: Ints;
  private memberRoom: i32;
  private memberStart!: Ints;
  private elementWeight!: Ints;
  private elements: i32;

  /** The newest element that a node belongs to, or that an element was measured against. */
  private nodeSeenBy!: Ints;
  private elementSeenBy!: Ints;
  /** The weight of an element's members outside the newest element. */
  private outside!: Ints;
  private hash!: Ints;
  private hashHead!: Ints;
  private hashNext!: Ints;
  private hashMask: i32;
  /** The last comparison whose list held this node (first half) or element (second half). */
  private listedBy!: Ints;
  private comparisons: i32;

  private ordered: i32;
  private remaining: i32;
  private scans: i32;

  allocate(size: i32, starts: Ints, order: Ints): void {
    this.size = size;
    this.order = order;
    this.listStart = starts;
    this.lists = take(starts[size]);
    this.listLength = take(size);
    this.elementCount = take(size);
    this.weight = take(size);
    this.twin = take(size);
    this.degrees = Degrees.create(size);
    this.memberRoom = starts[size] + 2 * size;
    this.members = take(this.memberRoom);
    this.memberStart = take(size + 1);
    this.elementWeight = take(size);
    this.nodeSeenBy = take(size, NONE);
    this.elementSeenBy = take(size, NONE);
    this.outside = take(size);
    this.hash = take(size);
    this.hashHead = take(size, NONE);
    this.hashNext = take(size);
    this.hashMask = (1 << (31 - clz(size))) - 1;
    this.listedBy = take(2 * size);
  }

  load(indices: Ints, dense: i32): i32 {
    const starts = this.listStart, weight = this.weight, lists = this.lists; // prettier-ignore
    for (let v = 0, last = this.size; v < this.size; v++) {
      if (starts[v + 1] - starts[v] > dense) this.order[--last] = v;
      else weight[v] = 1;
    }
    for (let v = 0; v < this.size; v++) {
      if (weight[v] == 0) continue;
      let end = starts[v];
      for (let p = starts[v], stop = starts[v + 1]; p < stop; p++)
        if (indices[p] != v && weight[indices[p]] > 0) lists[end++] = indices[p];
      this.listLength[v] = end - starts[v];
      this.twin[v] = v;
      this.degrees.insert(v, end - starts[v]);
      this.remaining++;
    }
    return this.remaining;
  }

  eliminateSome(scans: i32): f64 {
    let fill = 0.0;
    for (this.scans = 0; this.remaining > 0 && this.scans < scans;) {
      const before = this.remaining;
      this.eliminate(this.degrees.takeLeast(), this.elements);
      const width = f64(before - this.remaining);
      fill += width * (this.elementWeight[this.elements - 1] + width / 2);
    }
    return this.remaining > 0 ? fill : -1;
  }

  @inline private eliminate(pivot: i32, element: i32): void {
    const members = this.members;
    if (this.memberStart[element] + this.remaining > this.memberRoom) this.compact();
    this.emit(pivot);
    const from = this.memberStart[element];
    const to = this.gather(pivot, element);
    for (let p = from; p < to; p++) this.measureElementsOf(members[p], element);
    for (let p = from; p < to; p++) this.prune(members[p], element);
    for (let p = from; p < to; p++) if (this.weight[members[p]] > 0) this.mergeTwins(this.hash[members[p]]);
    this.seal(element, to);
  }

  @inline private emit(node: i32): void {
    let v = node;
    do this.order[this.ordered++] = v;
    while ((v = this.twin[v]) != node);
    this.remaining -= this.weight[node];
    this.weight[node] = 0;
  }

  /** Collects the pivot's neighbours as the new element, which absorbs the pivot's own. Returns their end. */
  @inline private gather(pivot: i32, element: i32): i32 {
    const lists = this.lists, members = this.members, memberStart = this.memberStart; // prettier-ignore
    const start = this.listStart[pivot];
    const nodesFrom = start + this.elementCount[pivot];
    let end = memberStart[element];
    for (let p = start; p < nodesFrom; p++) {
      const e = lists[p];
      if (this.elementWeight[e] == ABSORBED) continue;
      for (let q = memberStart[e], stop = memberStart[e + 1]; q < stop; q++)
        end = this.enrol(members[q], element, end);
      this.elementWeight[e] = ABSORBED;
    }
    for (let p = nodesFrom; p < start + this.listLength[pivot]; p++) end = this.enrol(lists[p], element, end);
    return end;
  }

  @inline private enrol(v: i32, element: i32, end: i32): i32 {
    if (this.weight[v] == 0 || this.nodeSeenBy[v] == element) return end;
    this.nodeSeenBy[v] = element;
    this.degrees.remove(v);
    this.members[end] = v;
    return end + 1;
  }

  @inline private measureElementsOf(v: i32, element: i32): void {
    const lists = this.lists, outside = this.outside, seenBy = this.elementSeenBy, whole = this.elementWeight; // prettier-ignore
    const weight = this.weight[v];
    for (let p = this.listStart[v], end = p + this.elementCount[v]; p < end; p++) {
      const e = lists[p];
      outside[e] = select(outside[e], whole[e], seenBy[e] == element) - weight;
      seenBy[e] = element;
    }
  }

  /** Puts the new element in v's list in place of all that it covers, and bounds v's degree outside it. */
  @inline private prune(v: i32, element: i32): void {
    const lists = this.lists, outside = this.outside, weight = this.weight, seenBy = this.nodeSeenBy; // prettier-ignore
    const start = this.listStart[v];
    const nodesFrom = start + this.elementCount[v];
    const listEnd = start + this.listLength[v];
    let end = start, degree = 0, hash = 0; // prettier-ignore
    for (let p = start; p < nodesFrom; p++) {
      const e = lists[p];
      if (outside[e] > 0) {
        degree += outside[e];
        hash += e;
        lists[end++] = e;
      } else this.elementWeight[e] = ABSORBED;
    }
    const slot = end;
    for (let p = nodesFrom; p < listEnd; p++) {
      const w = lists[p];
      if (weight[w] == 0 || seenBy[w] == element) continue;
      degree += weight[w];
      hash += w;
      lists[end++] = w;
    }
    this.scans += listEnd - start;
    // With no neighbour outside the element, v can follow the pivot at no cost in fill.
    if (degree == 0) return this.emit(v);
    lists[end] = lists[slot];
    lists[slot] = element;
    this.elementCount[v] = slot + 1 - start;
    this.listLength[v] = end + 1 - start;
    this.degrees.of[v] = min(this.degrees.of[v], degree);
    const bucket = hash & this.hashMask;
    this.hash[v] = bucket;
    this.hashNext[v] = this.hashHead[bucket];
    this.hashHead[bucket] = v;
  }

  /** Nodes with the same list stay alike to the end, so one stands for them all. */
  @inline private mergeTwins(bucket: i32): void {
    const hashNext = this.hashNext, weight = this.weight, twin = this.twin; // prettier-ignore
    for (let v = this.hashHead[bucket]; v != NONE && hashNext[v] != NONE; v = hashNext[v]) {
      if (weight[v] == 0) continue;
      this.markList(v);
      for (let w = hashNext[v]; w != NONE; w = hashNext[w]) {
        if (weight[w] == 0 || !this.hasMarkedList(w, v)) continue;
        weight[v] += weight[w];
        weight[w] = 0;
        const afterV = twin[v];
        twin[v] = twin[w];
        twin[w] = afterV;
      }
    }
    this.hashHead[bucket] = NONE;
  }

  @inline private listKey(v: i32, place: i32): i32 {
    return this.lists[this.listStart[v] + place] + (place < this.elementCount[v] ? this.size : 0);
  }

  private markList(v: i32): void {
    this.comparisons++;
    for (let k = 0; k < this.listLength[v]; k++) this.listedBy[this.listKey(v, k)] = this.comparisons;
  }

  private hasMarkedList(w: i32, v: i32): bool {
    if (this.listLength[w] != this.listLength[v]) return false;
    for (let k = 0; k < this.listLength[w]; k++)
      if (this.listedBy[this.listKey(w, k)] != this.comparisons) return false;
    return true;
  }

  /** Keeps the element's surviving members, and files them under their new degrees. */
  @inline private seal(element: i32, to: i32): void {
    const members = this.members, weight = this.weight, degrees = this.degrees; // prettier-ignore
    const from = this.memberStart[element];
    let end = from, total = 0; // prettier-ignore
    for (let p = from; p < to; p++) {
      const v = members[p];
      total += weight[v];
      if (weight[v] > 0) members[end++] = v;
    }
    for (let p = from; p < end; p++) {
      const v = members[p];
      degrees.insert(v, min(degrees.of[v] + total, this.remaining) - weight[v]);
    }
    this.elementWeight[element] = total;
    this.memberStart[++this.elements] = end;
  }

  /** Reclaims the room of absorbed elements. */
  private compact(): void {
    const members = this.members, memberStart = this.memberStart; // prettier-ignore
    let end = 0;
    for (let e = 0; e < this.elements; e++) {
      const from = memberStart[e];
      memberStart[e] = end;
      if (this.elementWeight[e] == ABSORBED) continue;
      for (let p = from; p < memberStart[e + 1]; p++) members[end++] = members[p];
    }
    memberStart[this.elements] = end;
  }
}
