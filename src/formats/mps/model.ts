// What an MPS file has said, and the request that it amounts to.
import { MAX_ROWS, NO_LIMIT } from '../../input/limits.js';
import { FILE_WARNINGS } from '../../input/problem.js';
import { quote } from '../../input/wording.js';
import {
  Columns,
  FileWarnings,
  integersField,
  isSet,
  type ModelFile,
  type Sense,
  UNSET,
} from '../model-file.js';
import { Entries, indicesWhere, NameTable, NumberList, vectorOf } from '../tables.js';
import { MpsError } from './lines.js';
import type { Quadratic } from './quadratic.js';

export const ROW_TYPES = ['N', 'E', 'L', 'G'] as const;
type RowType = (typeof ROW_TYPES)[number];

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
}

export class Model {
  readonly rows = new Rows(MAX_ROWS, 'rows');
  readonly columns = new Columns();
  readonly entries = new Entries();
  /** The objective's row. */
  objective?: number;
  /** As OBJNAME gives it. */
  objectiveName?: string;
  quadratic?: Quadratic;
  sense?: Sense;
  constant = 0;
  /** The line of the objective's right-hand side. */
  constantLine = 0;
  readonly warnings = new FileWarnings('MPS');
  readonly warn = this.warnings.add;

  isObjective(name: string): boolean {
    return this.objective !== undefined && this.rows.indexOf(name) === this.objective;
  }

  toFile(): ModelFile {
    const { rows, columns, entries } = this;
    const equalities = indicesWhere(rows.size, (row) => rows.isEquality(row));
    const inequalities = indicesWhere(rows.size, (row) => rows.typeOf(row) !== 'N' && !rows.isEquality(row));
    const integers = indicesWhere(columns.size, (j) => columns.isInteger(j));
    // A column between markers that BOUNDS never mentions is binary.
    for (const j of integers) if (columns.line.get(j) === 0) columns.upper.set(j, 1);
    const request = {
      D: this.quadratic?.toMatrix(columns.size, this.warn),
      c: columns.cost.toVector(),
      constant: this.constant,
      sense: this.sense,
      A: entries.ofRows(inequalities, rows.size, columns.size),
      b: vectorOf(inequalities.length, (i) => rows.limitsOf(inequalities[i])[0]),
      bUpper: vectorOf(inequalities.length, (i) => rows.limitsOf(inequalities[i])[1]),
      Aeq: entries.ofRows(equalities, rows.size, columns.size),
      beq: vectorOf(equalities.length, (i) => rows.rhsOf(equalities[i])),
      lower: vectorOf(columns.size, (j) => this.lowerBound(j)),
      upper: columns.upper.toVector(),
      names: { variables: columns.list(), rows: rows.list(inequalities), equalities: rows.list(equalities) },
      [FILE_WARNINGS]: this.warnings.list(),
    };
    return { ...request, ...integersField(integers) };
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
