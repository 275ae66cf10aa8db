// The examples in /docs. A test sends each request, and holds each answer to the real one.
import type { OperationName } from '../workers/operations.js';

type Examples = Record<string, { summary: string; value: unknown }>;

const PROBLEM = {
  D: [
    [2, 0],
    [0, 2],
  ],
  c: [-6, -4],
  A: [[1, 1]],
  bUpper: [4],
};
const IN_WORDS = 'x² + y² − 6x − 4y, with x + y ≤ 4';

export const REQUESTS: Record<OperationName, Examples> = {
  solve: {
    basic: { summary: `Minimise ${IN_WORDS}`, value: PROBLEM },
    report: {
      summary: 'A linear program by name, with shadow prices and ranges',
      value: {
        sense: 'maximize',
        c: [30, 50],
        A: [[2, 4]],
        bUpper: [100],
        lower: 0,
        upper: 30,
        names: { variables: ['chairs', 'tables'], rows: ['hours'] },
        options: { report: true },
      },
    },
    lasso: {
      summary: 'Least squares with an L1 penalty',
      value: { squares: { y: [3, -0.2, 1.5] }, absolutes: { weights: 0.5 } },
    },
    integers: { summary: 'The first problem in whole numbers', value: { ...PROBLEM, integers: [0, 1] } },
    sparse: {
      summary: 'A sparse matrix',
      value: { ...PROBLEM, D: { shape: [2, 2], rows: [0, 1], cols: [0, 1], values: [2, 2] } },
    },
    packed: {
      summary: 'Packed numbers',
      value: { ...PROBLEM, D: { shape: [2, 2], float64: 'AAAAAAAAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAEA=' } },
    },
    infeasible: { summary: 'Constraints that cannot all hold', value: { ...PROBLEM, lower: 3 } },
  },
  solveBatch: {
    basic: {
      summary: `${IN_WORDS}, and then with x + y ≤ 3`,
      value: { ...PROBLEM, cases: [{}, { bUpper: [3] }] },
    },
  },
  solvePath: {
    basic: {
      summary: `${IN_WORDS} + t, for t from 0 to 1`,
      value: { ...PROBLEM, direction: { bUpper: [1] }, range: [0, 1] },
    },
    lasso: {
      summary: 'A lasso path: the weight of the L1 penalty is t',
      value: {
        squares: { y: [3, -0.2, 1.5] },
        absolutes: { weights: 0 },
        direction: { absolutes: { weights: 1 } },
        range: [0, 4],
      },
    },
  },
  checkNondegeneracy: {
    basic: { summary: IN_WORDS, value: PROBLEM },
    degenerate: { summary: 'Three constraints that meet at (2, 2)', value: { ...PROBLEM, upper: 2 } },
  },
};

export const LP_FILE = `Minimize
 cost: - 6 x - 4 y + [ 2 x^2 + 2 y^2 ] / 2
Subject To
 total: x + y <= 4
End
`;

export const MPS_FILE = `NAME EXAMPLE
ROWS
 N cost
 L total
COLUMNS
 x cost -6 total 1
 y cost -4 total 1
RHS
 limits total 4
QUADOBJ
 x x 2
 y y 2
ENDATA
`;

const onTheRow = (x: number[], objective: number, price: number) => ({
  x,
  objective,
  multipliers: { rows: [price], equalities: [], bounds: [0, 0] },
  activeSet: { rows: [], rowsUpper: [0], equalities: [], lower: [], upper: [] },
});
const diagnostics = {
  method: 'auto',
  start: 'dual',
  iterations: 2,
  residuals: { primal: 0, dual: 0, gap: 0 },
  degenerate: false,
  timeMs: 0.1,
  warnings: [],
};
const OPTIMUM = onTheRow([2.5, 1.5], -12.5, -1);

/** The answer to each `basic` request. */
export const ANSWERS: Record<OperationName, object> = {
  solve: { status: 'optimal', ...OPTIMUM, diagnostics },
  solveBatch: {
    results: [OPTIMUM, onTheRow([2, 1], -11, -2)].map((each) => ({
      status: 'optimal',
      ...each,
      diagnostics,
    })),
  },
  solvePath: {
    status: 'optimal',
    breakpoints: [
      { t: 0, ...OPTIMUM },
      { t: 1, ...onTheRow([3, 2], -13, 0) },
    ],
    gaps: [],
    diagnostics: { ...diagnostics, degenerate: null },
  },
  checkNondegeneracy: {
    nondegenerate: true,
    positiveDefinite: {
      verdict: 'holds',
      reason: '…',
      minEigenvalue: 2,
      conditionNumber: 1,
      lowerBound: -13,
    },
    independence: { verdict: 'holds', reason: '…', feasible: true, verticesVisited: 0 },
    diagnostics: { exact: false, timeMs: 0.1, warnings: [] },
  },
};
