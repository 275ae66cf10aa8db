// Operations on arena vectors. The length is that of the first argument unless it is given.
import { f64 } from './arena.js';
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
    largest(x: number, n: number): number;
    rotate(x: number, y: number, c: number, s: number, n: number): void;
  }
}

export function fillZero(x: Float64Array, n = x.length): void {
  kernels.fillZero(x.byteOffset, n);
}

/** y = factor x */
export function assign(y: Float64Array, factor: number, x: Float64Array, n = y.length): void {
  kernels.copyScaled(y.byteOffset, factor, x.byteOffset, n);
}

export function copyOf(x: Float64Array): Float64Array {
  const copy = f64(x.length);
  assign(copy, 1, x);
  return copy;
}

/** y += factor x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array, n = y.length): void {
  kernels.addScaled(y.byteOffset, factor, x.byteOffset, n);
}

/** y[i] = x[index[i]] for i < n */
export function gather(y: Float64Array, x: Float64Array, index: Int32Array, n: number): void {
  kernels.gather(y.byteOffset, x.byteOffset, index.byteOffset, n);
}

/** y[index[i]] = x[i] for i < n */
export function scatter(y: Float64Array, x: Float64Array, index: Int32Array, n: number): void {
  kernels.scatter(y.byteOffset, x.byteOffset, index.byteOffset, n);
}

/** Entries no larger than `threshold` in magnitude become `value`. */
export function replaceSmall(x: Float64Array, threshold: number, value: number): void {
  kernels.replaceSmall(x.byteOffset, x.length, threshold, value);
}

export const dot = (x: Float64Array, y: Float64Array, n = x.length): number =>
  kernels.dot(x.byteOffset, y.byteOffset, n);

export const norm = (x: Float64Array, n = x.length): number => Math.sqrt(dot(x, x, n));

/** The largest magnitude, or NaN if any entry is NaN. */
export const largest = (x: Float64Array, n = x.length): number => kernels.largest(x.byteOffset, n);

/** Reverses the first `count` entries. */
export function reverse(w: Float64Array, count: number): void {
  for (let i = 0, j = count - 1; i < j; i++, j--) {
    const kept = w[i];
    w[i] = w[j];
    w[j] = kept;
  }
}
