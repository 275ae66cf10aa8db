// A stack of zeroed arrays in the kernels' memory. An array lives until the scope that made it ends, and a
// kernel takes it as `array.byteOffset`.
import { LimitError } from '../errors.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { instantiate, kernels, MAX_PAGES, memory, PAGE_BYTES } from './wasm.js';

declare const inArena: unique symbol;
/** Kernels read an array by its offset, so one on the heap would silently be taken for other memory. */
type InArena<Array> = Array & { readonly [inArena]: true };
export type F64 = InArena<Float64Array>;
export type I32 = InArena<Int32Array>;
export type I8 = InArena<Int8Array>;
export type U8 = InArena<Uint8Array>;

const MB = 2 ** 20;
/** The first page holds the kernels' constants. */
const BOTTOM = PAGE_BYTES;
/** Room after the last array, for clearing ahead and for a SIMD load that runs past its end. */
const OVERRUN = 4096;
const CEILING = MAX_PAGES * PAGE_BYTES - OVERRUN;
/** A memory that has grown past this is given back when the outermost scope ends. */
const KEPT_BYTES = 96 * MB;
/** Small arrays are cleared this many bytes at a time, which saves a kernel call for each. */
const CLEAR_AHEAD = 2048;
const POOL_BITS = 12;
const POOLED_VIEWS = 2 ** POOL_BITS;
/** Odd, with well-mixed bits: 2³² over the golden ratio. */
const MIXER = 0x9e3779b1;

let buffer = memory.buffer;
let capacity = buffer.byteLength;
let top = BOTTOM;
/** Memory above this has never been handed out, so it is still zero, and not yet resident. */
let touched = BOTTOM;
/** Memory from `top` up to this is known to be zero. */
let clean = BOTTOM;
let limit = Math.min(CEILING, DEFAULT_LIMITS.maxMemoryMb * MB);
/** Bytes outside the arena that count against the limit until the outermost scope ends. */
let charged = 0;
let depth = 0;
/** The region whose numbers lie at the bottom of the arena, and how many regions are alive. */
let resident: Region | undefined;
let regions = 0;

/** Throws a LimitError unless `bytes` more would fit. Call it with a prediction, before the work begins. */
export function demandRoom(bytes: number): void {
  if (bytes <= room()) return;
  throw new LimitError(
    'memory_limit',
    `This problem needs at least ${Math.ceil((top + charged + bytes) / MB)} MB, and the memory limit ` +
      `(MAX_MEMORY_MB) is ${Math.floor(limit / MB)} MB. Send a smaller or sparser problem, or raise the limit.`,
  );
}

/** Bytes that may still be taken. */
export const room = (): number => limit - top - charged;

/** Counts memory on the JavaScript heap against the limit, before it is allocated. A negative count gives it back. */
export function charge(bytes: number): void {
  demandRoom(bytes);
  if (depth > 0) charged += bytes;
}

function take(bytes: number, cleared = true): number {
  const at = top;
  const rounded = bytes + (-bytes & 15);
  if (!(at + rounded + charged <= limit)) demandRoom(rounded);
  top = at + rounded;
  if (top > clean) extendAndClear(cleared ? Math.max(at, clean) : top);
  return at;
}

/** Makes room for the array just taken, and clears from `from` to a little beyond it. */
function extendAndClear(from: number): void {
  if (top + OVERRUN > capacity) grow();
  clean = top + CLEAR_AHEAD;
  if (from < touched) kernels.clear(from, Math.min(clean, touched) - from);
  if (clean > touched) touched = clean;
}

function grow(): void {
  const pages = Math.min(MAX_PAGES, Math.ceil(((top + OVERRUN) * 1.25) / PAGE_BYTES));
  memory.grow(pages - capacity / PAGE_BYTES);
  buffer = memory.buffer;
  capacity = buffer.byteLength;
}

/** Making a typed array costs as much as a small kernel call, so one of the same place and size is reused. */
class ViewPool<View> {
  private views = new Array<InArena<View> | undefined>(POOLED_VIEWS).fill(undefined);
  private readonly places = new Float64Array(2 * POOLED_VIEWS);

  constructor(private readonly Type: new (buffer: SharedArrayBuffer, at: number, length: number) => View) {}

  view(at: number, length: number): InArena<View> {
    const slot = 2 * (Math.imul(at + Math.imul(length, MIXER), MIXER) >>> (33 - POOL_BITS));
    const { views, places } = this;
    if (places[2 * slot] === at && places[2 * slot + 1] === length) return views[slot]!;
    const spare = slot + 1;
    if (places[2 * spare] === at && places[2 * spare + 1] === length) return views[spare]!;
    return this.replace(slot, at, length);
  }

  /** The slot's last view moves next door, so that two which share a slot do not keep making each other again. */
  private replace(slot: number, at: number, length: number): InArena<View> {
    const spare = slot + 1;
    this.views[spare] = this.views[slot];
    this.places[2 * spare] = this.places[2 * slot];
    this.places[2 * spare + 1] = this.places[2 * slot + 1];
    this.places[2 * slot] = at;
    this.places[2 * slot + 1] = length;
    return (this.views[slot] = this.create(at, length));
  }

  /** Every kernel call reads byteOffset. As a plain property it is six times quicker than the inherited getter. */
  private create(at: number, length: number): InArena<View> {
    const view = new this.Type(buffer, at, length) as InArena<View>;
    return Object.defineProperty(view, 'byteOffset', { value: at >>> 0 });
  }

  forget(): void {
    this.views.fill(undefined);
    this.places.fill(0);
  }
}

const f64Views = new ViewPool<Float64Array>(Float64Array);
const i32Views = new ViewPool<Int32Array>(Int32Array);
const i8Views = new ViewPool<Int8Array>(Int8Array);
const u8Views = new ViewPool<Uint8Array>(Uint8Array);

export const f64 = (length: number): F64 => f64Views.view(take(8 * length), length);
/** For an array that is always written before it is read. */
export const uncleared = (length: number): F64 => f64Views.view(take(8 * length, false), length);
export const i32 = (length: number): I32 => i32Views.view(take(4 * length), length);
export const i8 = (length: number): I8 => i8Views.view(take(length), length);
export const u8 = (length: number): U8 => u8Views.view(take(length), length);

/** The entries of an arena array from `from` on: `subarray`, but quicker. */
export const tail = (array: F64, from: number): F64 =>
  f64Views.view(array.byteOffset + 8 * from, array.length - from);

/** Any stretch of an arena array. */
export const part = <Array extends F64 | I32 | I8>(array: Array, from: number, to: number): Array =>
  array.subarray(from, to) as Array;

/**
 * Runs `work` and frees every array that it took, so its result must hold none of them. Scopes nest, and
 * `maxMemoryMb` caps the whole arena while this one lasts.
 */
export function scoped<Result>(work: () => Result, maxMemoryMb?: number): Result {
  if (depth === 0 && resident) resident.evict();
  return nested(work, maxMemoryMb);
}

function nested<Result>(work: () => Result, maxMemoryMb: number | undefined, bottom = top): Result {
  const outerTop = top;
  const outerLimit = limit;
  if (maxMemoryMb !== undefined) limit = Math.min(CEILING, maxMemoryMb * MB);
  if (bottom > top) top = clean = bottom;
  depth++;
  try {
    return work();
  } finally {
    top = clean = outerTop;
    limit = outerLimit;
    if (--depth === 0) charged = 0;
    // A region's arrays are views of this memory, even while their numbers are kept elsewhere.
    if (depth === 0 && top === BOTTOM && capacity > KEPT_BYTES && regions === 0) shrink();
  }
}

function shrink(): void {
  instantiate();
  buffer = memory.buffer;
  capacity = buffer.byteLength;
  touched = clean = BOTTOM;
  for (const pool of [f64Views, i32Views, i8Views, u8Views]) pool.forget();
}

const forgotten = new FinalizationRegistry<undefined>(() => regions--);

/**
 * Arrays that outlive a call. They lie at the bottom of the arena while in use. When another call needs the
 * room, their numbers are copied to the heap, and later back to the same place, so every view stays valid.
 */
export class Region {
  private top = BOTTOM;
  private saved: Uint8Array | undefined;

  /** Runs `work`, and keeps every array that it takes outside an inner scope. */
  fill<Result>(work: () => Result, maxMemoryMb?: number): Result {
    return this.use(() => {
      const result = work();
      this.top = top;
      regions++;
      forgotten.register(this, undefined, this);
      return result;
    }, maxMemoryMb);
  }

  /** `scoped`, with the region's arrays in place. */
  use<Result>(work: () => Result, maxMemoryMb?: number): Result {
    if (depth > 0) throw new Error('A prepared problem cannot be used during another call.');
    if (resident !== this) {
      resident?.evict();
      if (this.saved) new Uint8Array(buffer).set(this.saved, BOTTOM);
      // eslint-disable-next-line @typescript-eslint/no-this-alias
      resident = this;
    }
    return nested(work, maxMemoryMb, this.top);
  }

  evict(): void {
    resident = undefined;
    (this.saved ??= new Uint8Array(this.top - BOTTOM)).set(new Uint8Array(buffer, BOTTOM, this.top - BOTTOM));
  }

  release(): void {
    if (resident === this) resident = undefined;
    if (forgotten.unregister(this)) regions--;
    this.saved = undefined;
    if (depth === 0 && !resident) scoped(() => undefined);
  }
}
