// Both nondegeneracy conditions by brute force, on the decimals that a request's numbers print as. It shares
// no code with src/: determinants come from cofactors, and every choice of tight constraints is tried.
import { denseRow, readModel } from './model.js';
import { times } from './random.js';

/** The numbers times one power of ten that makes them all whole. Infinities become undefined. */
function toIntegers(numbers) {
  const parts = numbers.map((number) => /^(-?\d+)\.?(\d*)e?(.*)$/.exec(String(number)));
  const exponents = parts.map((part) => (part ? Number(part[3]) - part[2].length : 0));
  const least = Math.min(...exponents);
  return parts.map((part, k) =>
    part ? BigInt(part[1] + part[2]) * 10n ** BigInt(exponents[k] - least) : undefined,
  );
}

function determinant([first, ...rest]) {
  if (!first) return 1n;
  const cofactor = (j) => (j % 2 ? -1n : 1n) * determinant(rest.map((row) => row.toSpliced(j, 1)));
  return first.reduce((sum, entry, j) => (entry === 0n ? sum : sum + entry * cofactor(j)), 0n);
}

function* subsets(items, size) {
  if (size === 0) yield [];
  else {
    for (const [k, item] of items.entries()) {
      for (const rest of subsets(items.slice(k + 1), size - 1)) yield [item, ...rest];
    }
  }
}

const minor = (constraints, columns) => constraints.map(({ row }) => columns.map((j) => row[j]));

/** As many independent columns as there are. Each minimal face has one point that is zero in the others. */
function spanningColumns(constraints, n) {
  for (let rank = n; ; rank--) {
    for (const columns of subsets(
      times(n, (j) => j),
      rank,
    )) {
      for (const chosen of subsets(constraints, rank))
        if (determinant(minor(chosen, columns))) return columns;
    }
  }
}

function* choicesOfLimits([first, ...rest]) {
  if (!first) return yield [];
  for (const limit of new Set([first.low, first.high])) {
    if (limit !== undefined) for (const others of choicesOfLimits(rest)) yield [limit, ...others];
  }
}

/** `{independent, feasible, vertices}`. The count of minimal faces is right only if `independent`. */
export function bruteForceIndependence(request) {
  const { n, constraints: given } = readModel(request);
  const constraints = given
    .filter(({ low, high }) => low > -Infinity || high < Infinity)
    .map((constraint) => {
      const [low, high, ...row] = toIntegers([constraint.low, constraint.high, ...denseRow(constraint, n)]);
      return { low, high, row };
    });
  const columns = spanningColumns(constraints, n);
  let vertices = 0;
  for (const chosen of subsets(constraints, columns.length)) {
    const square = minor(chosen, columns);
    const divisor = determinant(square);
    if (divisor === 0n) continue;
    for (const limits of choicesOfLimits(chosen)) {
      // Cramer's rule, with the point multiplied by the positive divisor².
      const x = columns.map((_, j) => divisor * determinant(square.map((row, i) => row.with(j, limits[i]))));
      const slacks = constraints.map(({ row, low, high }) => {
        const value = columns.reduce((sum, j, place) => sum + row[j] * x[place], 0n);
        return [
          low === undefined ? 1n : value - low * divisor ** 2n,
          high === undefined ? 1n : high * divisor ** 2n - value,
        ];
      });
      if (slacks.flat().some((slack) => slack < 0n)) continue;
      vertices++;
      const tight = slacks.filter((pair) => pair.includes(0n)).length;
      if (tight > columns.length) return { independent: false, feasible: true, vertices };
    }
  }
  return { independent: true, feasible: vertices > 0, vertices };
}

/** Sylvester's test on the symmetric part of a dense matrix. */
export function bruteForceDefinite(D) {
  const n = D.length;
  const entries = toIntegers(D.flat());
  const leading = (size) => times(size, (i) => times(size, (j) => entries[i * n + j] + entries[j * n + i]));
  return times(n, (k) => determinant(leading(k + 1))).every((value) => value > 0n);
}
