// The nodes that wait to be searched, and the order in which they are: depth first for a while, which is cheap
// because neighbours have like faces, and then on from the least bound, which is where a better point may be.
import { borrow } from '../heap.js';
import { room } from '../linalg/arena.js';
import { type Branch, Node } from './node.js';

/** A dive may backtrack until it has taken this many nodes. */
const DIVE_NODES = 128;
/** Past this share of the free memory, or this many bytes, the search stays depth first and so stops growing. */
const ROOMY_SHARE = 1 / 4;
const ROOMY_BYTES = 2 ** 27;

/** The shallower wins a tie, so that no endless branch can keep the others waiting. */
const precedes = (a: Node, b: Node): boolean =>
  a.bound < b.bound || (a.bound === b.bound && a.depth < b.depth);

export class Tree {
  /** The present dive's nodes, deepest last. */
  private readonly stack: Node[] = [];
  /** The others, as a binary heap. */
  private readonly heap: Node[] = [];
  private readonly spare: Node[] = [];
  private readonly bytes: number;
  private readonly roomy: number;
  private taken = 0;
  private hasJustSplit = false;

  constructor(
    private readonly n: number,
    private readonly faceSize: number,
    /** Its share of the memory that all trees have. */
    share: number,
  ) {
    this.bytes = Node.bytes(n, faceSize);
    this.roomy = (share * Math.min(ROOMY_BYTES, ROOMY_SHARE * room())) / this.bytes;
  }

  private get size(): number {
    return this.stack.length + this.heap.length;
  }

  get bound(): number {
    return this.stack.reduce((least, { bound }) => Math.min(least, bound), this.heap[0]?.bound ?? Infinity);
  }

  /** Throws a LimitError if there is no memory for it. */
  create(): Node {
    if (this.spare.length > 0) return this.spare.pop()!;
    borrow(this.bytes);
    return new Node(this.n, this.faceSize);
  }

  release(node: Node): void {
    this.spare.push(node);
  }

  /** Adds the children of `node`, which becomes the one that goes first. */
  split(node: Node, branch: Branch): void {
    this.stack.push(this.create().copy(node).descend(branch, !branch.isUpFirst));
    this.stack.push(node.descend(branch, branch.isUpFirst));
    this.hasJustSplit = true;
  }

  take(): Node | undefined {
    // A descent is given the depth to reach a leaf, however late in the dive it begins.
    const allowed = this.hasJustSplit ? DIVE_NODES + 2 * this.n : DIVE_NODES;
    this.hasJustSplit = false;
    if (this.stack.length > 0 && (this.taken++ < allowed || this.size > this.roomy)) return this.stack.pop();
    while (this.stack.length > 0) this.insert(this.stack.pop()!);
    this.taken = 0;
    return this.removeFirst();
  }

  private insert(node: Node): void {
    const { heap } = this;
    let i = heap.length;
    for (let parent; i > 0 && precedes(node, heap[(parent = (i - 1) >> 1)]); i = parent)
      heap[i] = heap[parent];
    heap[i] = node;
  }

  private removeFirst(): Node | undefined {
    const { heap } = this;
    const [first, last] = [heap[0], heap.pop()];
    if (!last || last === first) return last;
    let i = 0;
    for (let child = 1; child < heap.length; i = child, child = 2 * i + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[i] = heap[child];
    }
    heap[i] = last;
    return first;
  }
}
