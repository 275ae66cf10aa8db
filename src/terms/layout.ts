// Where each penalty stands in the plain problem.
//
//   variables   the caller's x, then the slacks, then any whitened variables
//   rows        the caller's, then the terms' rows that have slacks, then any links to whitened variables
//
// A row with slacks reads low ≤ M x + p − q ≤ high, and its cost is on p and q.
import { i8, type I8 } from '../linalg/arena.js';
import type { Penalty } from './model.js';

/** A row's slacks, as bits: p ≥ 0 for a miss below, q ≥ 0 for one above, or a free p where the cost has no kink. */
const BELOW = 1;
const ABOVE = 2;
const FREE = 4;

export interface Layout {
  /** For each penalty, the slacks of each of its rows. One that has gone into D has an empty list. */
  readonly slacks: readonly I8[];
  /** How many rows and slacks the penalties add. */
  readonly rows: number;
  readonly columns: number;
}

function slacksOf({ M, low, high, linear, quadratic }: Penalty): I8 {
  const slacks = i8(M.rows);
  for (let i = 0; i < M.rows; i++) {
    const sides = (low[i] > -Infinity ? BELOW : 0) | (high[i] < Infinity ? ABOVE : 0);
    if (linear?.[i]) slacks[i] = sides;
    else if (quadratic?.[i] && sides) slacks[i] = FREE;
  }
  return slacks;
}

export function layOut(penalties: readonly Penalty[], isLifted: (k: number) => boolean): Layout {
  const slacks = penalties.map((penalty, k) => (isLifted(k) ? slacksOf(penalty) : i8(0)));
  let [rows, columns] = [0, 0];
  slacks.forEach((kinds, k) => {
    for (const kind of kinds) {
      if (kind !== 0 && k > 0) rows++;
      if (kind !== 0) columns += kind === (BELOW | ABOVE) ? 2 : 1;
    }
  });
  return { slacks, rows, columns };
}

/** Visits the caller's rows, and then the terms' rows that have slacks: row i of penalty k is `row`. */
export function eachRow({ slacks }: Layout, visit: (k: number, i: number, row: number) => void): void {
  let row = 0;
  slacks.forEach((kinds, k) => {
    for (let i = 0; i < kinds.length; i++) if (k === 0 || kinds[i] !== 0) visit(k, i, row++);
  });
}

/** A slack is variable `column`, with the coefficient `sign` in `row`, which is row i of penalty k. */
export interface Slack {
  k: number;
  i: number;
  row: number;
  column: number;
  sign: 1 | -1;
  isFree: boolean;
}

/** Visits the slacks in order, for a problem of n variables. The record is reused. */
export function eachSlack(layout: Layout, n: number, visit: (slack: Readonly<Slack>) => void): void {
  const slack: Slack = { k: 0, i: 0, row: 0, column: n, sign: 1, isFree: false };
  const show = (sign: 1 | -1): void => {
    slack.sign = sign;
    visit(slack);
    slack.column++;
  };
  eachRow(layout, (k, i, row) => {
    const kind = layout.slacks[k][i];
    slack.k = k;
    slack.i = i;
    slack.row = row;
    slack.isFree = kind === FREE;
    if (kind & (BELOW | FREE)) show(1);
    if (kind & ABOVE) show(-1);
  });
}
