// The final check must refuse what is false, however small the units.
import t from 'tap';
import { readSolveRequest } from '#src/input/solve.js';
import { Deadline } from '#src/deadline.js';
import { i8, scoped } from '#src/linalg/arena.js';
import { judgeRay, provesInfeasible, provesNonconvex } from '#src/solver/certify/certificates.js';
import { measureOptimum } from '#src/solver/certify/optimum.js';
import { inArena } from '../support/sparse.js';

const proves = (check, request, proof) =>
  scoped(() => check(readSolveRequest(request).problem, inArena(proof)));

const provesUnbounded = (problem, d) => judgeRay(problem, d, new Deadline(Infinity)) === 'proved';

const passes = (request, x, u, sides) =>
  scoped(() => {
    const { problem } = readSolveRequest(request);
    const held = i8(sides.length);
    held.set(sides);
    return measureOptimum(problem, inArena(x), inArena(u), held, 1e-9).error <= 1e-9;
  });

for (const unit of [1, 1e-12]) {
  t.test(`an optimum, with the objective and the row in units of ${unit}`, async (t) => {
    const request = {
      D: [
        [unit, 0],
        [0, unit],
      ],
      c: [0, 0],
      A: [[unit, unit]],
      b: [2 * unit],
    };
    t.ok(passes(request, [1, 1], [1, 0, 0], [1, 0, 0]));
    t.notOk(passes(request, [0, 0], [0, 0, 0], [0, 0, 0]), 'not feasible');
    t.notOk(passes(request, [1.001, 0.999], [1, 0, 0], [1, 0, 0]), 'not stationary');
    t.notOk(passes(request, [2, 2], [2, 0, 0], [1, 0, 0]), 'a multiplier on a slack row');
    t.notOk(passes(request, [1, 1], [1, 0, 0], [0, 0, 0]), 'a multiplier off the active set');
    t.notOk(passes(request, [NaN, 1], [1, 0, 0], [1, 0, 0]), 'not a number');
    t.notOk(
      passes({ ...request, c: [-2 * unit, -2 * unit] }, [1, 1], [-1, 0, 0], [1, 0, 0]),
      'the wrong sign',
    );
  });
}

t.test('a point far along a ray is no optimum', async (t) => {
  t.notOk(
    passes(
      {
        D: [
          [1, -1],
          [-1, 1],
        ],
        c: [-1, -1],
      },
      [1e13, 1e13],
      [0, 0],
      [0, 0],
    ),
  );
});

t.test('with no c, a point too far along a flat direction to tell Q is no optimum', async (t) => {
  const request = {
    D: [
      [1, -1, 0],
      [-1, 1, 0],
      [0, 0, 0],
    ],
    lower: [null, null, 1],
  };
  t.ok(passes(request, [5, 5, 1], [0, 0, 0], [0, 0, 1]));
  t.notOk(passes(request, [1e13 + 1, 1e13, 1], [0, 0, 0], [0, 0, 1]));
});

t.test('nor is one whose duality gap is as large as Q', async (t) => {
  const request = {
    D: [
      [1, -1],
      [-1, 1],
    ],
    c: [-1, 1],
  };
  t.ok(passes(request, [6, 5], [0, 0], [0, 0]));
  t.notOk(passes({ ...request, c: [-1, 1 + 1e-6] }, [1e7 + 1, 1e7], [0, 0], [0, 0]));
});

t.test('nor is a far summit that rounded data has made', async (t) => {
  const link = 1 + 2 ** -24;
  t.notOk(
    passes(
      {
        D: [
          [1, link],
          [link, 1],
        ],
        c: [1, -1],
      },
      [2 ** 24, -(2 ** 24)],
      [0, 0],
      [0, 0],
    ),
  );
});

t.test('a conflict', async (t) => {
  const request = {
    c: [0, 0],
    A: [
      [1, 1],
      [-1, -1],
    ],
    b: [1, 0],
  };
  t.ok(proves(provesInfeasible, request, [1, 1, 0, 0]));
  t.notOk(proves(provesInfeasible, request, [0, 0, 0, 0]), 'no weights');
  t.notOk(proves(provesInfeasible, request, [-1, -1, 0, 0]), 'weights on absent limits');
  t.notOk(proves(provesInfeasible, { ...request, b: [1, -1] }, [1, 1, 0, 0]), 'limits that just meet');
  t.notOk(
    proves(
      provesInfeasible,
      {
        ...request,
        A: [
          [1, 1],
          [-1, -1 - 1e-9],
        ],
      },
      [1, 1, 0, 0],
    ),
    'rows that meet far away',
  );
  t.notOk(
    proves(provesInfeasible, { ...request, b: [1, -1] }, [1 + 1e-12, 1, 0, 0]),
    'an excess made by rounding',
  );
});

t.test('a ray', async (t) => {
  const request = {
    D: [
      [1, -1],
      [-1, 1],
    ],
    c: [-1, 0],
    lower: 0,
  };
  t.ok(proves(provesUnbounded, request, [1, 1]));
  t.notOk(proves(provesUnbounded, { ...request, upper: [null, 1e15] }, [1, 1]), 'a far bound');
  t.notOk(
    proves(
      provesUnbounded,
      {
        ...request,
        D: [
          [1, -1],
          [-1, 1 + 1e-11],
        ],
      },
      [1, 1],
    ),
    'slight curvature',
  );
  t.notOk(proves(provesUnbounded, { ...request, c: [-1, 1] }, [1, 1]), 'no slope');
});

t.test('wrong curvature', async (t) => {
  t.ok(
    proves(
      provesNonconvex,
      {
        D: [
          [1, 2],
          [2, 1],
        ],
      },
      [1, -1],
    ),
  );
  t.notOk(
    proves(
      provesNonconvex,
      {
        D: [
          [1, 1],
          [1, 1],
        ],
      },
      [1, -1],
    ),
  );
});
