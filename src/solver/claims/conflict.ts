// From any proof of infeasibility to an irreducible one.
//
// If the rows of a conflict have just one dependency, they are independent once any of them is dropped, and so
// can then be held at any limits, on either side. If they have more, the weights can move along another until
// one reaches zero, without weakening the proof (Carathéodory).
import { type Deadline, LimitReached } from '../../deadline.js';
import { LimitError } from '../../errors.js';
import { f64, type F64, scoped } from '../../linalg/arena.js';
import { Dependencies } from '../../linalg/dependencies.js';
import { eachInRow } from '../../linalg/matrix.js';
import { PreciseSums } from '../../linalg/sums.js';
import { addScaled, copyScaled, copyOf, dot, normInf } from '../../linalg/vector.js';
import { addWeightedRows } from '../../model/precise.js';
import { limitAt, type Problem } from '../../model/problem.js';
import { provesInfeasible } from '../certify/certificates.js';
import { CONFLICT_NOISE, MAX_REFINEMENTS } from '../tolerances.js';

/** Moves made between eliminations. They cost the square of their number, and this many numbers at most. */
const MAX_MOVES = 96;
const MAX_NUMBERS = 4_000_000;

/**
 * Takes constraints out of the weights u, and refines them. They are replaced only by ones that pass the final
 * check. False if time, memory or accuracy ran out before those were shown to be irreducible.
 */
export function reduceConflict(problem: Problem, u: F64, deadline: Deadline): boolean {
  try {
    return scoped(() => {
      const trial = copyOf(u);
      for (;;) {
        const progress = scoped(() => reduceOnce(problem, trial, deadline));
        if (progress === 'stuck') return false;
        copyScaled(trial, 1 / normInf(trial), trial);
        const isProof = provesInfeasible(problem, trial);
        if (isProof) copyScaled(u, 1, trial);
        if (progress === 'irreducible') return isProof;
      }
    });
  } catch (error) {
    if (error instanceof LimitReached || error instanceof LimitError) return false;
    throw error;
  }
}

/** Works on the rows already weighted by u, so each `share` is of a weight, and the proof has them all at 1. */
function reduceOnce(problem: Problem, u: F64, deadline: Deadline): 'irreducible' | 'smaller' | 'stuck' {
  const { m, A } = problem;
  const members = [...u.keys()].filter((k) => u[k] !== 0);
  const rows = new Dependencies(deadline);
  for (const k of members) {
    rows.addRow((enter) => (k < m ? eachInRow(A, k, (j, a) => enter(j, u[k] * a)) : enter(k - m, u[k])));
  }
  const free = rows.eliminate();
  if (free.length === 0) return 'stuck';

  const shares = f64(members.length).fill(1);
  // The one dependency, found afresh, has none of the rounding that the moves have gathered.
  if (free.length === 1) rows.complete(shares);
  else {
    const gains = f64(members.length);
    members.forEach((k, i) => (gains[i] = u[k] * limitAt(problem, k, Math.sign(u[k]))));
    move(shares, dependenciesOf(rows, free, members.length), gains, deadline);
    if (!shares.includes(0)) return 'stuck';
  }
  const before = members.map((k) => u[k]);
  members.forEach((k, i) => (u[k] *= shares[i]));
  if (free.length > 1) return 'smaller';
  for (let round = 0; round < MAX_REFINEMENTS && !provesInfeasible(problem, u); round++) {
    const change = rows.correctionFor(addWeightedRows(new PreciseSums(problem.n), 1, problem, u).round());
    members.forEach((k, i) => u[k] !== 0 && (u[k] += before[i] * change[i]));
  }
  return 'irreducible';
}

/**
 * Dependencies that are independent of each other and of the proof. Each takes in a group of the free rows, so
 * that one move can be rid of the whole group.
 */
function dependenciesOf(rows: Dependencies, free: number[], size: number): F64[] {
  const count = Math.min(free.length - 1, MAX_MOVES, Math.ceil(MAX_NUMBERS / size));
  const boundary = (group: number): number => Math.floor((group * free.length) / (count + 1));
  return Array.from({ length: count }, (_, group) => {
    const direction = f64(size);
    for (const i of free.slice(boundary(group), boundary(group + 1))) direction[i] = 1;
    rows.complete(direction);
    return direction;
  });
}

/**
 * Spends each direction on bringing a share to zero. `gains` are the terms in the sum of the limits: that sum
 * never falls, while a bound on the size of its terms is held level, so the proof stays clear of rounding.
 */
function move(shares: F64, directions: F64[], gains: F64, deadline: Deadline): void {
  const sizes = f64(gains.length);
  const mean = gains.reduce((sum, gain) => sum + Math.abs(gain), 0) / gains.length;
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(gains[i]) + mean;
  for (const direction of directions)
    addScaled(direction, -dot(sizes, direction) / dot(sizes, shares), shares);
  while (directions.length > 0) {
    deadline.check();
    const [step] = directions;
    if (dot(gains, step) < 0) copyScaled(step, -1, step);
    const spent = moveToZero(shares, step);
    if (spent.length === 0) directions.shift();
    for (const i of spent) holdAtZero(directions, i);
  }
}

/** Returns the shares that have just reached zero. */
function moveToZero(shares: F64, step: F64): number[] {
  let length = Infinity;
  for (let i = 0; i < step.length; i++) if (step[i] < 0) length = Math.min(length, shares[i] / -step[i]);
  const spent: number[] = [];
  for (let i = 0; i < step.length && length < Infinity; i++) {
    if (shares[i] === 0) continue;
    const before = shares[i];
    shares[i] += length * step[i];
    if (shares[i] > CONFLICT_NOISE * before) continue;
    shares[i] = 0;
    spent.push(i);
  }
  return spent;
}

/** Gives up the direction that moves share i most, to take that move out of the others. */
function holdAtZero(directions: F64[], i: number): void {
  const moving = directions.filter((direction) => direction[i] !== 0);
  if (moving.length === 0) return;
  const pivot = moving.reduce((a, b) => (Math.abs(b[i]) > Math.abs(a[i]) ? b : a));
  directions.splice(directions.indexOf(pivot), 1);
  for (const direction of moving) {
    if (direction === pivot) continue;
    addScaled(direction, -direction[i] / pivot[i], pivot);
    direction[i] = 0;
  }
}
