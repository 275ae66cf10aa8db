// Scans of arena vectors against a box. `sides` is 1 where an entry is held at its low limit, −1 at its high one,
// and 0 where it is free. A function that fills a list returns its length.
import { type F64, type I32, i8, type I8 } from './arena.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    listOutside(
      list: number,
      low: number,
      high: number,
      n: number,
      sides: number,
      x: number,
      t: number,
      dx: number,
      margin: number,
      norms: number,
    ): number;
    listOpposed(
      list: number,
      low: number,
      high: number,
      n: number,
      sides: number,
      u: number,
      margin: number,
      norms: number,
    ): number;
    listDiffering(list: number, a: number, b: number, n: number): number;
    holdNear(
      sides: number,
      low: number,
      high: number,
      n: number,
      x: number,
      margin: number,
      norms: number,
    ): void;
    holdClosed(out: number, low: number, high: number, n: number, sides: number): void;
    residualsToLimits(gaps: number, low: number, high: number, n: number, sides: number, x: number): void;
    putOnLimits(x: number, low: number, high: number, n: number, sides: number): void;
    clip(x: number, low: number, high: number, n: number): void;
    clearFree(u: number, n: number, sides: number): void;
    copyBytes(to: number, from: number, n: number): void;
    countHeld(sides: number, n: number): number;
    farthestLimit(low: number, high: number, n: number, norms: number, m: number): number;
  }
}

export interface Box {
  readonly low: F64;
  readonly high: F64;
}

/** The free entries of x, or of x + dx, that are over margin × norms outside: k if below, ~k if above. */
export function listOutside(
  list: I32,
  { low, high }: Box,
  sides: I8,
  x: F64,
  margin: number,
  norms: F64,
  dx?: F64,
): number {
  return kernels.listOutside(
    list.byteOffset,
    low.byteOffset,
    high.byteOffset,
    low.length,
    sides.byteOffset,
    x.byteOffset,
    dx ? 1 : 0,
    dx?.byteOffset ?? 0,
    margin,
    norms.byteOffset,
  );
}

/** The k in an entry of `listOutside`. */
export const decodeIndex = (entry: number): number => (entry < 0 ? ~entry : entry);

/** The held entries, other than those with low = high, where side × u × norms is under −margin. */
export function listOpposed(
  list: I32,
  { low, high }: Box,
  sides: I8,
  u: F64,
  margin: number,
  norms: F64,
): number {
  return kernels.listOpposed(
    list.byteOffset,
    low.byteOffset,
    high.byteOffset,
    low.length,
    sides.byteOffset,
    u.byteOffset,
    margin,
    norms.byteOffset,
  );
}

export const listDiffering = (list: I32, a: I8, b: I8): number =>
  kernels.listDiffering(list.byteOffset, a.byteOffset, b.byteOffset, a.length);

/** Holds each free entry that is within margin × norms of a limit, or beyond it. */
export function holdNear(sides: I8, { low, high }: Box, x: F64, margin: number, norms: F64): void {
  kernels.holdNear(
    sides.byteOffset,
    low.byteOffset,
    high.byteOffset,
    low.length,
    x.byteOffset,
    margin,
    norms.byteOffset,
  );
}

/** Copies `sides`, holding every entry with low = high at its low limit. */
export function holdClosed(out: I8, { low, high }: Box, sides: I8): void {
  kernels.holdClosed(out.byteOffset, low.byteOffset, high.byteOffset, low.length, sides.byteOffset);
}

/** gaps = limit − x at the held entries, and 0 elsewhere. */
export function residualsToLimits(gaps: F64, { low, high }: Box, sides: I8, x: F64): void {
  kernels.residualsToLimits(
    gaps.byteOffset,
    low.byteOffset,
    high.byteOffset,
    low.length,
    sides.byteOffset,
    x.byteOffset,
  );
}

/** Puts the held entries of x on their limits. Here and in `clip`, x stands for the last entries of the box. */
export function putOnLimits(x: F64, { low, high }: Box, sides: I8): void {
  const from = low.length - x.length;
  kernels.putOnLimits(
    x.byteOffset,
    low.byteOffset + 8 * from,
    high.byteOffset + 8 * from,
    x.length,
    sides.byteOffset + from,
  );
}

export function clip(x: F64, { low, high }: Box): F64 {
  const from = low.length - x.length;
  kernels.clip(x.byteOffset, low.byteOffset + 8 * from, high.byteOffset + 8 * from, x.length);
  return x;
}

export function clearFree(u: F64, sides: I8): void {
  kernels.clearFree(u.byteOffset, u.length, sides.byteOffset);
}

export const countHeld = (sides: I8): number => kernels.countHeld(sides.byteOffset, sides.length);

/** The largest finite limit in magnitude. The first m are divided by their norms, unless those are 0. */
export const farthestLimit = ({ low, high }: Box, norms: F64, m: number): number =>
  kernels.farthestLimit(low.byteOffset, high.byteOffset, low.length, norms.byteOffset, m);

export function copySides(to: I8, from: I8): I8 {
  kernels.copyBytes(to.byteOffset, from.byteOffset, from.length);
  return to;
}

export const copyOfSides = (sides: I8): I8 => copySides(i8(sides.length), sides);
