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

export const SAMPLE_LP = `\\ A sample
Minimize
 cost: 1.5 X - 2 Y + 0 Z + 7 + [ 4 X^2 - 2 X * Y + 2 Y^2 ] / 2
Subject To
 CAP: 6 <= X + 3 Z <= 10
 NEED: 2 X + Y >= 1
 LINK: - Y + Z = 0
Bounds
 X <= 4
 Y >= -1
 Z free
End
`;

/** What SAMPLE_MPS and SAMPLE_LP say. */
export const SAMPLE = {
  D: [
    [4, -1, 0],
    [-1, 2, 0],
    [0, 0, 0],
  ],
  c: [1.5, -2, 0],
  constant: 7,
  A: [
    [1, 0, 3],
    [2, 1, 0],
  ],
  b: [6, 1],
  bUpper: [10, null],
  Aeq: [[0, -1, 1]],
  beq: [0],
  lower: [0, -1, null],
  upper: [4, null, null],
  names: { variables: ['X', 'Y', 'Z'], rows: ['CAP', 'NEED'], equalities: ['LINK'] },
};

/** A function that makes replacements in `sample`, each of which must change it. */
export const editorOf =
  (sample) =>
  (...edits) =>
    edits.reduce((text, [from, to]) => {
      const changed = text.replace(from, to);
      if (changed === text) throw new Error(`The sample has no ${from}.`);
      return changed;
    }, sample);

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
