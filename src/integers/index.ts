// Whole numbers and "at most K nonzeros", by branch and bound: from a problem to its answer.
import type { Warning } from '../../schemas/shapes.js';
import type { SolveAnswer } from '../../schemas/solve.js';
import { type Deadline, LimitReached } from '../deadline.js';
import { LimitError } from '../errors.js';
import { borrowing } from '../heap.js';
import { scoped } from '../linalg/arena.js';
import { fromList } from '../linalg/vector.js';
import type { Choices } from '../model/choices.js';
import type { SolveSpec } from '../model/spec.js';
import type { Figures } from '../progress.js';
import { blankDiagnostics } from '../solver/index.js';
import { convexified, penaltiesOf, Standing, violationsOf } from '../terms/index.js';
import { CheckedSolver } from './checked.js';
import { Effort } from './effort.js';
import { Forest } from './forest.js';
import { type Space, spaceOf } from './space.js';
import { MAX_TIE } from './tolerances.js';

const TREE_CUT: Warning = {
  code: 'tree_cut',
  message: 'The search was stopped because its tree would not fit in the memory limit (MAX_MEMORY_MB).',
};

/** Call it inside an arena scope. */
export function solveDiscrete(given: SolveSpec, choices: Choices, deadline: Deadline): SolveAnswer {
  const spec = convexified(given, deadline);
  const answer = searchFor(spaceOf(spec, choices), deadline);
  const { diagnostics } = answer;
  diagnostics.warnings.unshift(...spec.warnings);
  diagnostics.timeMs = deadline.elapsedMs();
  return spec.names ? { ...answer, names: spec.names } : answer;
}

function searchFor(space: Space, deadline: Deadline): SolveAnswer {
  const effort = new Effort(space.hard, space.spec.options, deadline);
  const forest = new Forest(space, effort);
  deadline.reporter?.follow(() => progressOf(bracketOf(forest, space), effort.nodes));
  const answer = runToEnd(forest, space, effort);
  Object.assign(answer.diagnostics, {
    start: 'none',
    iterations: effort.budget.iterations,
    nodes: effort.nodes,
  });
  return answer;
}

function runToEnd(forest: Forest, space: Space, effort: Effort): SolveAnswer {
  try {
    // The trees are given back first, so the final check and the answer have room.
    scoped(() => borrowing(() => forest.run()));
    return conclude(forest, space, new CheckedSolver(space, effort.budget));
  } catch (error) {
    if (error instanceof LimitReached) return unproved(error.status, forest, space);
    // A problem whose root does not fit is refused, like any other.
    if (!(error instanceof LimitError) || effort.nodes <= 1) throw error;
    return unproved('iteration_limit', forest, space, [{ ...TREE_CUT }]);
  }
}

/** The answer of a search that has run to its end. Its point, or its certificate, goes through the final check. */
function conclude(forest: Forest, space: Space, checked: CheckedSolver): SolveAnswer {
  if (forest.verdict) return forest.verdict.answer;
  if (forest.isInfeasible) {
    const { answer } = checked.relaxation();
    const isProof = answer.status === 'infeasible' || answer.status === 'nonconvex';
    return isProof ? answer : { status: 'infeasible', diagnostics: blankDiagnostics(space.spec.options) };
  }
  if (!forest.isProved) return unproved('inaccurate', forest, space);
  const { answer } = checked.choice(forest.x!);
  if (answer.status === 'unbounded' || answer.status === 'nonconvex') return answer;
  const { warnings } = answer.diagnostics;
  const { doubt } = forest;
  if (doubt && !warnings.some(({ code }) => code === doubt.code)) warnings.push(doubt);
  const { sense } = space.hard;
  // Nodes were pruned against the point as it was found, which holds only if the check has left it as good.
  const allowed = forest.objective + forest.gap * Math.abs(forest.objective) + MAX_TIE;
  if (answer.status !== 'optimal' || sense * answer.objective > allowed)
    return unproved('inaccurate', forest, space, warnings);
  const { status, x, objective, ...rest } = answer;
  return { status, x, objective, bound: sense * Math.min(forest.bound, sense * objective) + 0, ...rest };
}

function unproved(
  status: LimitReached['status'] | 'inaccurate',
  forest: Forest,
  space: Space,
  warnings: Warning[] = [],
): SolveAnswer {
  const { x } = forest;
  const { model } = space;
  const rows = x && model.soft && new Standing(penaltiesOf(model)[0], fromList(x));
  return {
    status,
    ...(x && { x }),
    ...bracketOf(forest, space),
    ...(rows && { violations: violationsOf(model, rows) }),
    diagnostics: blankDiagnostics(space.spec.options, warnings),
  };
}

type Bracket = Pick<Figures, 'objective' | 'bound'>;

/** What is known of the optimum, in the caller's sense. */
function bracketOf({ objective, bound }: Forest, { hard: { sense } }: Space): Bracket {
  return {
    ...(Number.isFinite(objective) && { objective: sense * objective + 0 }),
    ...(Number.isFinite(bound) && { bound: sense * bound + 0 }),
  };
}

function progressOf(bracket: Bracket, nodes: number): Figures {
  const { objective = NaN, bound = NaN } = bracket;
  const gap = Math.abs((objective - bound) / objective);
  return { nodes, ...bracket, ...(Number.isFinite(gap) && { gap }) };
}
