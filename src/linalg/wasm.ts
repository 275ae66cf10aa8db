import { base64Bytes, decodeBase64 } from '../base64.js';
import { KERNELS_BASE64 } from './kernels-binary.js';

export const PAGE_BYTES = 65_536;
export const MAX_PAGES = 65_536;

// Node's types leave WebAssembly to the DOM library, which the solver should not see.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => typeof memory;
};

const binary = new Uint8Array(base64Bytes(KERNELS_BASE64));
decodeBase64(KERNELS_BASE64, binary);
const compiled = new WebAssembly.Module(binary);

export let memory: { readonly buffer: SharedArrayBuffer; grow(pages: number): number };

/** The kernels' exports. A module that wraps some of them adds their signatures to this interface. */
export interface Kernels {
  clear(at: number, bytes: number): void;
}
export let kernels: Kernels;

/**
 * Starts again on a small memory, since WebAssembly memory cannot shrink. It is declared shared, though no
 * other thread sees it, because growing a shared memory leaves existing typed arrays valid.
 */
export function instantiate(): void {
  memory = new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true });
  kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
}

instantiate();
