import type { F64 } from '../linalg/arena.js';
import { farthestLimit } from '../linalg/box.js';
import type { Problem } from './problem.js';

export const MAX_LIMIT_NOISE = 1e-13;

/** The distance from the origin of the farthest limit. `norms` are the lengths of A's rows. */
export const limitExtent = (problem: Problem, norms: F64): number => farthestLimit(problem, norms, problem.m);

/**
 * The distance by which a limit may be off through rounding in the caller's own arithmetic. A limit such as
 * −7e-18 among others near 1 was meant as 0, and must not make the problem infeasible.
 */
export const limitNoise = (extent: number): number => MAX_LIMIT_NOISE * (Math.min(1, extent) || 1);
