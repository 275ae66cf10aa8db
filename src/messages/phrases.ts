// The caller's names and numbers, as they stand in a sentence.
import type { Names } from '../../schemas/problem.js';
import { quote } from '../input/wording.js';
import type { Choices } from '../model/choices.js';
import type { Problem } from '../model/problem.js';

const MAX_LISTED = 8;

export const rounded = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)) + 0);

/** "a, b and c", or the first few and a count of the rest. Only those that are shown are described. */
export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const shown = items.length > MAX_LISTED + 1 ? MAX_LISTED : items.length;
  const phrases = items.slice(0, shown).map(describe);
  if (shown < items.length) phrases.push(`${items.length - shown} more`);
  return phrases.length < 2 ? phrases.join('') : `${phrases.slice(0, -1).join(', ')} and ${phrases.at(-1)}`;
}

/** What a message needs to know of a request. */
export interface Subject {
  readonly problem: Problem;
  readonly choices?: Choices;
  readonly names?: Names;
}

const named = (name: string | undefined, otherwise: string): string => (name ? quote(name) : otherwise);

export const variableName = ({ names }: Subject, j: number): string =>
  named(names?.variables?.[j], `x[${j}]`);

/** Constraint k, in the solver's numbering. A bound goes by its variable. */
export function constraintName(subject: Subject, k: number): string {
  const { problem, names } = subject;
  const { m, inequalities } = problem;
  if (k >= m) return variableName(subject, k - m);
  if (k < inequalities) return named(names?.rows?.[k], `row ${k}`);
  return named(names?.equalities?.[k - inequalities], `equality ${k - inequalities}`);
}

/** The indices of a direction's nonzeros, largest first. */
export function largestFirst(direction: readonly number[]): number[] {
  const indices: number[] = [];
  direction.forEach((value, j) => value !== 0 && indices.push(j));
  return indices.sort((i, j) => Math.abs(direction[j]) - Math.abs(direction[i]));
}
