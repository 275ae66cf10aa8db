// Small problems built for each reduction, and a solve that has only presolve's own way back.
import { Deadline } from '#src/deadline.js';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { toSparse } from '#src/linalg/matrix.js';
import { toAnswer } from '#src/solver/answer.js';
import { isExact } from '#src/solver/claims/ranking.js';
import { settingsOf, SolveContext } from '#src/solver/index.js';
import * as KINDS from '#src/solver/presolve/log.js';
import { searchReduced } from '#src/solver/presolve/presolved.js';
import { presolve } from '#src/solver/presolve/reduction.js';
import { restoreResult } from '#src/solver/presolve/restore.js';
import { dot } from './model.js';
import { times } from './random.js';

/** The names of the reductions that were made. */
function reductionsIn({ original, problem, origins, log, evident }) {
  const { m, low, high } = original;
  const made = new Set();
  log.replay((kind) => {
    const first = log.take();
    if (kind === KINDS.FIXED_COLUMN) made.add(low[m + first] === high[m + first] ? 'fixed' : 'settled');
    if (kind === KINDS.ABSORBED_LIMITS && first < m) made.add(log.take() < m ? 'repeated' : 'singleton row');
    if (kind === KINDS.FORCING_ROW) made.add(log.take() && log.take() > 1 ? 'forcing' : 'empty');
    if (kind === KINDS.SINGLETON_COLUMN) made.add('singleton column');
    if (kind === KINDS.DOUBLETON) made.add('doubleton');
  });
  if (made.has('settled') && !made.has('forcing') && !made.has('empty')) made.add('dominated');
  if (evident?.isIrreducible === false) made.add('propagation');
  const kept = origins.subarray(0, problem.m);
  if (times(m, (i) => i).some((i) => original.A.starts[i] === original.A.starts[i + 1] && !kept.includes(i)))
    made.add('empty');
  return made;
}

/** `{answer, isExact, made}`, with no answer if the way back failed. Nothing if presolve gained too little. */
export function solveReduced(request, disturb = (found) => found) {
  return scoped(() => {
    const read = readSolveRequest(request).problem;
    const problem = { ...read, A: toSparse(read.A), D: toSparse(read.D) };
    const deadline = new Deadline(Infinity);
    const context = new SolveContext(problem, settingsOf(problem, {}, deadline));
    const reduction = presolve(problem, context.tolerance, deadline);
    if (!reduction) return undefined;
    const found = searchReduced(context, reduction, () => {});
    const result = found && restoreResult(context, reduction, disturb(found));
    return {
      answer: result && toAnswer(problem, result, { warnings: [] }),
      isExact: result?.status === 'optimal' && isExact(result),
      made: reductionsIn(reduction),
    };
  });
}

const NONZERO = [-3, -2, -1, 1, 1, 2, 3];

/** Each adds its part to a problem's `rows`, which are `{row, low, high}`, or changes its bounds or its D. */
export const PARTS = {
  fixed({ lower, upper, point }, random) {
    const j = random.integer(0, point.length - 1);
    lower[j] = upper[j] = point[j];
  },
  empty: (parts) => parts.addRow([]),
  'singleton row': (parts) => parts.addRow(parts.someColumns(1)),
  doubleton: (parts) => parts.addRow(parts.someColumns(2), 'equality'),
  repeated({ rows, addLimits }, random) {
    const ratio = random.pick(NONZERO);
    addLimits(random.pick(rows).row.map((value) => ratio * value + 0));
  },
  forcing({ addRow, someColumns, lower, upper, point }, random) {
    const columns = someColumns(random.integer(2, 3));
    const { row, low } = addRow(columns, random.pick(['low', 'high', 'equality']));
    for (const j of columns) (row[j] > 0 === (low !== null) ? upper : lower)[j] = point[j];
  },
  'singleton column'({ rows, makeLinear }, random) {
    const j = makeLinear();
    const kept = random.pick(rows);
    for (const { row } of rows) row[j] = row === kept.row ? random.pick(NONZERO) : 0;
    if (random.chance(0.6)) kept.low = kept.high = kept.low ?? kept.high;
  },
  dominated({ rows, makeLinear, c, lower }, random) {
    const j = makeLinear();
    [c[j], lower[j]] = [random.integer(0, 2), -1];
    for (const { row, low, high } of rows) row[j] = Math.abs(row[j]) * ((high !== null) - (low !== null)) + 0;
  },
  /** Each variable must pass the one before it, and the last cannot go so far. */
  propagation({ rows, point, lower, upper }, random) {
    rows.length = 1;
    for (let j = 1; j < point.length; j++) {
      const row = point.map((_, k) => (k === j) - (k === j - 1));
      rows.push({ row, low: 1, high: random.pick([null, 9]) });
      [lower[j], upper[j]] = [0, point.length - random.integer(1, 2)];
    }
    [lower[0], upper[0]] = [0, 9];
  },
};

/** A few variables in small whole numbers. Limits lie `slacks` outside one point, so they often tie or clash. */
export function problemWith(names, random) {
  const n = random.pick([3, 4, 4]);
  const slacks = random.pick([
    [1, 2, 3],
    [0, 0, 1, 2],
    [-1, 0, 1, 2],
  ]);
  const point = times(n, () => random.integer(-2, 2));
  const rows = [];
  const addLimits = (row, sides = random.pick(['low', 'high', 'low high', 'equality'])) => {
    const value = dot(row, point);
    const low = sides.includes('low') ? value - random.pick(slacks) : null;
    const high = sides.includes('high') ? Math.max(low ?? -Infinity, value + random.pick(slacks)) : null;
    rows.push(sides === 'equality' ? { row, low: value, high: value } : { row, low, high });
    return rows.at(-1);
  };
  const someColumns = (count) => random.shuffle(times(n, (j) => j)).slice(0, count);
  const addRow = (columns, sides) =>
    addLimits(
      times(n, (j) => (columns.includes(j) ? random.pick(NONZERO) : 0)),
      sides,
    );
  const curved = someColumns(random.pick([0, 0, 2, n]));
  const link = times(n, (j) => (curved.slice(0, 2).includes(j) ? random.integer(-1, 1) : 0));
  const D = times(n, (i) =>
    times(n, (j) => link[i] * link[j] + (i === j && curved.includes(j) ? random.integer(0, 2) : 0)),
  );
  const makeLinear = () => {
    const [j] = someColumns(1);
    for (let i = 0; i < n; i++) D[i][j] = D[j][i] = 0;
    return j;
  };
  const c = times(n, () => random.integer(-3, 3));
  const [lower, upper] = [-1, 1].map((sign) =>
    point.map((value) => (random.chance(0.6) ? value + sign * random.integer(sign > 0 ? 1 : 0, 3) : null)),
  );
  times(random.integer(1, 2), () => addRow(someColumns(random.integer(3, n))));
  const parts = { rows, point, c, lower, upper, addRow, addLimits, someColumns, makeLinear };
  for (const name of names) PARTS[name](parts, random);
  return {
    D,
    c,
    A: rows.map(({ row }) => row),
    b: rows.map(({ low }) => low),
    bUpper: rows.map(({ high }) => high),
    Aeq: [],
    beq: [],
    lower,
    upper: upper.map((limit, j) => (limit === null ? null : Math.max(limit, lower[j] ?? limit))),
  };
}
