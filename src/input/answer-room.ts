// An answer is made of plain arrays, on the heap. Its room is set aside before the solver takes the rest.
import { SLOT_BYTES } from '../heap.js';
import { charge } from '../linalg/arena.js';
import { type Costs, countRows } from '../model/costs.js';

/** What an answer and its task take at any size: objects, array headers, diagnostics and a warning or two. */
const FIXED_BYTES = 2048;
/** An index in a list that was pushed to, which may have half as much room again. */
const INDEX_BYTES = 1.5 * SLOT_BYTES;

/** For x, a multiplier for each constraint, and an active set that may hold them all. */
export function reserveAnswer(n: number, m: number): void {
  charge(FIXED_BYTES + SLOT_BYTES * n + (SLOT_BYTES + INDEX_BYTES) * (m + n));
}

/** For a multiplier for each row of a term, a list of kinks that may hold them all, and the violations. */
export function reserveTermRows({ squares, absolutes, soft }: Costs): void {
  const numbers = countRows(squares) + countRows(absolutes) + (soft?.isSoft.length ?? 0);
  charge(SLOT_BYTES * numbers + INDEX_BYTES * countRows(absolutes));
}
