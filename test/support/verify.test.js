import t from 'tap';
import { emptySet } from './model.js';
import { verify } from './verify.js';

const set = (lists) => ({ ...emptySet(), ...lists });
const weights = (rows, bounds = [0, 0]) => ({ rows, equalities: [], bounds });
const diagonal = (values) => ({ shape: [2, 2], rows: [0, 1], cols: [0, 1], values, symmetric: true });

t.test('an optimum passes, and each way of spoiling it is caught', async (t) => {
  const request = { D: diagonal([1, 1]), A: [[1, 1]], b: [2], upper: [1, null] };
  const activeSet = set({ rows: [0], upper: [0] });
  const answer = { status: 'optimal', x: [1, 1], objective: 1, multipliers: weights([1]), activeSet };
  t.same(verify(request, answer), { primal: 0, dual: 0, gap: 0 });
  const maximum = { ...answer, objective: -1, multipliers: weights([-1]) };
  t.ok(verify({ ...request, D: diagonal([-1, -1]), sense: 'maximize' }, maximum));

  const spoil = (change, fault) => t.throws(() => verify(request, { ...answer, ...change }), fault);
  spoil({ x: [1, 0.999] }, /breaks rows\[0\]/);
  spoil({ x: [1, 1.001] }, /listed but/);
  spoil({ x: [1, NaN] }, /finite/);
  spoil({ x: [1, 1 + 5e-8], multipliers: weights([1 + 5e-8], [-5e-8, 0]) }, /gap/);
  spoil({ objective: 1.001 }, /objective/);
  spoil({ multipliers: weights([1.001]) }, /dual residual/);
  spoil({ multipliers: weights([-1]) }, /not listed/);
  spoil({ activeSet: set({ rows: [0] }) }, /tight but not listed/);
  spoil({ activeSet: set({ rows: [0, 5], upper: [0] }) }, /should not list 5/);
  spoil({ status: 'inaccurate' }, /claims nothing/);
  t.throws(() => verify(request, answer, { status: 'infeasible' }), /not infeasible/);
});

t.test('a conflict must cancel the rows and not the limits', async (t) => {
  const request = { c: [0, 0], A: [[1, 1]], b: [3], upper: 1 };
  const conflict = set({ rows: [0], upper: [0, 1] });
  const answer = { status: 'infeasible', certificate: { conflict, multipliers: weights([1], [-1, -1]) } };
  t.ok(verify(request, answer));
  t.throws(() => verify({ ...request, b: [2] }, answer), /limits sum to 0/);
  t.throws(() => verify({ ...request, A: [[1, 2]] }, answer), /rows leave 1/);
});

t.test('a ray must stay feasible, flat and improving', async (t) => {
  const request = { D: diagonal([1, 0]), c: [0, -1], lower: 0 };
  const answer = { status: 'unbounded', x: [0, 0], certificate: { direction: [0, 2] } };
  t.ok(verify(request, answer));
  t.throws(() => verify({ ...request, upper: 9 }, answer), /direction breaks/);
  t.throws(() => verify({ ...request, D: diagonal([1, 1]) }, answer), /not flat/);
  t.throws(() => verify({ ...request, c: [0, 1] }, answer), /gains nothing/);
});

t.test('a nonconvex direction must curve the wrong way', async (t) => {
  const answer = { status: 'nonconvex', certificate: { direction: [0, 1] } };
  t.ok(verify({ D: diagonal([1, -1]) }, answer));
  t.throws(() => verify({ D: diagonal([1, -1]), sense: 'maximize' }, answer), /curvature/);
});
