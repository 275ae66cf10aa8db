// Checks a /solve-path answer against the request's own numbers. It shares no code with src/.
import assert from 'node:assert/strict';
import { emptySet, maxAbs, objectiveAt, readModel, SIDES } from './model.js';
import { times } from './random.js';
import { verify } from './verify.js';

/** Limits this close have met, and differ only by rounding. */
const MET = 1e-12;

/** The /solve request at t. Its vectors, and their directions, must be arrays. */
export function requestAt({ direction, ...problem }, t) {
  delete problem.range;
  for (const [key, rates] of Object.entries(direction)) {
    problem[key] = problem[key].map((value, k) => (value === null ? null : value + t * rates[k]));
  }
  return problem;
}

const PAIRS = [
  ['b', 'bUpper', 'rows'],
  ['lower', 'upper', 'bounds'],
];

export const isCrossed = (problem) =>
  PAIRS.some(([low, high]) =>
    problem[high]?.some?.((top, k) => (problem[low][k] ?? -Infinity) > (top ?? Infinity)),
  );

/** Limits that meet are one constraint, listed on its lower side: make them so, whatever the rounding. */
function uniteLimits(problem, set) {
  const activeSet = { ...set };
  for (const [low, high, kind] of PAIRS) {
    const [lowKey, highKey] = SIDES[kind];
    if (!Array.isArray(problem[high])) continue;
    problem[high] = problem[high].map((top, k) => {
      const bottom = problem[low][k];
      if (top === null || bottom === null || Math.abs(top - bottom) > MET * Math.abs(top) + 1e-14) return top;
      activeSet[lowKey] = [...new Set([...activeSet[lowKey], k])].sort((p, q) => p - q);
      activeSet[highKey] = activeSet[highKey].filter((index) => index !== k);
      return bottom;
    });
  }
  return activeSet;
}

function verifyPoint(problem, point) {
  verify(problem, { status: 'optimal', ...point, activeSet: uniteLimits(problem, point.activeSet) });
}

/** The point that lies `share` of the way from one breakpoint to the next. */
export function between(request, from, to, share) {
  const mix = (p, q) => p + share * (q - p);
  const mixAll = (ps, qs) => ps.map((p, k) => mix(p, qs[k]));
  const [t, x] = [mix(from.t, to.t), mixAll(from.x, to.x)];
  const multipliers = {};
  for (const key of Object.keys(SIDES)) multipliers[key] = mixAll(from.multipliers[key], to.multipliers[key]);
  return {
    t,
    x,
    objective: objectiveAt(readModel(requestAt(request, t)), x),
    multipliers,
    activeSet: tightAt(request, t, x),
  };
}

function tightAt(request, t, x) {
  const set = emptySet();
  for (const { kind, index, cols, values, low, high } of readModel(requestAt(request, t)).constraints) {
    const terms = cols.map((j, k) => values[k] * x[j]);
    const value = terms.reduce((sum, term) => sum + term, 0);
    const reach = 1e-9 * terms.reduce((sum, term) => sum + Math.abs(term), 1);
    if (Math.abs(value - low) <= reach) set[SIDES[kind][0]].push(index);
    if (Math.abs(value - high) <= reach && high !== low) set[SIDES[kind][1]].push(index);
  }
  return set;
}

const pairOf = ({ x, multipliers }) => [x, ...Object.values(multipliers)].flat();

function verifyGap(request, gap, t, solve) {
  const problem = requestAt(request, t);
  if (gap.crossed || isCrossed(problem)) {
    assert.ok(gap.status === 'infeasible' && isCrossed(problem), `limits do not cross at ${t} as claimed`);
    return;
  }
  const fresh = solve(problem);
  assert.equal(fresh.status, gap.status, `at t = ${t} a fresh solve is ${fresh.status}, not ${gap.status}`);
  const certificate = { ...gap.certificate };
  if (certificate.conflict) certificate.conflict = uniteLimits(problem, certificate.conflict);
  verify(problem, { status: gap.status, certificate, x: fresh.x });
}

/** Throws unless every breakpoint, and a random point of every segment and gap, is as claimed. */
export function verifyPieces(request, { breakpoints, gaps }, random, solve) {
  for (const point of breakpoints) verifyPoint(requestAt(request, point.t), point);
  for (const [from, to] of times(breakpoints.length, (k) => breakpoints.slice(k, k + 2)).slice(0, -1)) {
    assert.ok(from.t <= to.t, 'the breakpoints are out of order');
    if (from.t === to.t) {
      assert.ok(maxAbs(pairOf(from).map((value, k) => value - pairOf(to)[k])) > 1e-11, 'a jump goes nowhere');
      continue;
    }
    const point = between(request, from, to, random.uniform(0.05, 0.95));
    verifyPoint(requestAt(request, point.t), point);
    const { status, objective } = solve(requestAt(request, point.t));
    assert.equal(status, 'optimal', `at t = ${point.t} a fresh solve is ${status}`);
    const error = Math.abs(objective - point.objective);
    assert.ok(error <= 1e-7 * Math.max(1, Math.abs(objective)), `the objective is off by ${error}`);
  }
  for (const gap of gaps)
    verifyGap(request, gap, gap.from + random.uniform(0.05, 0.95) * (gap.to - gap.from), solve);
}

/** As `verifyPieces`, and the pieces must cover the range, with the status that says so. */
export function verifyPath(request, answer, random, solve) {
  const { status, breakpoints, gaps } = answer;
  const isUnbounded = gaps.some((gap) => gap.status === 'unbounded');
  const expected = breakpoints.length > 0 ? 'optimal' : isUnbounded ? 'unbounded' : 'infeasible';
  assert.equal(status, expected, `the status is ${status}, not ${expected}`);
  const pieces = [...gaps];
  if (breakpoints.length > 0) pieces.push({ from: breakpoints[0].t, to: breakpoints.at(-1).t });
  pieces.sort((p, q) => p.from - q.from || p.to - q.to);
  const ends = [request.range[0], ...pieces.flatMap(({ from, to }) => [from, to]), request.range[1]];
  for (let k = 0; k < ends.length; k += 2) assert.ok(ends[k] === ends[k + 1], `nothing covers ${ends[k]}`);
  verifyPieces(request, answer, random, solve);
}
