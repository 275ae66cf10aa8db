// Which attempts a problem is given, in what order, and the one loop that falls back from each to the next.
import type { Method } from '../../schemas/solve.js';
import { LimitError } from '../errors.js';
import { scoped } from '../linalg/arena.js';
import { countNonzeros } from '../linalg/matrix.js';
import { hasPositiveDiagonal } from '../linalg/products.js';
import type { Hint, Problem } from '../model/problem.js';
import type { Convexity } from './convexity.js';
import { LostDefiniteness } from './faces/range-space.js';

/** How the KKT system (2) is solved, and in what units. */
export interface System {
  readonly face: 'definite' | 'proximal' | 'null-space' | 'sparse' | 'sparse-independent';
  readonly scaling: 'jacobi' | 'ruiz' | 'ruiz-other' | 'constraints';
  /** §8. The face then only projects. */
  readonly byConjugateGradients?: boolean;
}

/** A way to reach a feasible point, and the system on which the walk then finishes. */
export interface Attempt {
  readonly start:
    | 'hinted-face'
    | 'known-point'
    | 'pivoting'
    | 'damped-pivoting'
    | 'dual'
    | 'phase-one'
    | 'interior'
    | 'precise-interior'
    | 'nearest-point';
  readonly system: System;
}

/** What D and A decide. */
export interface Shape {
  readonly definite: boolean;
  /** Dense, and not definite, but with a positive diagonal. */
  readonly curved: boolean;
  readonly dense: boolean;
  /** Any attempt is quick. */
  readonly cheap: boolean;
  /** The walk needs no better start than phase one. */
  readonly small: boolean;
  /** A dense face is worth its n² numbers, if only as a last resort. */
  readonly fitsDense: boolean;
}

/** What the other data of one solve add. */
interface Traits extends Shape {
  readonly hinted: boolean;
  readonly mostlyBounds: boolean;
}

type Rule = Attempt & { readonly when: (traits: Traits) => boolean };

export const DEFINITE: System = { face: 'definite', scaling: 'jacobi' };
const PROXIMAL: System = { face: 'proximal', scaling: 'jacobi' };
const NULL_SPACE: System = { face: 'null-space', scaling: 'ruiz' };
const SPARSE: System = { face: 'sparse', scaling: 'ruiz' };
const INDEPENDENT: System = { face: 'sparse-independent', scaling: 'ruiz' };
const BY_CONSTRAINTS: System = { face: 'null-space', scaling: 'constraints' };
const rescaled = (system: System): System => ({ ...system, scaling: 'ruiz-other' });

const AUTO: Rule[] = [
  { start: 'hinted-face', system: DEFINITE, when: (p) => p.definite && p.hinted },
  { start: 'pivoting', system: DEFINITE, when: (p) => p.definite && p.mostlyBounds },
  { start: 'dual', system: DEFINITE, when: (p) => p.definite },
  { start: 'hinted-face', system: PROXIMAL, when: (p) => p.curved && p.hinted },
  { start: 'damped-pivoting', system: PROXIMAL, when: (p) => p.curved && p.mostlyBounds },
  { start: 'dual', system: PROXIMAL, when: (p) => p.curved && (p.small || !p.mostlyBounds) },
  { start: 'hinted-face', system: NULL_SPACE, when: (p) => p.small && p.hinted },
  { start: 'known-point', system: NULL_SPACE, when: (p) => p.small },
  { start: 'hinted-face', system: SPARSE, when: (p) => !p.small && p.hinted },
  { start: 'interior', system: SPARSE, when: () => true },
  { start: 'precise-interior', system: SPARSE, when: () => true },
  { start: 'interior', system: rescaled(SPARSE), when: () => true },
  // These walks may take all the time there is, so they come last.
  { start: 'known-point', system: NULL_SPACE, when: (p) => !p.small && p.fitsDense },
  { start: 'known-point', system: INDEPENDENT, when: (p) => !p.dense },
  { start: 'phase-one', system: rescaled(NULL_SPACE), when: (p) => p.fitsDense },
  { start: 'phase-one', system: BY_CONSTRAINTS, when: (p) => p.fitsDense },
  { start: 'phase-one', system: rescaled(INDEPENDENT), when: (p) => !p.dense },
];

const FACES: Rule[] = [
  // On a large problem, phase one would take a step for nearly every constraint.
  { start: 'nearest-point', system: INDEPENDENT, when: (p) => !p.fitsDense },
  { start: 'known-point', system: NULL_SPACE, when: (p) => p.fitsDense },
  { start: 'known-point', system: INDEPENDENT, when: (p) => !p.dense },
  { start: 'phase-one', system: rescaled(NULL_SPACE), when: (p) => p.fitsDense },
  { start: 'phase-one', system: BY_CONSTRAINTS, when: (p) => p.fitsDense },
  { start: 'phase-one', system: rescaled(INDEPENDENT), when: (p) => !p.dense },
];

const withConjugateGradients = (system: System): System => ({ ...system, byConjugateGradients: true });

export const ATTEMPTS: Record<Method, readonly Rule[]> = {
  auto: AUTO,
  faces: FACES,
  'faces-cg': FACES.map((rule) => ({ ...rule, system: withConjugateGradients(rule.system) })),
};

/** The rules that apply, by method and by traits. Sifting the table each time would slow the tiniest solves. */
const SIFTED: Record<Method, Attempt[][]> = { auto: [], faces: [], 'faces-cg': [] };

export function attemptsFor(shape: Shape, method: Method, problem: Problem, hint?: Hint): readonly Attempt[] {
  const { definite, curved, dense, cheap, small, fitsDense } = shape;
  const hinted = hint !== undefined;
  const mostlyBounds = (definite || curved) && isMostlyBounds(problem);
  let key = 0;
  for (const trait of [definite, curved, dense, cheap, small, fitsDense, hinted, mostlyBounds])
    key = 2 * key + Number(trait);
  return (SIFTED[method][key] ??= ATTEMPTS[method].filter(({ when }) =>
    when({ ...shape, hinted, mostlyBounds }),
  ));
}

/**
 * A correction has the matrices of the attempt whose point it corrects, and goes on from its face. Cold starts
 * follow, unless the point already passes the final check and they would take long.
 */
export function attemptsForCorrection(system: System, shape: Shape, isNeeded: boolean): Attempt[] {
  const warm: Attempt = { start: system === DEFINITE ? 'dual' : 'hinted-face', system };
  if (!isNeeded && !shape.fitsDense) return [warm];
  const start = shape.small ? 'known-point' : 'interior';
  const cold = shape.small ? NULL_SPACE : SPARSE;
  return [warm, { start, system: cold }, { start, system: rescaled(cold) }];
}

/** A parametric path has too many steps for a dense face to be the first choice where a sparse one will do. */
export function systemsForPath({ definite, dense, fitsDense }: Shape, method: Method): System[] {
  const general = [...(dense ? [] : [SPARSE]), ...(fitsDense ? [NULL_SPACE] : [])];
  const systems = general.flatMap((system) => [system, rescaled(system)]);
  if (method === 'faces-cg') return systems.map(withConjugateGradients);
  return definite ? [DEFINITE, ...systems] : systems;
}

/** Runs each in an arena scope of its own, until `run` returns true. Returns whether it did. */
export function runAttempts<Each>(attempts: readonly Each[], run: (attempt: Each) => boolean): boolean {
  for (let i = 0; i < attempts.length; i++) {
    try {
      if (scoped(() => run(attempts[i]))) return true;
    } catch (error) {
      // A fallback that does not fit in memory is no reason to refuse the problem.
      if (!(error instanceof LostDefiniteness || (error instanceof LimitError && i > 0))) throw error;
    }
  }
  return false;
}

/** Dense algebra wins whatever the pattern while D and A together have no more entries than this… */
const SMALL_ENTRIES = 40_000;
/** …or, at any size, when this share of them is nonzero. */
const DENSE_SHARE = 0.1;
/** The most variables and rows together in a cheap problem, and in a small one. */
const MAX_CHEAP = 150;
const MAX_SMALL = 64;
/** The most in a small one with a dense D that rounding has made indefinite, on which an interior-point method can lose its way. */
const MAX_SMALL_ROUNDED = 1000;
/** A walk takes a few steps for each variable, so with this few any number of rows is small. */
const MAX_FEW_VARIABLES = 32;
const MAX_DENSE_VARIABLES = 2500;

export function isDense({ n, m, D, A }: Problem): boolean {
  const entries = n * (n + m);
  return entries <= SMALL_ENTRIES || countNonzeros(D) + countNonzeros(A) >= DENSE_SHARE * entries;
}

export function shapeOf(
  { n, m, D }: Problem,
  dense: boolean,
  curvature: Convexity['kind'] | 'definite',
): Shape {
  const definite = curvature === 'definite';
  return {
    definite,
    curved: dense && !definite && hasPositiveDiagonal(D),
    dense,
    cheap: n + m <= MAX_CHEAP,
    small:
      (dense && n <= MAX_FEW_VARIABLES) ||
      n + m <= (curvature === 'rounded' && dense ? MAX_SMALL_ROUNDED : MAX_SMALL),
    fitsDense: dense || n <= MAX_DENSE_VARIABLES,
  };
}

/** Whether bounds so outnumber the rows that Gauss–Seidel sweeps are likely to find the face. */
function isMostlyBounds({ n, m, low, high }: Problem): boolean {
  if (m > 2 + n / 16) return false;
  let needed = n / 2;
  for (let k = m; k < m + n && needed >= 0; k++) if (low[k] > -Infinity || high[k] < Infinity) needed--;
  return needed < 0;
}
