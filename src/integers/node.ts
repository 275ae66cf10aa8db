// A part of the search space: the caller's problem with tighter bounds.

/** A split of a node on one variable. */
export interface Branch {
  readonly variable: number;
  /** An integer goes to at most ⌊value⌋ or above that. Otherwise the variable is 0 or counts as a nonzero. */
  readonly isInteger: boolean;
  readonly value: number;
  readonly isUpFirst: boolean;
}

/** The object, its buffer and its four views. */
const OVERHEAD_BYTES = 800;

export class Node {
  /** No point of the node has a lower objective. */
  bound = -Infinity;
  /** The part of that which its parent's relaxation gave. */
  relaxed = -Infinity;
  depth = 0;
  /** The split that made it, and which side of that it is. */
  branch: Branch | undefined;
  isUp = false;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for each variable that has taken one of the places that `maxNonzeros` allows, and how many have. */
  readonly counted: Int8Array;
  count = 0;
  /** The face on which its parent's solve ended. */
  readonly face: Int8Array;

  static bytes = (n: number, faceSize: number): number => 17 * n + faceSize + OVERHEAD_BYTES;

  constructor(n: number, faceSize: number) {
    const buffer = new ArrayBuffer(17 * n + faceSize);
    this.lower = new Float64Array(buffer, 0, n);
    this.upper = new Float64Array(buffer, 8 * n, n);
    this.counted = new Int8Array(buffer, 16 * n, n);
    this.face = new Int8Array(buffer, 17 * n, faceSize);
  }

  copy(other: Node): this {
    this.bound = other.bound;
    this.relaxed = other.relaxed;
    this.depth = other.depth;
    this.count = other.count;
    this.lower.set(other.lower);
    this.upper.set(other.upper);
    this.counted.set(other.counted);
    this.face.set(other.face);
    return this;
  }

  /** Becomes one of its own two children. */
  descend(branch: Branch, isUp: boolean): this {
    const { variable: j, value } = branch;
    if (branch.isInteger && isUp) this.lower[j] = Math.floor(value) + 1;
    else if (branch.isInteger) this.upper[j] = Math.floor(value);
    else if (isUp) this.countAsNonzero(j);
    else this.lower[j] = this.upper[j] = 0;
    this.branch = branch;
    this.isUp = isUp;
    this.depth++;
    return this;
  }

  countAsNonzero(j: number): void {
    this.counted[j] = 1;
    this.count++;
  }

  /** The nearest value that variable j may have. */
  clip(j: number, value: number): number {
    return value < this.lower[j] ? this.lower[j] : value > this.upper[j] ? this.upper[j] : value;
  }
}
