// What an LP file has said, and the request that it amounts to.
import { MAX_ROWS } from '../../input/limits.js';
import { FILE_WARNINGS } from '../../input/problem.js';
import { quote } from '../../input/wording.js';
import {
  Columns,
  FileError,
  FileWarnings,
  integersField,
  isSet,
  type ModelFile,
  type Sense,
} from '../model-file.js';
import { Entries, indicesWhere, NameTable, NumberList, sparseFields, vectorOf } from '../tables.js';

/** A row whose limits are both NaN is left out of the request. */
class Rows extends NameTable {
  readonly low = new NumberList();
  readonly high = new NumberList();

  declare(name: string, low: number, high: number): void {
    this.low.push(low);
    this.high.push(high);
    this.add(name);
  }
}

export interface QuadraticRow {
  readonly row: number;
  readonly line: number;
  readonly products: Entries;
}

export class Model {
  readonly rows = new Rows(MAX_ROWS, 'rows');
  readonly columns = new Columns();
  readonly entries = new Entries();
  /** The objective's terms of the form value · xᵢ · xⱼ. */
  readonly products = new Entries();
  readonly warnings = new FileWarnings('LP');
  constant = 0;
  sense?: Sense;
  quadraticRow?: QuadraticRow;
  /** A column that is left out of the request. */
  eliminated = Infinity;

  toFile(): ModelFile {
    const { rows, columns } = this;
    const kept = indicesWhere(columns.size, (j) => j !== this.eliminated);
    const equalities = indicesWhere(rows.size, (i) => rows.low.get(i) === rows.high.get(i));
    const inequalities = indicesWhere(rows.size, (i) => rows.low.get(i) < rows.high.get(i));
    const chosen = (list: NumberList, indices: Int32Array) =>
      vectorOf(indices.length, (k) => list.get(indices[k]));
    const request = {
      D: this.products.length > 0 ? this.triangle(kept.length) : undefined,
      c: chosen(columns.cost, kept),
      constant: this.constant,
      sense: this.sense,
      A: this.matrixOf(inequalities, kept.length),
      b: chosen(rows.low, inequalities),
      bUpper: chosen(rows.high, inequalities),
      Aeq: this.matrixOf(equalities, kept.length),
      beq: chosen(rows.low, equalities),
      lower: vectorOf(kept.length, (k) => this.lowerBound(kept[k])),
      upper: chosen(columns.upper, kept),
      names: {
        variables: columns.list(kept),
        rows: rows.list(inequalities),
        equalities: rows.list(equalities),
      },
      [FILE_WARNINGS]: this.warnings.list(),
    };
    return { ...request, ...integersField(indicesWhere(kept.length, (k) => columns.isInteger(kept[k]))) };
  }

  private placeOf(column: number): number {
    return column > this.eliminated ? column - 1 : column;
  }

  private matrixOf(chosen: Int32Array, n: number) {
    const matrix = this.entries.ofRows(chosen, this.rows.size, n);
    matrix.cols.forEach((j, p) => (matrix.cols[p] = this.placeOf(j)));
    return matrix;
  }

  /** The lower triangle of the D for which ½ xᵀDx is the sum of the products. */
  private triangle(n: number) {
    const { rows, cols, values, length } = this.products;
    const D = sparseFields(n, n, length);
    for (let p = 0; p < length; p++) {
      const [i, j] = [this.placeOf(rows.get(p)), this.placeOf(cols.get(p))];
      D.rows[p] = Math.max(i, j);
      D.cols[p] = Math.min(i, j);
      D.values[p] = (i === j ? 2 : 1) * values.get(p);
    }
    return { ...D, symmetric: true };
  }

  private lowerBound(j: number): number {
    const { columns } = this;
    const [given, upper] = [columns.lower.get(j), columns.upper.get(j)];
    const lower = isSet(given) ? given : 0;
    if (lower <= upper) return lower;
    const name = quote(columns.nameOf(j));
    const reason = isSet(given)
      ? `The lower bound of ${name}, ${lower}, is above its upper bound, ${upper}.`
      : `The upper bound of ${name}, ${upper}, is below the default lower bound of 0. Give it a lower bound, which may be -inf.`;
    throw new FileError('LP', columns.line.get(j), reason, 'crossed_limits');
  }
}
