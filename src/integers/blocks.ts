// Parts of a problem that share no variable, such as periods with nothing carried between them. Searched together
// their trees would multiply; searched apart they add.
import { type F64, i32, type I32, i8 } from '../linalg/arena.js';
import { eachInRow, type Matrix, type SparseMatrix, sparseMatrix, toSparse } from '../linalg/matrix.js';
import { fromList } from '../linalg/vector.js';
import type { Soft, Term } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import { type Space, spaceOf } from './space.js';

export interface Block {
  readonly space: Space;
  /** Where its variables stand in the whole problem. */
  readonly variables: number[];
}

/** For each variable, the first of those to which D or a row links it, however indirectly. */
function componentsOf(D: Matrix, others: Matrix[]): I32 {
  const parents = i32(D.rows);
  for (let j = 0; j < D.rows; j++) parents[j] = j;
  const rootOf = (j: number): number => {
    while (parents[j] !== j) j = parents[j] = parents[parents[j]];
    return j;
  };
  let [count, last] = [D.rows, -1];
  const link = (j: number): void => {
    const a = rootOf(last < 0 ? j : last);
    const b = rootOf((last = j));
    parents[Math.max(a, b)] = Math.min(a, b);
    if (a !== b) count--;
  };
  for (const M of [...others, D]) {
    for (let i = 0; i < M.rows && count > 1; i++) {
      last = M === D ? i : -1;
      eachInRow(M, i, link);
    }
  }
  for (let j = 0; j < D.rows; j++) parents[j] = rootOf(j);
  return parents;
}

/** Shares out the data, given the block that each variable is in. */
class Partition {
  readonly variables: number[][] = [];
  private readonly places: I32;

  constructor(private readonly owners: I32) {
    this.places = i32(owners.length);
    owners.forEach((owner, j) => (this.places[j] = (this.variables[owner] ??= []).push(j) - 1));
  }

  /** The problem of each block, and which of the rows it has. */
  problemsOf(whole: Problem): [Problem[], number[][]] {
    const [D, A] = [toSparse(whole.D), toSparse(whole.A)];
    const rowsOf = this.rowsOf(A);
    const problems = this.variables.map((variables, b) => {
      const [n, rows] = [variables.length, rowsOf[b]];
      const constraints = [...rows, ...variables.map((j) => whole.m + j)];
      return {
        n,
        m: rows.length,
        inequalities: rows.filter((i) => i < whole.inequalities).length,
        sense: whole.sense,
        D: this.submatrix(D, variables, n),
        c: pick(whole.c, variables),
        constant: 0,
        A: this.submatrix(A, rows, n),
        low: pick(whole.low, constraints),
        high: pick(whole.high, constraints),
      };
    });
    return [problems, rowsOf];
  }

  /** The terms of each block. */
  termsOf(terms: readonly Term[]): Term[][] {
    const parts = this.variables.map((): Term[] => []);
    for (const { M: given, y, weights } of terms) {
      const M = toSparse(given);
      this.rowsOf(M).forEach((rows, b) => {
        if (rows.length === 0) return;
        parts[b].push({
          M: this.submatrix(M, rows, this.variables[b].length),
          y: pick(y, rows),
          weights: pick(weights, rows),
        });
      });
    }
    return parts;
  }

  /** The rows of M in each block. An empty one goes in the first. */
  private rowsOf(M: SparseMatrix): number[][] {
    const rows = this.variables.map((): number[] => []);
    for (let i = 0; i < M.rows; i++)
      rows[M.starts[i] < M.starts[i + 1] ? this.owners[M.indices[M.starts[i]]] : 0].push(i);
    return rows;
  }

  private submatrix({ starts, indices, values }: SparseMatrix, rows: number[], cols: number): SparseMatrix {
    const entries = rows.reduce((sum, i) => sum + starts[i + 1] - starts[i], 0);
    const part = sparseMatrix(rows.length, cols, entries);
    for (let r = 0, q = 0; r < rows.length; part.starts[++r] = q) {
      for (let p = starts[rows[r]]; p < starts[rows[r] + 1]; p++, q++) {
        part.indices[q] = this.places[indices[p]];
        part.values[q] = values[p];
      }
    }
    return part;
  }
}

function pick(from: F64, indices: number[]): F64 {
  return fromList(indices.map((k) => from[k]));
}

function softIn({ isSoft, linear, quadratic }: Soft, rows: number[]): Soft {
  const flags = i8(rows.length);
  flags.set(rows.map((i) => isSoft[i]));
  return { isSoft: flags, linear: pick(linear, rows), quadratic: pick(quadratic, rows) };
}

function integersIn({ isInteger }: Space, variables: number[]): I32 {
  const places = variables.flatMap((j, place) => (isInteger[j] ? [place] : []));
  const integers = i32(places.length);
  integers.set(places);
  return integers;
}

/** Which block each variable is in, if there is more than one. At most `most` have integers. */
function ownersOf({ model, integers }: Space, most: number): I32 | undefined {
  const { problem, squares, absolutes } = model;
  const components = componentsOf(problem.D, [problem.A, ...[...squares, ...absolutes].map(({ M }) => M)]);
  const blockOf = i32(problem.n).fill(-1);
  let count = 0;
  for (const j of integers) if (blockOf[components[j]] < 0) blockOf[components[j]] = count++ % most;
  // Those with no integer need no search, so they share one block.
  components.forEach(
    (first, j) => (components[j] = blockOf[first] < 0 ? Math.min(count, most) : blockOf[first]),
  );
  return components.some((owner) => owner > 0) ? components : undefined;
}

/** Blocks whose objectives, with the constant, add up to the whole. Nothing if the problem is all one. */
export function blocksOf(whole: Space, most: number): Block[] | undefined {
  const owners = whole.maxNonzeros === Infinity ? ownersOf(whole, most) : undefined;
  if (!owners) return undefined;
  const partition = new Partition(owners);
  const { problem, soft } = whole.model;
  const { options, costs, hint } = whole.spec;
  const [problems, rows] = partition.problemsOf(problem);
  const [squares, absolutes] = [
    partition.termsOf(whole.model.squares),
    partition.termsOf(whole.model.absolutes),
  ];
  return partition.variables.map((variables, b) => {
    const spec = {
      problem: problems[b],
      costs: costs && { squares: squares[b], absolutes: absolutes[b], soft: soft && softIn(soft, rows[b]) },
      hint: hint?.x && { x: pick(hint.x, variables) },
      options,
      warnings: [],
    };
    return {
      space: spaceOf(spec, { integers: integersIn(whole, variables), maxNonzeros: Infinity }),
      variables,
    };
  });
}
