// What an MPS file has said, and the request that it amounts to.
import type { Warning } from '../../../schemas/shapes.js';
import { NO_LIMIT } from '../../input/limits.js';
import { FILE_WARNINGS } from '../../input/problem.js';
import { quote } from '../../input/wording.js';
import { MpsError } from './lines.js';

export interface Row {
  readonly name: string;
  readonly type: 'N' | 'E' | 'L' | 'G';
  readonly index: number;
  rhs?: number;
  range?: number;
  /** The last column with an entry here, which shows up a repeat. */
  lastColumn: number;
}

export interface Column {
  readonly name: string;
  readonly index: number;
  cost: number;
  lower?: number;
  upper: number;
  /** The line of its last bound. */
  line: number;
}

export class Entries {
  readonly rows: number[] = [];
  readonly cols: number[] = [];
  readonly values: number[] = [];

  add(i: number, j: number, value: number): void {
    this.rows.push(i);
    this.cols.push(j);
    this.values.push(value);
  }

  toMatrix(height: number, width: number) {
    const [rows, cols, values] = [this.rows, this.cols, this.values].map((list) => new Float64Array(list));
    return { shape: [height, width], rows, cols, values };
  }
}

/** The entries of one quadratic section, each with its line. */
export interface Quadratic {
  readonly bothTriangles: boolean;
  readonly entries: Entries;
  readonly lines: number[];
}

export class Model {
  readonly rows = new Map<string, Row>();
  readonly columns = new Map<string, Column>();
  readonly entries = new Entries();
  objective?: Row;
  objectiveName?: string;
  quadratic?: Quadratic;
  sense?: 'minimize' | 'maximize';
  private readonly warnings = new Map<string, Warning>();

  /** Only the first warning of each kind is kept. */
  warn(code: string, line: number, message: string): void {
    if (!this.warnings.has(code)) this.warnings.set(code, { code, message: `MPS line ${line}: ${message}` });
  }

  toRequest(): object {
    const columns = [...this.columns.values()];
    const rows = [...this.rows.values()];
    const equalities = rows.filter(isEquality);
    const inequalities = rows.filter((row) => row.type !== 'N' && !isEquality(row));
    const limits = inequalities.map(limitsOf);
    return {
      D: this.quadratic && {
        ...lowerTriangle(this, this.quadratic).toMatrix(columns.length, columns.length),
        symmetric: true,
      },
      c: columns.map(({ cost }) => cost),
      constant: 0 - (this.objective?.rhs ?? 0),
      sense: this.sense,
      A: this.matrixOf(inequalities),
      b: limits.map(([low]) => low),
      bUpper: limits.map(([, high]) => high),
      Aeq: this.matrixOf(equalities),
      beq: equalities.map(({ rhs }) => rhs ?? 0),
      lower: columns.map((column) => this.lowerBound(column)),
      upper: columns.map(({ upper }) => upper),
      names: { variables: namesOf(columns), rows: namesOf(inequalities), equalities: namesOf(equalities) },
      [FILE_WARNINGS]: [...this.warnings.values()],
    };
  }

  private matrixOf(chosen: Row[]) {
    const place = new Int32Array(this.rows.size).fill(-1);
    chosen.forEach(({ index }, i) => (place[index] = i));
    const { rows, cols, values } = this.entries;
    const part = new Entries();
    for (let p = 0; p < rows.length; p++)
      if (place[rows[p]] >= 0) part.add(place[rows[p]], cols[p], values[p]);
    return part.toMatrix(chosen.length, this.columns.size);
  }

  private lowerBound({ name, lower, upper, line }: Column): number {
    if (lower === undefined && upper < 0) {
      const message = `${quote(name)} has a negative upper bound and no lower one, so it is unbounded below.`;
      this.warn('mps_negative_upper', line, message);
      return -Infinity;
    }
    if (lower === undefined || lower <= upper || lower >= NO_LIMIT || upper <= -NO_LIMIT) return lower ?? 0;
    throw new MpsError(
      line,
      `The lower bound of ${quote(name)}, ${lower}, is above its upper bound, ${upper}.`,
      'crossed_limits',
    );
  }
}

const namesOf = (items: { name: string }[]): string[] => items.map(({ name }) => name);

const isEquality = ({ type, range }: Row): boolean => type === 'E' && !range;

function limitsOf({ type, rhs = 0, range }: Row): [number, number] {
  const width = range === undefined || Math.abs(rhs) >= NO_LIMIT ? Infinity : Math.abs(range);
  const opensUp = type === 'G' || (type === 'E' && range! > 0);
  if (width >= NO_LIMIT) return opensUp ? [rhs, Infinity] : [-Infinity, rhs];
  return opensUp ? [rhs, rhs + width] : [rhs - width, rhs];
}

/** Visits each off-diagonal entry with the sum of those at its place and, if there are any, at its mirror image. */
function eachMirrored(
  { rows, cols, values }: Entries,
  n: number,
  visit: (p: number, own: number, mirrored?: number) => void,
): void {
  const sums = new Map<number, number>();
  for (let p = 0; p < rows.length; p++) {
    const key = rows[p] * n + cols[p];
    if (rows[p] !== cols[p]) sums.set(key, (sums.get(key) ?? 0) + values[p]);
  }
  for (let p = 0; p < rows.length; p++) {
    if (rows[p] !== cols[p]) visit(p, sums.get(rows[p] * n + cols[p])!, sums.get(cols[p] * n + rows[p]));
  }
}

/** Says so where the entries do not fit the section that they are in. */
function checkTriangles(model: Model, { bothTriangles, entries, lines }: Quadratic): void {
  const { rows, cols } = entries;
  if (!bothTriangles && (rows.every((i, p) => i <= cols[p]) || rows.every((i, p) => i >= cols[p]))) return;
  eachMirrored(entries, model.columns.size, (p, own, mirrored) => {
    if (!bothTriangles) {
      const message =
        'This section holds one triangle, so this entry and its mirror image were added. For a whole matrix, use QMATRIX.';
      if (mirrored !== undefined) model.warn('mps_both_triangles', lines[p], message);
    } else if (mirrored === undefined) {
      if (own === 0) return;
      throw new MpsError(
        lines[p],
        'QMATRIX holds a whole symmetric matrix, but this entry has no mirror image. For one triangle, use QUADOBJ.',
      );
    } else if (mirrored !== own) {
      model.warn(
        'symmetrised',
        lines[p],
        'This entry differs from its mirror image, so their mean was used.',
      );
    }
  });
}

function lowerTriangle(model: Model, quadratic: Quadratic): Entries {
  checkTriangles(model, quadratic);
  const { rows, cols, values } = quadratic.entries;
  const triangle = new Entries();
  for (let p = 0; p < rows.length; p++) {
    const share = quadratic.bothTriangles && rows[p] !== cols[p] ? 0.5 : 1;
    triangle.add(Math.max(rows[p], cols[p]), Math.min(rows[p], cols[p]), share * values[p]);
  }
  return triangle;
}
