// The stated limits and thresholds of a request. docs/formats.md lists them.
import { LimitError } from '../errors.js';

export { NO_LIMIT } from '../../schemas/bulk.js';

export const MAX_VARIABLES = 2_000_000;
/** For each of A, Aeq, squares and absolutes. */
export const MAX_ROWS = 4_000_000;
/** For each of squares and absolutes. */
export const MAX_TERMS = 1000;
export const MAX_CASES = 10_000;
/** Variables and rows, summed over a batch's cases: a small request must not be able to ask for a vast answer. */
export const MAX_BATCH_SIZE = 10_000_000;
/** The deepest request, a batch with a list of terms, nests seven levels. */
export const MAX_NESTING = 32;
/** Arrays and objects in a JSON body, rows of numbers aside. Each costs far more memory than its two bytes. */
export const MAX_CONTAINERS = 2_000_000;
/** Entries of arrays other than vectors and matrices of finite numbers, which go to the arena instead. */
export const MAX_ENTRIES = 10_000_000;
/** No object in a request has a fifth as many. */
export const MAX_KEYS = 100;

/** Asymmetry in D, relative to its largest entry, that rounding can explain. */
export const ROUNDED_ASYMMETRY = 1e-8;

/** `what` is plural, such as "variables". */
export function demandAtMost(count: number, limit: number, what: string, path?: string): void {
  if (count <= limit) return;
  throw new LimitError(
    'size_limit',
    `The request has ${count} ${what}, and the limit is ${limit}. Send a smaller one.`,
    path,
  );
}
