// A tall matrix with weighted rows, taken a few rows at a time, so that work on it stays in the cache.
import type { Deadline } from '../deadline.js';
import type { F64 } from './arena.js';
import { eachInRow, type Matrix } from './matrix.js';
import { Rows } from './rows.js';
import { fillZero } from './vector.js';
import { kernels } from './wasm.js';

declare module './wasm.js' {
  interface Kernels {
    loadPanel(P: number, stride: number, M: number, weights: number, count: number, n: number): void;
    addPanelGram(G: number, gStride: number, P: number, stride: number, count: number, n: number): void;
    absorbPanel(R: number, P: number, stride: number, count: number, n: number): void;
  }
}

/** Stands for √W M. */
export interface Weighted {
  readonly M: Matrix;
  readonly weights: F64;
}

const PANEL_ROWS = 128;

/** The kernels work on four columns at once, so a panel has zeros up to this many. */
export const paddedWidth = (n: number): number => n + (-n & 3);

/** Shows `visit` each run of `count` rows of √W M, transposed. */
export function eachPanel(
  { M, weights }: Weighted,
  deadline: Deadline,
  visit: (panel: Rows, count: number) => void,
): void {
  const panel = new Rows(paddedWidth(M.cols), Math.min(PANEL_ROWS, M.rows));
  for (let first = 0; first < M.rows; first += PANEL_ROWS) {
    const count = Math.min(PANEL_ROWS, M.rows - first);
    if (first === 0 || M.kind === 'sparse') fillZero(panel.values);
    if (M.kind === 'dense') {
      const [from, roots] = [M.values.byteOffset + 8 * first * M.cols, weights.byteOffset + 8 * first];
      kernels.loadPanel(panel.address(0), panel.stride, from, roots, count, M.cols);
    } else {
      for (let i = 0; i < count; i++)
        eachInRow(M, first + i, (j, value) => panel.set(j, i, Math.sqrt(weights[first + i]) * value));
    }
    visit(panel, count);
    if (count === PANEL_ROWS) deadline.check();
  }
}
