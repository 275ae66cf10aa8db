// Other solvers from npm behind one interface, for minimisation problems. `peer(request)` converts the
// request and returns `{load, run, read}`, used as `read(run(load()))`: only `run` is to be timed.
// `read` gives x, or undefined if the peer gave up.
import loadHighs from 'highs';
import { solveQP } from 'quadprog';
import { denseRow, readModel } from '../../test/support/model.js';
import { times } from '../../test/support/random.js';

/** Pads with a number rather than a hole, so that V8 keeps the array packed. */
const fromOne = (values) => [0].concat(values);

/** quadprog takes one-sided dense rows only, equalities first, so a bound becomes a row. */
export function quadprog(request) {
  const { n, D, c, constraints } = readModel(request);
  const side = (constraint, sign, limit) => ({
    row: denseRow(constraint, n).map((value) => sign * value + 0),
    limit: sign * limit,
  });
  const equalities = constraints.filter(({ low, high }) => low === high).map((k) => side(k, 1, k.low));
  const inequalities = constraints
    .filter(({ low, high }) => low !== high)
    .flatMap((k) => [side(k, 1, k.low), side(k, -1, k.high)])
    .filter(({ limit }) => Number.isFinite(limit));
  const sides = [...equalities, ...inequalities];
  const quadratic = D.map((row) => denseRow(row, n));
  const columns = times(n, (j) => sides.map(({ row }) => row[j]));
  return {
    // It overwrites its arguments, so each run needs copies.
    load: () => [
      fromOne(quadratic.map(fromOne)),
      fromOne(c.map((value) => -value)),
      fromOne(columns.map(fromOne)),
      fromOne(sides.map(({ limit }) => limit)),
      equalities.length,
    ],
    run: (input) => solveQP(...input),
    read: ({ message, solution }) => (message ? undefined : solution.slice(1)),
  };
}

function compress(rows) {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ cols }, i) => (starts[i + 1] = starts[i] + cols.length));
  return {
    starts,
    indices: Int32Array.from(rows.flatMap(({ cols }) => cols)),
    values: Float64Array.from(rows.flatMap(({ values }) => values)),
  };
}

/** HiGHS takes typed arrays, which spares it parsing LP text. */
function toHighsModel({ n, D, c, constraints }) {
  const rows = constraints.filter(({ kind }) => kind !== 'bounds');
  const bounds = constraints.slice(rows.length);
  const limits = (list, key) => Float64Array.from(list, (constraint) => constraint[key]);
  const triangle = D.map(({ cols, values }, j) => ({
    cols: cols.filter((i) => i >= j),
    values: values.filter((_, k) => cols[k] >= j),
  }));
  return {
    numCols: n,
    numRows: rows.length,
    colCost: Float64Array.from(c),
    colLower: limits(bounds, 'low'),
    colUpper: limits(bounds, 'high'),
    rowLower: limits(rows, 'low'),
    rowUpper: limits(rows, 'high'),
    matrix: { format: 'csr', numRows: rows.length, numCols: n, ...compress(rows) },
    hessian: { format: 'triangular', dimension: n, ...compress(triangle) },
  };
}

const HIGHS_SECONDS = 5;
const runtime = await loadHighs();

export function highs(request) {
  const data = toHighsModel(readModel(request));
  return {
    // A new model each time, or it would start from its last answer.
    load() {
      const model = runtime.createModel(data);
      model.options.set({ output_flag: false, time_limit: HIGHS_SECONDS });
      return model;
    },
    run(model) {
      try {
        return { model, solved: model.run().modelStatus === runtime.constants.modelStatus.optimal };
      } catch {
        return { model, solved: false };
      }
    },
    read({ model, solved }) {
      const x = solved ? Array.from(model.getSolution().colValue) : undefined;
      model.dispose();
      return x;
    },
  };
}

export const peers = { quadprog, highs };
