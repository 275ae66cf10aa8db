// An infeasible problem's conflict, in names and numbers.
import type { ConstraintSet, Multipliers } from '../../schemas/shapes.js';
import type { InfeasibleAnswer } from '../../schemas/solve.js';
import { HIGH, isEquality, limitAt, LOW, type Problem } from '../model/problem.js';
import { constraintName, listOf, rounded, type Subject } from './phrases.js';

interface Member {
  readonly k: number;
  readonly side: number;
}

/** Rows first, then bounds. */
export function membersOf({ m, inequalities }: Problem, set: ConstraintSet): Member[] {
  const from = (first: number, list: number[], side: number) => list.map((i) => ({ k: first + i, side }));
  return [
    ...from(0, set.rows, LOW),
    ...from(0, set.rowsUpper, HIGH),
    ...from(inequalities, set.equalities, LOW),
    ...from(m, set.lower, LOW),
    ...from(m, set.upper, HIGH),
  ];
}

function weightOf(
  { m, inequalities }: Problem,
  { rows, equalities, bounds }: Multipliers,
  k: number,
): number {
  return k >= m ? bounds[k - m] : k >= inequalities ? equalities[k - inequalities] : rows[k];
}

/** In full, since limits that conflict may differ in their last digits only. */
function stated(subject: Subject, { k, side }: Member): string {
  const relation = isEquality(subject.problem, k) ? '=' : side === LOW ? '>=' : '<=';
  return `${constraintName(subject, k)} ${relation} ${limitAt(subject.problem, k, side)}`;
}

/**
 * An irreducible conflict has one certificate, and ends when its weighted limits no longer sum above zero. So each
 * member can end it alone. This picks the one that has least far to go, for its size.
 */
function easiestMend(subject: Subject, members: Member[], weights: Multipliers): string {
  const { problem } = subject;
  const termOf = ({ k, side }: Member): number => weightOf(problem, weights, k) * limitAt(problem, k, side);
  const excess = members.reduce((sum, member) => sum + termOf(member), 0);
  const { k, side } = members.reduce((best, next) =>
    Math.abs(termOf(next)) > Math.abs(termOf(best)) ? next : best,
  );
  const move = -excess / weightOf(problem, weights, k);
  const limit = `the ${k < problem.m ? 'limit' : 'bound'} of ${constraintName(subject, k)}`;
  const goal = limitAt(problem, k, side) + move;
  const extent =
    Math.abs(move) > 1e-4 * Math.abs(goal) ? `to about ${rounded(goal)}` : `by ${rounded(Math.abs(move), 3)}`;
  return ` (${move > 0 ? 'raising' : 'lowering'} ${limit} ${extent} ends this conflict)`;
}

export function describeConflict(subject: Subject, { certificate, diagnostics }: InfeasibleAnswer): string {
  const { problem } = subject;
  const members = membersOf(problem, certificate.conflict);
  const list = listOf(members, (member) => stated(subject, member));
  const isIrreducible = !diagnostics.warnings.some(({ code }) => code === 'conflict_not_irreducible');
  const mend = isIrreducible ? easiestMend(subject, members, certificate.multipliers) : '';
  const soften =
    members[0].k < problem.inequalities ? 'make the rows' : 'write them as rows of A and make those';
  const fact =
    members.length === 1
      ? `No point meets ${list}. Relax it`
      : `No point meets ${list} together. Relax one of them`;
  return `${fact}${mend}, or ${soften} "soft" in a JSON request: with no other objective, that finds the nearest feasible problem.`;
}
