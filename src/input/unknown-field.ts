// The error for a field that does not exist, with the one that was probably meant.
import { RequestError } from '../errors.js';
import { editDistance, pointerTo, quote } from './wording.js';

/** What other solvers call our fields, in lower case and without separators. */
const SYNONYMS: Record<string, string[]> = {
  D: ['p', 'q', 'h', 'dmat', 'hessian', 'quadratic'],
  c: ['q', 'f', 'g', 'dvec', 'cost', 'linear', 'objective', 'gradient'],
  constant: ['r', 'c0', 'offset', 'const'],
  sense: ['maximize', 'minimize', 'maximise', 'minimise', 'max', 'min', 'objsense'],
  A: ['g', 'c', 'amat', 'aub', 'aineq', 'constraints'],
  b: ['l', 'bl', 'lba', 'blower', 'bvec', 'rhs', 'rowlower'],
  bUpper: ['h', 'u', 'bu', 'uba', 'bub', 'bineq', 'rowupper'],
  Aeq: ['e', 'equalities'],
  lower: ['lb', 'lbx', 'xl', 'xmin', 'bounds', 'collower', 'lowerbound', 'lowerbounds'],
  upper: ['ub', 'ubx', 'xu', 'xmax', 'colupper', 'upperbound', 'upperbounds'],
  squares: ['leastsquares', 'lsq', 'sumsquares', 'l2', 'ridge'],
  absolutes: ['abs', 'l1', 'norm1', 'lasso', 'turnover'],
  soft: ['slack', 'slacks', 'penalty', 'softconstraints'],
  M: ['a', 'c', 'r', 'x', 'f', 'matrix', 'design'],
  y: ['b', 'd', 's', 'target', 'targets'],
  weights: ['w', 'lambda', 'alpha', 'gamma', 'penalty'],
  linear: ['l1', 'weight', 'weights', 'penalty'],
  quadratic: ['l2'],
  integers: ['int', 'ints', 'intcon', 'integrality', 'intvars', 'binaries', 'binary', 'vtype'],
  maxNonzeros: ['cardinality', 'maxcardinality', 'nonzeros', 'nnz', 'l0'],
  gap: ['mipgap', 'miprelgap', 'relgap'],
  maxNodes: ['nodelimit', 'mipmaxnodes'],
  convexify: ['nearestpsd', 'psdwrap', 'nearpd'],
  start: ['x0', 'x', 'activeset', 'initvals', 'warmstart', 'hint'],
  options: ['settings', 'opts', 'params'],
  method: ['solver', 'algorithm'],
  tolerance: ['tol', 'eps', 'epsabs', 'epsrel'],
  timeLimitMs: ['timelimit', 'timeout', 'timeoutms', 'maxtime'],
  maxIterations: ['maxiter', 'maxiters', 'iterations', 'iterationlimit'],
  trace: ['verbose'],
  shape: ['size', 'dims', 'dim'],
  rows: ['i', 'row'],
  cols: ['j', 'col', 'columns'],
  values: ['data', 'v', 'x', 'val', 'vals'],
  variables: ['cols', 'columns', 'x'],
};

/** Letters whose case decides their meaning in the common form min ½xᵀPx + qᵀx subject to Gx ≤ h. */
const BY_CASE: Record<string, string> = { q: 'c', h: 'bUpper', G: 'A', C: 'A' };

const ROW_FORMS = 'A x ≥ b, A x ≤ bUpper and Aeq x = beq';

/** Other solvers' A and b mean other things, yet would be accepted, so a hint at these fields says what ours mean. */
const CAUTIONS: Record<string, string> = {
  D: `Check the rows too: here they are ${ROW_FORMS}.`,
  A: `The rows here are ${ROW_FORMS}, so for G x ≤ h give h as "bUpper".`,
};

const NEGATED = 'quadprog subtracts its linear term, so change the signs.';

/** Fields that need more than a new name. */
const CONVERSIONS: Record<string, string> = {
  dvec: `Did you mean "c"? ${NEGATED}`,
  a: `Did you mean "A", or "c" for quadprog's a? ${NEGATED}`,
  Amat: 'Did you mean "A"? quadprog has a column for each constraint, so transpose it.',
  meq: 'Give the equalities as "Aeq" and "beq", and leave the other rows in "A" and "b".',
  bounds: 'Give the bounds as two lists, "lower" and "upper".',
};

/** The matrix and the targets of least squares in lsqlin, qpsolvers and scikit-learn. Their case matters. */
const LEAST_SQUARES = ['C', 'd', 'R', 's', 'X', 'y', 'M', 'W', 'weights'];
const AS_SQUARES = 'For least squares, ½‖M x − y‖², send "squares": {"M": …, "y": …, "weights": …}.';

const PATH = '/solve-path (facewalk path)';
const ROUTES: Record<string, string> = {
  cases: '/solve-batch (facewalk batch)',
  direction: PATH,
  range: PATH,
  exact: '/check-nondegeneracy (facewalk check)',
};

const OPTIONS = [
  'method',
  'tolerance',
  'timeLimitMs',
  'maxIterations',
  'trace',
  'convexify',
  'gap',
  'maxNodes',
];

const DISCRETE = ['integers', 'maxNonzeros'];
const CONTINUOUS_ONLY =
  'A path and a check are for continuous problems: use /solve or /solve-batch, or leave it out. In a model ' +
  'file, it is the integer markers, bounds or sections.';

const fold = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');

function likelyField(key: string, known: string[]): string | undefined {
  const folded = fold(key.slice(0, 40));
  const slips = folded.length > 4 ? 2 : folded.length > 2 ? 1 : 0;
  return (
    known.find((field) => BY_CASE[key] === field) ??
    known.find((field) => fold(field) === folded) ??
    known.find((field) => SYNONYMS[field]?.includes(folded)) ??
    known.find((field) => editDistance(folded, fold(field)) <= slips)
  );
}

function advice(key: string, known: string[], isNested: boolean): string {
  if (Object.hasOwn(ROUTES, key) && !(key === 'exact' && known.includes('options'))) {
    const place = isNested && key !== 'exact' ? 'at the top level of' : 'in';
    return `It belongs ${place} a request to ${ROUTES[key]}.`;
  }
  const isProblem = known.includes('D');
  if (isProblem && DISCRETE.includes(key)) return CONTINUOUS_ONLY;
  if (isProblem && Object.hasOwn(CONVERSIONS, key)) return CONVERSIONS[key];
  const likely = likelyField(key, known);
  const guess = likely && `Did you mean "${likely}"? ${CAUTIONS[likely] ?? ''}`.trimEnd();
  // C and d are also slips for a plain problem's A and D.
  if (isProblem && LEAST_SQUARES.includes(key))
    return guess && likely !== 'start' ? `${guess} ${AS_SQUARES}` : AS_SQUARES;
  if (guess) return guess;
  if (known.includes('options')) {
    const option = likelyField(key, [...OPTIONS, 'exact']);
    if (option !== undefined) return `Did you mean "${option}", inside "options"?`;
    if (key === 'problem') return "Put the problem's fields at the top level.";
  }
  return `The fields here are ${known.join(', ')}.`;
}

/** `path` points to the object that holds `key`. */
export const unknownField = (key: string, known: string[], path: string): RequestError =>
  new RequestError(
    'unknown_field',
    `Unknown field ${quote(key)}. ${advice(key, known, path !== '')}`,
    pointerTo(path, key),
  );
