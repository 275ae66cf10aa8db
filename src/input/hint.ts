// The caller's start. Whatever does not fit this problem is left out with a warning, since hints go stale.
import type { ConstraintSet, Multipliers, Warning } from '../../schemas/shapes.js';
import type { Start } from '../../schemas/solve.js';
import { f64, type F64, i8 } from '../linalg/arena.js';
import { normInf } from '../linalg/vector.js';
import { type CostHint, type Costs, countRows } from '../model/costs.js';
import {
  isEquality,
  limitAt,
  HIGH,
  LOW,
  type Problem,
  type Side,
  type WorkingSet,
  INACTIVE,
} from '../model/problem.js';
import { NO_LIMIT } from './limits.js';
import { entriesOf } from './vector.js';
import { counted, notFinite } from './wording.js';

const ignored = (message: string): Warning => ({ code: 'start_ignored', message });

/** Null counts as a useless number, not as a wrong type: it is how JSON writers put NaN. */
function numberAt(value: unknown, path: string, k: number): number {
  if (typeof value === 'number') return value;
  if (value === null) return NaN;
  throw notFinite(value, `${path}/${k}`);
}

function readPoint(value: unknown, n: number, warnings: Warning[]): F64 | undefined {
  const entries = entriesOf(value, '/start/x');
  if (entries === undefined) return undefined;
  if (entries.length !== n) {
    const found = counted(entries.length, 'entry', 'entries');
    warnings.push(ignored(`start.x was ignored: it has ${found} for ${counted(n, 'variable')}.`));
    return undefined;
  }
  const x = f64(n);
  for (let j = 0; j < n; j++) {
    x[j] = numberAt(entries[j], '/start/x', j);
    if (Math.abs(x[j]) < NO_LIMIT) continue;
    warnings.push(ignored(`start.x was ignored: its entry ${j} is not a number under 1e20 in magnitude.`));
    return undefined;
  }
  return x;
}

function readSides(set: Partial<ConstraintSet>, problem: Problem, warnings: Warning[]): WorkingSet {
  const { n, m, inequalities, low, high } = problem;
  const sides = i8(m + n);
  let misfits = 0;
  const mark = (list: unknown, path: string, first: number, count: number, side: Side): void => {
    const indices = entriesOf(list, path) ?? [];
    for (let p = 0; p < indices.length; p++) {
      const index = numberAt(indices[p], path, p);
      const k = first + index;
      if (!Number.isInteger(index) || index < 0 || index >= count) misfits++;
      else if (low[k] === high[k]) sides[k] = LOW;
      else if (
        Number.isFinite(side === LOW ? low[k] : high[k]) &&
        (sides[k] === INACTIVE || sides[k] === side)
      )
        sides[k] = side;
      else misfits++;
    }
  };
  mark(set.rows, '/start/activeSet/rows', 0, inequalities, LOW);
  mark(set.rowsUpper, '/start/activeSet/rowsUpper', 0, inequalities, HIGH);
  mark(set.equalities, '/start/activeSet/equalities', inequalities, m - inequalities, LOW);
  mark(set.lower, '/start/activeSet/lower', m, n, LOW);
  mark(set.upper, '/start/activeSet/upper', m, n, HIGH);
  if (misfits > 0) {
    const found = counted(misfits, 'index', 'indices');
    warnings.push(
      ignored(`Ignored ${found} in start.activeSet: out of range, at an absent limit, or at both limits.`),
    );
  }
  return sides;
}

/** In the solver's sense. Nothing unless every list that is given fits. */
function readMultipliers(
  given: Partial<Record<keyof Multipliers, unknown>>,
  problem: Problem,
): F64 | undefined {
  const { n, m, inequalities, sense } = problem;
  const u = f64(m + n);
  const read = (key: keyof Multipliers, from: number, to: number): boolean => {
    const path = `/start/multipliers/${key}`;
    const entries = entriesOf(given[key], path);
    if (entries === undefined) return true;
    if (entries.length !== to - from) return false;
    for (let k = from; k < to; k++) u[k] = sense * numberAt(entries[k - from], path, k - from);
    return true;
  };
  const fits =
    read('rows', 0, inequalities) && read('equalities', inequalities, m) && read('bounds', m, m + n);
  return fits && normInf(u) < Infinity ? u : undefined;
}

/** A multiplier names the side of a constraint that the active set omits, and is dropped if it has no such limit. */
function reconcile(u: F64, sides: WorkingSet, problem: Problem): void {
  for (let k = 0; k < u.length; k++) {
    if (u[k] === 0) continue;
    const side = isEquality(problem, k) ? LOW : Math.sign(u[k]);
    if (sides[k] !== -side && Number.isFinite(limitAt(problem, k, side))) sides[k] = side;
    else u[k] = 0;
  }
}

function readAbsolutes(
  value: unknown,
  { sense }: Problem,
  costs: Costs | undefined,
  warnings: Warning[],
): F64 | undefined {
  const path = '/start/multipliers/absolutes';
  const entries = entriesOf(value, path);
  if (entries === undefined) return undefined;
  if (entries.length === countRows(costs?.absolutes ?? [])) {
    const u = f64(entries.length);
    for (let i = 0; i < u.length; i++) u[i] = sense * numberAt(entries[i], path, i);
    if (normInf(u) < Infinity) return u;
  }
  warnings.push(ignored('start.multipliers.absolutes was ignored: it needs one finite number for each row.'));
  return undefined;
}

export function readHint(
  start: Start | undefined,
  problem: Problem,
  warnings: Warning[],
  costs?: Costs,
): CostHint | undefined {
  if (start === undefined) return undefined;
  const x = readPoint(start.x, problem.n, warnings);
  const u = start.multipliers ? readMultipliers(start.multipliers, problem) : undefined;
  if (start.multipliers && !u) {
    warnings.push(ignored('start.multipliers was ignored: it needs one finite number for each constraint.'));
  }
  const sides = start.activeSet || u ? readSides(start.activeSet ?? {}, problem, warnings) : undefined;
  if (u && sides) reconcile(u, sides, problem);
  const absolutes = readAbsolutes(start.multipliers?.absolutes, problem, costs, warnings);
  return x === undefined && sides === undefined ? undefined : { x, u, sides, absolutes };
}
