// SCIP has no quadratic objective. It writes "minimise t subject to q(x) − t ≤ 0", which is undone here.
import { quote } from '../../input/wording.js';
import { i32 } from '../../linalg/arena.js';
import { unsupported } from '../model-file.js';
import type { Model, QuadraticRow } from './model.js';

/** How many terms, linear or quadratic, each column is in. Its cost is not counted. */
function countUses({ columns, entries, products }: Model, quadratic: QuadraticRow): Int32Array {
  const uses = i32(columns.size);
  for (const list of [
    entries.cols,
    products.rows,
    products.cols,
    quadratic.products.rows,
    quadratic.products.cols,
  ])
    for (let p = 0; p < list.length; p++) uses[list.get(p)]++;
  return uses;
}

/** A free variable that only this row holds back, with its coefficient and the limit that it presses the row to. */
function findStandIn(model: Model, quadratic: QuadraticRow) {
  const { columns, entries, rows } = model;
  const uses = countUses(model, quadratic);
  for (let p = 0; p < entries.length; p++) {
    const [column, coefficient] = [entries.cols.get(p), entries.values.get(p)];
    if (entries.rows.get(p) !== quadratic.row || uses[column] > 1 || columns.isInteger(column)) continue;
    if (columns.lower.get(column) !== -Infinity || columns.upper.get(column) !== Infinity) continue;
    const push = (model.sense === 'maximize' ? 1 : -1) * columns.cost.get(column) * coefficient;
    const limit = (push > 0 ? rows.high : rows.low).get(quadratic.row);
    if (push !== 0 && Number.isFinite(limit)) return { column, coefficient, limit };
  }
  return undefined;
}

/** Moves the model's quadratic row into its objective, or refuses it. */
export function foldObjectiveRow(model: Model, quadratic: QuadraticRow): void {
  const { columns, entries, rows } = model;
  const { row, line, products } = quadratic;
  const name = quote(rows.nameOf(row));
  const standIn = findStandIn(model, quadratic);
  if (standIn === undefined) throw unsupported('LP', line, `Quadratic constraints, such as ${name} here,`);
  const factor = -columns.cost.get(standIn.column) / standIn.coefficient;
  for (let p = 0; p < entries.length; p++) {
    const j = entries.cols.get(p);
    if (entries.rows.get(p) === row)
      columns.cost.set(j, columns.cost.get(j) + factor * entries.values.get(p));
  }
  for (let p = 0; p < products.length; p++)
    model.products.add(products.rows.get(p), products.cols.get(p), factor * products.values.get(p));
  model.constant -= factor * standIn.limit;
  model.eliminated = standIn.column;
  rows.low.set(row, NaN);
  rows.high.set(row, NaN);
  const message = `The row ${name} only defines ${quote(columns.nameOf(standIn.column))} for the objective, so it was put in that variable's place. The answer has neither.`;
  model.warnings.add('lp_objective_row', line, message);
}
