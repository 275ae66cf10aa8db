import type { Deadline } from '../../deadline.js';
import { demandRoom } from '../../linalg/arena.js';
import { HIGH, INACTIVE } from '../../model/problem.js';
import type { Basis, Step } from './basis.js';

const FIRST_CAPACITY = 16;
/** Two bits hold a constraint's place in a basis. */
const PER_WORD = 16;

/** The bases met so far, packed and hashed, and the stack of those that are yet to be visited. */
export class Frontier {
  private readonly words: number;
  /** The basis last taken, and a neighbour of it in the making. */
  private readonly current: Int32Array;
  private readonly key: Int32Array;
  private keys = new Int32Array(0);
  /** An open-addressed table of key numbers, counted from 1. */
  private slots = new Int32Array(0);
  private stack = new Int32Array(0);
  private count = 0;
  private waiting = 0;

  constructor(
    first: Basis,
    private readonly rivals: () => number,
    private readonly deadline: Deadline,
  ) {
    this.words = Math.ceil(first.length / PER_WORD);
    this.current = new Int32Array(this.words);
    this.key = new Int32Array(this.words);
    first.forEach((side, k) => this.write(k, side));
    this.add();
  }

  /** Unpacks the newest waiting basis, or returns false if there is none. */
  take(basis: Basis): boolean {
    if (this.waiting === 0) return false;
    const from = this.stack[--this.waiting] * this.words;
    for (let w = 0; w < this.words; w++) this.current[w] = this.keys[from + w];
    for (let k = 0; k < basis.length; k++) {
      const code = (this.current[k >> 4] >>> (2 * (k % PER_WORD))) & 3;
      basis[k] = code === 3 ? HIGH : code;
    }
    return true;
  }

  /** Adds the neighbour of the basis last taken, unless it has been met. */
  offer({ released, k, side }: Step): void {
    for (let w = 0; w < this.words; w++) this.key[w] = this.current[w];
    this.write(released, INACTIVE);
    this.write(k, side);
    this.add();
  }

  private write(k: number, side: number): void {
    const shift = 2 * (k % PER_WORD);
    this.key[k >> 4] = (this.key[k >> 4] & ~(3 << shift)) | ((side & 3) << shift);
  }

  private add(): void {
    if (this.count === this.stack.length) this.grow();
    const slot = this.slotOf(this.key, 0);
    if (this.slots[slot] !== 0) return;
    for (let w = 0; w < this.words; w++) this.keys[this.count * this.words + w] = this.key[w];
    this.stack[this.waiting++] = this.count++;
    this.slots[slot] = this.count;
  }

  /** The slot that holds the key at source[from], or the empty one where it belongs. */
  private slotOf(source: Int32Array, from: number): number {
    const { words, keys, slots } = this;
    let hash = 0;
    for (let w = 0; w < words; w++) {
      hash = Math.imul(hash ^ source[from + w], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const at = (slots[slot] - 1) * words;
      let w = 0;
      while (w < words && keys[at + w] === source[from + w]) w++;
      if (w === words) return slot;
    }
  }

  private grow(): void {
    const capacity = Math.max(FIRST_CAPACITY, 2 * this.count);
    // The smaller arrays that came before may not have been collected yet, and add up to as much again.
    demandRoom(2 * Int32Array.BYTES_PER_ELEMENT * capacity * (this.words + 3) * this.rivals());
    const { keys, stack } = this;
    (this.keys = new Int32Array(capacity * this.words)).set(keys);
    (this.stack = new Int32Array(capacity)).set(stack);
    this.slots = new Int32Array(2 * capacity);
    for (let id = 0; id < this.count; id++) {
      if (id % 4096 === 0) this.deadline.check();
      this.slots[this.slotOf(this.keys, id * this.words)] = id + 1;
    }
  }
}
