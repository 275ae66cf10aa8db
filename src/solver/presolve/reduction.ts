// Presolve and postsolve: a smaller problem, and the way back from it for points, directions and multipliers.
import type { Deadline } from '../../deadline.js';
import { f64, type F64, type I32, scoped } from '../../linalg/arena.js';
import { clip } from '../../linalg/box.js';
import { toList } from '../../model/present.js';
import type { Problem } from '../../model/problem.js';
import type { Conflict, Optimum } from '../claims/result.js';
import { undoDoubleton } from './doubleton.js';
import { Draft, isCoupled, NONE, type SparseProblem } from './draft.js';
import { extract, extractD, roomFor, sizeLeft } from './extract.js';
import { restoreFixedValue, undoFixedColumn } from './fixed.js';
import { undoForcingRow } from './forcing.js';
import { undoAbsorbedLimits } from './limits.js';
import {
  ABSORBED_LIMITS,
  DOUBLETON,
  FIXED_COLUMN,
  FORCING_ROW,
  type Log,
  SINGLETON_COLUMN,
  SOLVED_ROW,
} from './log.js';
import { Multipliers } from './multipliers.js';
import { reduce } from './reduce.js';
import { undoSingletonColumn } from './singleton-column.js';
import { restoreSolvedValue } from './solved-row.js';
import { MIN_GAIN } from './tolerances.js';

/** As much of an optimum as the way back needs. */
export type Pair = Pick<Optimum, 'status' | 'x' | 'u' | 'sides' | 'degenerate'>;

const EMPTY_OPTIMUM: Pair = { status: 'optimal', x: [], u: [], sides: [], degenerate: false };

export interface Reduction {
  readonly original: SparseProblem;
  readonly problem: Problem;
  /** The caller's number for each constraint of `problem`. */
  readonly origins: I32;
  readonly log: Log;
  /** How many of the columns that are gone are held by a tight constraint that went with them. */
  readonly held: number;
  /** Whether D has lost only diagonal entries that are not negative, and so is convex just if the caller's is. */
  readonly keepsConvexity: boolean;
  /** The result for `problem`, if presolve met a conflict or left no variable. No check has seen it yet. */
  readonly evident: Conflict | Pair | undefined;
}

/** Nothing if too little was gained. The result lasts as long as the present arena scope. */
export function presolve(
  original: SparseProblem,
  tolerance: number,
  deadline: Deadline,
): Reduction | undefined {
  const room = roomFor(original);
  const { origins, places } = room;
  const drafted = scoped(() => {
    const draft = new Draft(original, tolerance, deadline);
    const isIrreducible = reduce(draft);
    const { log, held, conflict: u } = draft;
    if (!u && sizeLeft(draft) > (1 - MIN_GAIN) * draft.size) return undefined;
    const rest = extract(draft, room);
    const weights = u && toList(origins, 0, rest.m + rest.n).map((k) => u[k]);
    const conflict: Conflict | undefined = weights && { status: 'infeasible', weights, isIrreducible };
    return { rest, log, held, evident: conflict ?? (rest.n === 0 ? EMPTY_OPTIMUM : undefined) };
  });
  if (!drafted) return undefined;
  const { rest, log, held, evident } = drafted;
  const { n, m, c, constant, A, low, high } = rest;
  const D = extractD(original, rest, room);
  const problem: Problem = { n, m, inequalities: m, sense: 1, D, c, constant, A, low, high };
  let keepsConvexity = true;
  for (let j = 0; j < original.n && keepsConvexity; j++)
    keepsConvexity = places[original.m + j] !== NONE || !isCoupled(original.D, j);
  return { original, problem, origins, log, held, keepsConvexity, evident };
}

function restoreVariables(
  { original, problem, origins, log }: Reduction,
  from: number[],
  scale: number,
): F64 {
  const x = f64(original.n);
  for (let j = 0; j < problem.n; j++) x[origins[problem.m + j] - original.m] = from[j];
  log.replay((kind) => {
    if (kind === FIXED_COLUMN) restoreFixedValue(log, x, scale);
    else if (kind === SOLVED_ROW) restoreSolvedValue(log, x, scale);
  });
  return x;
}

export const restorePoint = (reduction: Reduction, x: number[]): F64 =>
  clip(restoreVariables(reduction, x, 1), reduction.original);

export const restoreDirection = (reduction: Reduction, d: number[]): F64 => restoreVariables(reduction, d, 0);

/** The multipliers that go with the restored optimum x or, without one, the weights of a conflict. */
export function restoreMultipliers({ original, origins, log }: Reduction, from: number[], x?: F64): F64 {
  const u = f64(original.m + original.n);
  for (let k = 0; k < from.length; k++) u[origins[k]] = from[k];
  const multipliers = new Multipliers(original, u, x);
  log.replay((kind) => {
    if (kind === FIXED_COLUMN) undoFixedColumn(log, multipliers);
    else if (kind === ABSORBED_LIMITS) undoAbsorbedLimits(log, multipliers);
    else if (kind === SINGLETON_COLUMN) undoSingletonColumn(log, multipliers);
    else if (kind === FORCING_ROW) undoForcingRow(log, multipliers);
    else if (kind === DOUBLETON) undoDoubleton(log, multipliers);
  });
  multipliers.settleBounds();
  return u;
}
