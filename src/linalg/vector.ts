// Operations on arena vectors. The length is that of the first argument unless it is given.
import { f64, type F64, type I32 } from './arena.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    fillZero(x: number, n: number): void;
    copyScaled(y: number, factor: number, x: number, n: number): void;
    gather(y: number, x: number, index: number, n: number): void;
    scatter(y: number, x: number, index: number, n: number): void;
    replaceSmall(x: number, n: number, threshold: number, value: number): void;
    dot(x: number, y: number, n: number): number;
    addScaled(y: number, factor: number, x: number, n: number): void;
    normInf(x: number, n: number): number;
    countNonzeros(x: number, n: number): number;
    rotate(x: number, y: number, c: number, s: number, n: number): void;
  }
}

export function fillZero(x: F64, n = x.length): void {
  kernels.fillZero(x.byteOffset, n);
}

/** y = factor x */
export function copyScaled(y: F64, factor: number, x: F64, n = y.length): void {
  kernels.copyScaled(y.byteOffset, factor, x.byteOffset, n);
}

export function copyOf(x: F64): F64 {
  const copy = f64(x.length);
  copyScaled(copy, 1, x);
  return copy;
}

export function fromList(list: readonly number[]): F64 {
  const x = f64(list.length);
  x.set(list);
  return x;
}

/** y += factor x */
export function addScaled(y: F64, factor: number, x: F64, n = y.length): void {
  kernels.addScaled(y.byteOffset, factor, x.byteOffset, n);
}

/** y[i] = x[index[i]] for i < n */
export function gather(y: F64, x: F64, index: I32, n: number): void {
  kernels.gather(y.byteOffset, x.byteOffset, index.byteOffset, n);
}

/** y[index[i]] = x[i] for i < n */
export function scatter(y: F64, x: F64, index: I32, n: number): void {
  kernels.scatter(y.byteOffset, x.byteOffset, index.byteOffset, n);
}

/** Entries no larger than `threshold` in magnitude become `value`. */
export function replaceSmall(x: F64, threshold: number, value: number): void {
  kernels.replaceSmall(x.byteOffset, x.length, threshold, value);
}

export const dot = (x: F64, y: F64, n = x.length): number => kernels.dot(x.byteOffset, y.byteOffset, n);

export const norm = (x: F64, n = x.length): number => Math.sqrt(dot(x, x, n));

/** The largest magnitude, or NaN if any entry is NaN. */
export const normInf = (x: F64, n = x.length): number => kernels.normInf(x.byteOffset, n);

export const normInfFrom = (x: F64, from: number): number =>
  kernels.normInf(x.byteOffset + 8 * from, x.length - from);

/** Reverses the first `count` entries. */
export function reverse(w: F64, count: number): void {
  for (let i = 0, j = count - 1; i < j; i++, j--) {
    const kept = w[i];
    w[i] = w[j];
    w[j] = kept;
  }
}

/** Entry k of a fixed vector in (−1, 1) that no structured one is orthogonal to: a hash of k. */
export function scattered(k: number): number {
  const mixed = Math.imul(k + 1, 0x9e3779b1);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return Math.imul(again ^ (again >>> 13), 0xc2b2ae35) / 2 ** 31;
}
