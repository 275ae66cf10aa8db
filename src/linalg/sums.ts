import { f64, type F64 } from './arena.js';
import type { Matrix } from './matrix.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    addScaledCompensated(heads: number, tails: number, factor: number, x: number, n: number): void;
    addDotCompensated(head: number, tail: number, x: number, y: number, n: number): void;
    addProductCompensated(
      heads: number,
      tails: number,
      transposed: boolean,
      factor: number,
      starts: number,
      indices: number,
      values: number,
      rows: number,
      cols: number,
      x: number,
    ): void;
    roundCompensated(heads: number, tails: number, n: number): void;
  }
}

/** A vector of sums in double-double arithmetic, beginning at 0. They cost several times as much as plain ones. */
export class PreciseSums {
  readonly heads: F64;
  readonly tails: F64;

  constructor(length: number) {
    this.heads = f64(length);
    this.tails = f64(length);
  }

  /** Adds factor × x to the sums from `first` on. */
  add(factor: number, x: F64, first = 0): this {
    const [heads, tails] = [this.heads.byteOffset + 8 * first, this.tails.byteOffset + 8 * first];
    kernels.addScaledCompensated(heads, tails, factor, x.byteOffset, x.length);
    return this;
  }

  /** Adds ⟨x, y⟩ to the first sum. */
  addDot(x: F64, y: F64): this {
    kernels.addDotCompensated(
      this.heads.byteOffset,
      this.tails.byteOffset,
      x.byteOffset,
      y.byteOffset,
      x.length,
    );
    return this;
  }

  /** Adds M x. */
  addProduct(M: Matrix, x: F64): this {
    return this.multiply(false, 1, M, x);
  }

  /** Adds sign × Mᵀu. */
  addRows(sign: 1 | -1, M: Matrix, u: F64): this {
    return this.multiply(true, sign, M, u);
  }

  /** The doubles nearest the sums. What they leave over stays in `tails`. */
  round(): F64 {
    kernels.roundCompensated(this.heads.byteOffset, this.tails.byteOffset, this.heads.length);
    return this.heads;
  }

  private multiply(transposed: boolean, sign: number, M: Matrix, x: F64): this {
    kernels.addProductCompensated(
      this.heads.byteOffset,
      this.tails.byteOffset,
      transposed,
      sign,
      M.kind === 'sparse' ? M.starts.byteOffset : 0,
      M.kind === 'sparse' ? M.indices.byteOffset : 0,
      M.values.byteOffset,
      M.rows,
      M.cols,
      x.byteOffset,
    );
    return this;
  }
}
