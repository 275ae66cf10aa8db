// What an MPS file has said, and the request that it amounts to.
import type { Warning } from '../../../schemas/shapes.js';
import { MAX_ROWS, MAX_VARIABLES, NO_LIMIT } from '../../input/limits.js';
import { FILE_WARNINGS } from '../../input/problem.js';
import { quote } from '../../input/wording.js';
import { f64, i32 } from '../../linalg/arena.js';
import { Entries, NameTable, NumberList } from '../tables.js';
import { MpsError } from './lines.js';
import type { Quadratic } from './quadratic.js';

export const ROW_TYPES = ['N', 'E', 'L', 'G'] as const;
type RowType = (typeof ROW_TYPES)[number];

/** Stands for a number that the file has not given. */
const UNSET = NaN;
export const isSet = (value: number): boolean => !Number.isNaN(value);

class Rows extends NameTable {
  readonly rhs = new NumberList();
  readonly range = new NumberList();
  /** The last column with an entry in each row, which shows up a repeat. */
  readonly lastColumn = new NumberList();
  private readonly types = new NumberList();

  declare(name: string, type: RowType): number {
    this.types.push(ROW_TYPES.indexOf(type));
    this.rhs.push(UNSET);
    this.range.push(UNSET);
    this.lastColumn.push(-1);
    return this.add(name);
  }

  typeOf(row: number): RowType {
    return ROW_TYPES[this.types.get(row)];
  }

  isEquality(row: number): boolean {
    return this.typeOf(row) === 'E' && !this.range.get(row);
  }

  rhsOf(row: number): number {
    return isSet(this.rhs.get(row)) ? this.rhs.get(row) : 0;
  }

  limitsOf(row: number): [number, number] {
    const [type, rhs, range] = [this.typeOf(row), this.rhsOf(row), this.range.get(row)];
    const width = !isSet(range) || Math.abs(rhs) >= NO_LIMIT ? Infinity : Math.abs(range);
    const opensUp = type === 'G' || (type === 'E' && range > 0);
    if (width >= NO_LIMIT) return opensUp ? [rhs, Infinity] : [-Infinity, rhs];
    return opensUp ? [rhs, rhs + width] : [rhs - width, rhs];
  }

  /** The rows that pass a test, in the arena. */
  where(passes: (row: number) => boolean): Int32Array {
    const chosen = i32(this.size);
    let count = 0;
    for (let row = 0; row < this.size; row++) if (passes(row)) chosen[count++] = row;
    return chosen.subarray(0, count);
  }
}

class Columns extends NameTable {
  readonly cost = new NumberList();
  readonly lower = new NumberList();
  readonly upper = new NumberList();
  /** The line of each column's last bound. */
  readonly line = new NumberList();

  declare(name: string): number {
    this.cost.push(0);
    this.lower.push(UNSET);
    this.upper.push(Infinity);
    this.line.push(0);
    return this.add(name);
  }
}

function vectorOf(length: number, entry: (k: number) => number): Float64Array {
  const vector = f64(length);
  for (let k = 0; k < length; k++) vector[k] = entry(k);
  return vector;
}

export class Model {
  readonly rows = new Rows(MAX_ROWS, 'rows');
  readonly columns = new Columns(MAX_VARIABLES, 'variables');
  readonly entries = new Entries();
  /** The objective's row. */
  objective?: number;
  /** As OBJNAME gives it. */
  objectiveName?: string;
  quadratic?: Quadratic;
  sense?: 'minimize' | 'maximize';
  private readonly warnings = new Map<string, Warning>();

  /** Only the first warning of each kind is kept. */
  readonly warn = (code: string, line: number, message: string): void => {
    if (!this.warnings.has(code)) this.warnings.set(code, { code, message: `MPS line ${line}: ${message}` });
  };

  isObjective(name: string): boolean {
    return this.objective !== undefined && this.rows.indexOf(name) === this.objective;
  }

  /** Its numbers are in the arena. */
  toRequest(): object {
    const { rows, columns, entries, objective } = this;
    const equalities = rows.where((row) => rows.isEquality(row));
    const inequalities = rows.where((row) => rows.typeOf(row) !== 'N' && !rows.isEquality(row));
    return {
      D: this.quadratic?.toMatrix(columns.size, this.warn),
      c: columns.cost.toVector(),
      constant: objective === undefined ? 0 : 0 - rows.rhsOf(objective),
      sense: this.sense,
      A: entries.ofRows(inequalities, rows.size, columns.size),
      b: vectorOf(inequalities.length, (i) => rows.limitsOf(inequalities[i])[0]),
      bUpper: vectorOf(inequalities.length, (i) => rows.limitsOf(inequalities[i])[1]),
      Aeq: entries.ofRows(equalities, rows.size, columns.size),
      beq: vectorOf(equalities.length, (i) => rows.rhsOf(equalities[i])),
      lower: vectorOf(columns.size, (j) => this.lowerBound(j)),
      upper: columns.upper.toVector(),
      names: { variables: columns.list(), rows: rows.list(inequalities), equalities: rows.list(equalities) },
      [FILE_WARNINGS]: [...this.warnings.values()],
    };
  }

  private lowerBound(j: number): number {
    const { columns } = this;
    const [lower, upper, line] = [columns.lower.get(j), columns.upper.get(j), columns.line.get(j)];
    if (!isSet(lower) && upper >= 0) return 0;
    if (lower <= upper || lower >= NO_LIMIT || (isSet(lower) && upper <= -NO_LIMIT)) return lower;
    const name = quote(columns.nameOf(j));
    if (isSet(lower)) {
      const reason = `The lower bound of ${name}, ${lower}, is above its upper bound, ${upper}.`;
      throw new MpsError(line, reason, 'crossed_limits');
    }
    const message = `${name} has a negative upper bound and no lower one, so it is unbounded below.`;
    this.warn('mps_negative_upper', line, message);
    return -Infinity;
  }
}
