// Reads requests and copies the result out of the arena.
import { parseBody } from '#src/formats/body.js';
import { readSolveRequest } from '#src/input/solve.js';
import { scoped } from '#src/linalg/arena.js';
import { toDense } from '#src/linalg/matrix.js';

const list = (values) => values && Array.from(values, (value) => value + 0);

function rowsOf(matrix) {
  const { rows, cols, values } = toDense(matrix);
  return Array.from({ length: rows }, (_, i) => list(values.subarray(i * cols, (i + 1) * cols)));
}

export function plain({ problem, hint, options, names, warnings }) {
  const { D, A, c, low, high } = problem;
  return {
    problem: { ...problem, D: rowsOf(D), A: rowsOf(A), c: list(c), low: list(low), high: list(high) },
    hint: hint && { x: list(hint.x), sides: list(hint.sides) },
    options,
    names,
    warnings: warnings.map(({ code }) => code),
  };
}

export const read = (request) => scoped(() => plain(readSolveRequest(request)));

export const parse = (body, options) => parseBody(Buffer.from(body), { maxBytes: 2 ** 26, ...options });

export const readBody = (body, options) => scoped(() => read(parse(body, options)));

/** The error that `work` throws, as a plain object. */
export function refusal(work) {
  try {
    scoped(work);
  } catch ({ name, code, path, message }) {
    return { name, code, path, message };
  }
  return { name: 'accepted' };
}

export const SAMPLE_MPS = `NAME          SAMPLE
ROWS
 N  COST
 L  CAP
 G  NEED
 E  LINK
COLUMNS
    X         COST               1.5   CAP                  1
    X         NEED                 2
    Y         COST                -2   NEED                 1
    Y         LINK                -1
    Z         CAP                  3   LINK                 1
RHS
    RHS       CAP                 10   NEED                 1
    RHS       COST                -7
RANGES
    RNG       CAP                  4
BOUNDS
 UP BND       X                    4
 LO BND       Y                   -1
 FR BND       Z
QUADOBJ
    X         X                    4
    Y         X                   -1
    Y         Y                    2
ENDATA
`;

export const BASE = {
  D: [
    [2, 1],
    [1, 4],
  ],
  c: [1, -1],
  A: [[1, 2]],
  b: [1],
};
export const sparse = (shape, rows, cols, values, more) => ({ shape, rows, cols, values, ...more });
