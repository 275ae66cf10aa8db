// What to call variables and constraints: the user's names where there are some.
import type { ConstraintSet, Multipliers } from '../../schemas/shapes.js';
import { isFields } from './fields.js';

export type Side = keyof ConstraintSet;

/** One limit of one row or variable. */
export interface Member {
  side: Side;
  index: number;
}

const WEIGHTS: Record<Side, keyof Multipliers> = {
  rows: 'rows',
  rowsUpper: 'rows',
  equalities: 'equalities',
  lower: 'bounds',
  upper: 'bounds',
};

export const membersOf = (set?: ConstraintSet): Member[] =>
  (Object.keys(WEIGHTS) as Side[]).flatMap((side) => set?.[side].map((index) => ({ side, index })) ?? []);

export const includes = (set: ConstraintSet | undefined, { side, index }: Member) =>
  set?.[side].includes(index) ?? false;

export const weightOf = (weights: Multipliers, { side, index }: Member) => weights[WEIGHTS[side]][index];

export interface Names {
  variable: (index: number) => string;
  constraint: (member: Member) => string;
}

export function readNames(given: unknown): Names {
  const nameIn = (list: string, index: number, fallback: string) => {
    const name: unknown = isFields(given) ? [given[list]].flat()[index] : undefined;
    return typeof name === 'string' ? name : fallback;
  };
  const variable = (j: number) => nameIn('variables', j, `x[${j}]`);
  const row = (i: number) => nameIn('rows', i, `row ${i}`);
  const bySide: Record<Side, (index: number) => string> = {
    rows: row,
    rowsUpper: (i) => `${row(i)} (max)`,
    equalities: (i) => nameIn('equalities', i, `equality ${i}`),
    lower: (j) => `${variable(j)} (min)`,
    upper: (j) => `${variable(j)} (max)`,
  };
  return { variable, constraint: ({ side, index }) => bySide[side](index) };
}
