import { i32, type I32, u8, type U8 } from '../../linalg/arena.js';

/** A queue of the numbers under `size`, each in it at most once. */
export class WorkList {
  length = 0;
  private first = 0;
  private readonly ring: I32;
  private readonly isListed: U8;

  constructor(private readonly size: number) {
    this.ring = i32(size);
    this.isListed = u8(size);
  }

  add(k: number): void {
    if (this.isListed[k]) return;
    this.isListed[k] = 1;
    const place = this.first + this.length++;
    this.ring[place < this.size ? place : place - this.size] = k;
  }

  take(): number {
    const k = this.ring[this.first];
    if (++this.first === this.size) this.first = 0;
    this.length--;
    this.isListed[k] = 0;
    return k;
  }
}
