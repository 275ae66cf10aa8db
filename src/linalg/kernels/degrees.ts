import { Ints, NONE, take } from './ints';

/** Nodes filed by degree, so that one of least degree is found at once. */
@unmanaged
export class Degrees {
  of!: Ints;
  private head!: Ints;
  private next!: Ints;
  private previous!: Ints;
  private least: i32;

  static create(size: i32): Degrees {
    const lists = changetype<Degrees>(take(offsetof<Degrees>() / 4));
    lists.of = take(size);
    lists.head = take(size + 1, NONE);
    lists.next = take(size);
    lists.previous = take(size);
    return lists;
  }

  @inline insert(node: i32, degree: i32): void {
    const first = this.head[degree];
    this.of[node] = degree;
    this.next[node] = first;
    this.previous[node] = NONE;
    if (first != NONE) this.previous[first] = node;
    this.head[degree] = node;
    this.least = min(this.least, degree);
  }

  @inline remove(node: i32): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after != NONE) this.previous[after] = before;
    if (before != NONE) this.next[before] = after;
    else this.head[this.of[node]] = after;
  }

  /** The lists must not be empty. */
  @inline takeLeast(): i32 {
    while (this.head[this.least] == NONE) this.least++;
    const node = this.head[this.least];
    this.remove(node);
    return node;
  }
}
