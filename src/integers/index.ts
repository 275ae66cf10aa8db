// Whole numbers and "at most K nonzeros", by branch and bound: from a problem to its answer.
import type { Warning } from '../../schemas/shapes.js';
import type { Diagnostics, SolveAnswer } from '../../schemas/solve.js';
import { type Deadline, LimitReached, untilLimit } from '../deadline.js';
import { borrowing } from '../heap.js';
import { scoped } from '../linalg/arena.js';
import { fromList } from '../linalg/vector.js';
import type { Choices } from '../model/choices.js';
import type { SolveSpec } from '../model/spec.js';
import type { Figures } from '../progress.js';
import { convexified, penaltiesOf, Standing, violationsOf } from '../terms/index.js';
import { Search } from './search.js';
import { type Space, spaceOf } from './space.js';
import { MAX_TIE } from './tolerances.js';

const TREE_CUT: Warning = {
  code: 'tree_cut',
  message: 'The search was stopped because its tree would not fit in the memory limit (MAX_MEMORY_MB).',
};

/** Call it inside an arena scope. */
export function solveDiscrete(given: SolveSpec, choices: Choices, deadline: Deadline): SolveAnswer {
  const spec = convexified(given, deadline);
  const answer = scoped(() => borrowing(() => searchFor(spaceOf(spec, choices), deadline)));
  const { diagnostics } = answer;
  diagnostics.warnings.unshift(...spec.warnings);
  diagnostics.timeMs = deadline.elapsedMs();
  return spec.names ? { ...answer, names: spec.names } : answer;
}

function searchFor(space: Space, deadline: Deadline): SolveAnswer {
  const search = new Search(space, deadline);
  deadline.reporter?.follow(() => progressOf(search, space));
  const end = untilLimit(() => {
    search.run();
    return conclude(search, space);
  });
  const answer = end instanceof LimitReached ? unproved(end.status, search, space) : end;
  Object.assign(answer.diagnostics, { iterations: search.checked.budget.iterations, nodes: search.nodes });
  if (search.isOutOfMemory) answer.diagnostics.warnings.push({ ...TREE_CUT });
  return answer;
}

/** The answer of a search that has run to its end. Its point, or its certificate, goes through the final check. */
function conclude(search: Search, space: Space): SolveAnswer {
  const { verdict, incumbent, checked, unresolved } = search;
  if (verdict) return verdict.answer;
  if (unresolved < incumbent.cutoff) return unproved('inaccurate', search, space);
  if (!incumbent.x) {
    const { answer } = checked.relaxation();
    const isProof = answer.status === 'infeasible' || answer.status === 'nonconvex';
    return isProof ? answer : { status: 'infeasible', diagnostics: blankDiagnostics(space) };
  }
  const { answer } = checked.choice(incumbent.x);
  if (answer.status === 'unbounded' || answer.status === 'nonconvex') return answer;
  if (answer.status !== 'optimal') return unproved('inaccurate', search, space);
  const { sense } = space.hard;
  const objective = sense * answer.objective;
  // Nodes were pruned against the point as it was found, which holds only if the check has left it as good.
  const isAsGood = objective - incumbent.objective <= incumbent.gap * Math.abs(objective) + MAX_TIE;
  const { x, objective: value, ...rest } = answer;
  const bound = sense * Math.min(search.bound, objective) + 0;
  return Object.assign({ status: answer.status, x, objective: value, bound }, rest, {
    status: isAsGood ? answer.status : 'inaccurate',
  });
}

function unproved(status: LimitReached['status'] | 'inaccurate', search: Search, space: Space): SolveAnswer {
  const { x } = search.incumbent;
  const { model } = space;
  const rows = x && model.soft && new Standing(penaltiesOf(model)[0], fromList(x));
  return {
    status,
    ...(x && { x }),
    ...bracketOf(search, space),
    ...(rows && { violations: violationsOf(model, rows) }),
    diagnostics: blankDiagnostics(space),
  };
}

/** What is known of the optimum, in the caller's sense. */
function bracketOf(
  { incumbent: { x, objective }, bound }: Search,
  { hard: { sense } }: Space,
): Pick<Figures, 'objective' | 'bound'> {
  return {
    ...(x && { objective: sense * objective + 0 }),
    ...(Number.isFinite(bound) && { bound: sense * bound + 0 }),
  };
}

function progressOf(search: Search, space: Space): Figures {
  const bracket = bracketOf(search, space);
  const { objective = NaN, bound = NaN } = bracket;
  const gap = Math.abs((objective - bound) / objective);
  return { nodes: search.nodes, ...bracket, ...(Number.isFinite(gap) && { gap }) };
}

const blankDiagnostics = ({ spec }: Space): Diagnostics => ({
  method: spec.options.method ?? 'auto',
  start: 'none',
  iterations: 0,
  residuals: null,
  degenerate: null,
  timeMs: 0,
  warnings: [],
});
