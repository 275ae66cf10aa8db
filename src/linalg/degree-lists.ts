import { i32, type I32 } from './arena.js';

export const NONE = -1;

/** Nodes filed by degree, so that one of least degree is found at once. */
export class DegreeLists {
  readonly degree: I32;
  private readonly head: I32;
  private readonly next: I32;
  private readonly previous: I32;
  private least = 0;

  constructor(size: number) {
    this.degree = i32(size);
    this.head = i32(size + 1).fill(NONE);
    this.next = i32(size);
    this.previous = i32(size);
  }

  insert(node: number, degree: number): void {
    const first = this.head[degree];
    this.degree[node] = degree;
    this.next[node] = first;
    this.previous[node] = NONE;
    if (first !== NONE) this.previous[first] = node;
    this.head[degree] = node;
    if (degree < this.least) this.least = degree;
  }

  remove(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[this.degree[node]] = after;
  }

  /** The lists must not be empty. */
  takeLeast(): number {
    while (this.head[this.least] === NONE) this.least++;
    const node = this.head[this.least];
    this.remove(node);
    return node;
  }
}
