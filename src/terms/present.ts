// What the terms add to an answer, and the removal of all that the plain problem added.
import type { ConstraintSet, Multipliers } from '../../schemas/shapes.js';
import type { TraceStep } from '../../schemas/solve.js';
import type { OptimumMultipliers } from '../../schemas/terms.js';
import { scoped } from '../linalg/arena.js';
import { toList } from '../model/present.js';
import { INACTIVE, type Problem } from '../model/problem.js';
import { type StatedPoint, variablesBack } from './back.js';
import { firstSquares, type Model } from './model.js';
import { objectiveOf, type Standing } from './standing.js';

export interface TermResults {
  multipliers?: Pick<OptimumMultipliers, 'squares' | 'absolutes'>;
  violations?: number[];
  kinks?: number[];
}

/** A row that is tight is not missed, whatever its rounding. */
export const violationsOf = ({ problem, soft }: Model, rows: Standing, sides?: ArrayLike<number>): number[] =>
  Array.from({ length: problem.inequalities }, (_, i) => (soft?.isSoft[i] && !sides?.[i] ? rows.miss(i) : 0));

export function termResults(model: Model, point: StatedPoint, rows: Standing): TermResults {
  const first = firstSquares(model);
  const joined = (from: number, to?: number): number[] =>
    ([] as number[]).concat(
      ...point.multipliers.slice(from, to).map((u) => toList(u, 0, u.length, model.problem.sense)),
    );
  const results: TermResults = {
    multipliers: {
      ...(model.squares.length > 0 && { squares: joined(first) }),
      ...(first > 1 && { absolutes: joined(1, first) }),
    },
  };
  if (model.soft) results.violations = violationsOf(model, rows, point.sides);
  if (first > 1) results.kinks = kinksOf(point.held.slice(1, first));
  return results;
}

function kinksOf(held: readonly Int8Array[]): number[] {
  const kinks: number[] = [];
  let first = 0;
  for (const sides of held) {
    for (let i = 0; i < sides.length; i++) if (sides[i] !== INACTIVE) kinks.push(first + i);
    first += sides.length;
  }
  return kinks;
}

/** Adds the results to an answer or a breakpoint. */
export function addResults(
  target: object & { multipliers?: Multipliers },
  { multipliers, ...others }: TermResults,
): void {
  if (target.multipliers) Object.assign(target.multipliers, multipliers);
  Object.assign(target, others);
}

/** The added rows follow the caller's equalities, and the added variables the caller's. */
export function setBack({ n, m, inequalities }: Problem, set: ConstraintSet): ConstraintSet {
  const under = (list: number[], count: number): number[] => list.filter((index) => index < count);
  const equalities = under(set.equalities, m - inequalities);
  return { ...set, equalities, lower: under(set.lower, n), upper: under(set.upper, n) };
}

export const multipliersBack = ({ n, m, inequalities }: Problem, all: Multipliers): Multipliers => ({
  rows: all.rows,
  equalities: all.equalities.slice(0, m - inequalities),
  bounds: all.bounds.slice(0, n),
});

export function stepBack(model: Model, step: TraceStep): TraceStep {
  const { problem } = model;
  const { face, x, multipliers, dropped } = step;
  return {
    ...step,
    face: setBack(problem, face),
    x: x.slice(0, problem.n),
    objective: problem.sense * scoped(() => objectiveOf(model, variablesBack(problem, x))) + 0,
    ...(multipliers && { multipliers: multipliersBack(problem, multipliers) }),
    ...(dropped && { dropped: setBack(problem, dropped) }),
  };
}
