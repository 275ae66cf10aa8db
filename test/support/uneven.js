// Seeded problems in which some numbers dwarf others. Each family maps `random` to {request, units}, where
// `units.x[j]` and `units.objective` say what is of order 1. They are small enough for the exact brute force.
import { dot, readModel } from './model.js';
import { smallProblem } from './problems.js';
import { times } from './random.js';

const ten = (random, low, high) => Number(`1e${random.integer(low, high)}`);
const two = (random, reach) => 2 ** random.integer(-reach, reach);
const each = (limits, change) => limits.map((limit, i) => (limit === null ? null : change(limit, i)));
const zeros = (n) => times(n, () => 0);
const row = (random, n) => times(n, (j) => (j === 0 ? random.pick([-2, -1, 1, 3]) : random.integer(-2, 2)));

function base(random, curvature, layout) {
  for (;;) {
    const p = smallProblem(random, curvature, layout);
    if (p.c.length <= 3 && p.A.length <= 4) return { ...p, D: p.D ?? p.c.map(() => zeros(p.c.length)) };
  }
}

function addRow(p, a, low, high) {
  p.A.push(a);
  p.b.push(low);
  p.bUpper.push(high);
}

function addVariable(p, cost, lower, upper, curvature = 0) {
  p.D = [...p.D.map((entries) => [...entries, 0]), [...zeros(p.c.length), curvature]];
  [p.A, p.Aeq] = [p.A, p.Aeq].map((rows) => rows.map((entries) => [...entries, 0]));
  p.c.push(cost);
  p.lower.push(lower);
  p.upper.push(upper);
}

/** The same problem in x + offset. */
function shifted(p, offset) {
  const moved = (rows) => (limit, i) => limit + dot(rows[i], offset);
  return {
    ...p,
    c: p.c.map((cost, j) => cost - dot(p.D[j], offset)),
    b: each(p.b, moved(p.A)),
    bUpper: each(p.bUpper, moved(p.A)),
    beq: each(p.beq, moved(p.Aeq)),
    lower: each(p.lower, (limit, j) => limit + offset[j]),
    upper: each(p.upper, (limit, j) => limit + offset[j]),
  };
}

/** The same constraints with x[j] in units of 1 / x[j], and each row times its factor. */
function inUnits(p, x, factor) {
  const [ofA, ofAeq] = [p.A.map(factor), p.Aeq.map(factor)];
  const scaled = (rows, by) => rows.map((entries, i) => entries.map((a, j) => (a * by[i]) / x[j]));
  const by = (factors) => (limit, i) => limit * factors[i];
  return {
    ...p,
    A: scaled(p.A, ofA),
    Aeq: scaled(p.Aeq, ofAeq),
    b: each(p.b, by(ofA)),
    bUpper: each(p.bUpper, by(ofA)),
    beq: each(p.beq, by(ofAeq)),
    lower: each(p.lower, by(x)),
    upper: each(p.upper, by(x)),
  };
}

function gram(columns) {
  return columns.map((u) => columns.map((v) => dot(u, v)));
}

export const FAMILIES = {
  'even data': (random) => ({ request: base(random), isWellConditioned: true }),

  'units far apart'(random) {
    const p = base(random);
    const [x, objective] = [p.c.map(() => two(random, 26)), two(random, 20)];
    const D = p.D.map((entries, i) => entries.map((value, j) => (value * objective) / (x[i] * x[j])));
    const c = p.c.map((value, j) => (value * objective) / x[j]);
    const request = { ...inUnits(p, x, () => two(random, 26)), D, c, constant: 0 };
    return { request, units: { x, objective }, isWellConditioned: true };
  },

  'the shortest point under rows whose columns are far apart'(random) {
    const p = base(random, 'linear');
    const x = p.c.map(() => random.pick([2 ** -24, 2 ** 24]));
    const D = x.map((_, i) => x.map((_, j) => +(i === j)));
    return { request: { ...inUnits(p, x, () => 1), D, c: zeros(x.length) }, units: { x } };
  },

  timestamps(random) {
    const p = base(random);
    const time = random.pick([1.7e6, 1.7e9, 1.7e12]);
    return {
      request: shifted(
        p,
        p.c.map(() => time),
      ),
      units: { x: p.c.map(() => Math.max(1e3, 1e-8 * time)) },
    };
  },

  'one variable far from the origin'(random) {
    const p = base(random);
    const offset = p.c.map((_, j) => (j === 0 ? ten(random, 6, 10) : 0));
    return { request: shifted(p, offset), units: { x: offset.map(() => 100) } };
  },

  'a big-M row'(random) {
    const p = base(random);
    const [a, M] = [row(random, p.c.length), ten(random, 6, 10)];
    const fixed = random.pick([0, 1, null]);
    addVariable(p, random.integer(-20, 20), fixed ?? 0, fixed ?? 1);
    addRow(p, [...a, M], null, M + random.integer(-4, 4) / 2);
    return { request: p };
  },

  'an exact penalty'(random) {
    const p = base(random);
    addVariable(p, ten(random, 7, 12), 0, null, random.integer(0, 1));
    if (p.A.length > 0) p.A[0][p.c.length - 1] = random.pick([-1, 0, 1]);
    return { request: p };
  },

  'a heavy goal'(random) {
    const p = base(random);
    const [a, goal, weight] = [row(random, p.c.length), random.integer(-3, 3), ten(random, 6, 10)];
    const D = p.D.map((entries, i) => entries.map((value, j) => value + weight * a[i] * a[j]));
    const c = p.c.map((value, j) => value - weight * goal * a[j]);
    return { request: { ...p, D, c, constant: (weight * goal * goal) / 2 } };
  },

  'a tiny ridge'(random) {
    const p = base(random, random.pick(['linear', 'singular']));
    const ridge = 2 ** -random.integer(24, 40);
    return {
      request: { ...p, D: p.D.map((entries, i) => entries.map((value, j) => value + ridge * (i === j))) },
    };
  },

  'bounds that stand for none'(random) {
    const p = base(random, 'definite');
    const far = ten(random, 9, 15);
    return { request: { ...p, lower: p.lower.map((v) => v ?? -far), upper: p.upper.map((v) => v ?? far) } };
  },

  'nearly parallel rows'(random) {
    const p = base(random, undefined, 'roomy');
    const [a, tilt, angle] = [row(random, p.c.length), row(random, p.c.length), 2 ** -random.integer(14, 28)];
    const level = random.integer(-2, 2);
    addRow(p, a, level, null);
    addRow(
      p,
      a.map((value, j) => value + angle * tilt[j]),
      null,
      level + angle * random.integer(0, 3),
    );
    return { request: p };
  },

  'a polynomial fit away from the origin'(random) {
    const first = random.pick([10, 100, 2000]);
    const columns = times(random.integer(2, 3), (k) => times(12, (i) => (first + i) ** k));
    const y = times(12, (i) => Math.round(10 * Math.sqrt(i) + 3 * random.normal()));
    const request = {
      D: gram(columns),
      c: columns.map((column) => -dot(column, y)),
      constant: dot(y, y) / 2,
    };
    return { request: { ...request, A: [], Aeq: [] }, units: { x: columns.map(() => Infinity) } };
  },

  'a chain of gains'(random) {
    const [n, gain] = [random.integer(2, 4), ten(random, 2, 5)];
    const Aeq = times(n - 1, (i) => times(n, (j) => (j === i ? gain : j === i + 1 ? -1 : 0)));
    const D = times(n, (i) => times(n, (j) => +(i === j)));
    const lower = times(n, (j) => (j === 0 ? random.integer(1, 5) : null));
    return { request: { D, c: times(n, () => random.integer(-9, 9)), A: [], Aeq, beq: zeros(n - 1), lower } };
  },
};

/** The request with idle variables after its own, enough of them for it to be solved as a sparse problem. */
export function padded(request, extra = 200) {
  const n = request.c.length;
  const longer = (values, fill) => [...times(n, (j) => values?.[j] ?? null), ...times(extra, () => fill)];
  const wider = (rows) => rows.map((entries) => [...entries, ...zeros(extra)]);
  return {
    ...request,
    D: [...wider(request.D), ...times(extra, () => zeros(n + extra))],
    A: wider(request.A),
    Aeq: wider(request.Aeq),
    c: longer(request.c, 1),
    lower: longer(request.lower, 0),
    upper: longer(request.upper, null),
  };
}

/** Independent problems side by side, as one sparse minimisation. Its optimum is the sum of theirs. */
export function joined(requests) {
  const [D, A, c, b, bUpper, lower, upper] = times(7, () => []);
  let constant = 0;
  for (const model of requests.map(readModel)) {
    const { sense, constraints } = model;
    const moved = ({ cols, values }, factor) => cols.map((j, k) => [c.length + j, factor * values[k]]);
    D.push(...model.D.map((row) => moved(row, sense)));
    for (const row of constraints) {
      if (row.kind !== 'bounds') A.push(moved(row, 1));
      (row.kind === 'bounds' ? lower : b).push(row.low);
      (row.kind === 'bounds' ? upper : bUpper).push(row.high);
    }
    c.push(...model.c.map((value) => sense * value));
    constant += sense * model.constant;
  }
  const sparse = (rows) => ({
    shape: [rows.length, c.length],
    rows: rows.flatMap((row, i) => row.map(() => i)),
    cols: rows.flatMap((row) => row.map(([j]) => j)),
    values: rows.flatMap((row) => row.map(([, value]) => value)),
  });
  return { D: sparse(D), c, constant, A: sparse(A), b, bUpper, lower, upper };
}
