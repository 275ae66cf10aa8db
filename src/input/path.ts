import { type PathDirection, PathRequest } from '../../schemas/path.js';
import type { Warning } from '../../schemas/shapes.js';
import { f64 } from '../linalg/arena.js';
import type { Costs, Term } from '../model/costs.js';
import type { Problem } from '../model/problem.js';
import type { PathSpec, Rates } from '../model/spec.js';
import { envelope } from './envelope.js';
import { negate } from './lists.js';
import { crossedLimits, fileWarnings, readD, readRows, readVectors } from './problem.js';
import { specOf } from './solve.js';
import { listTerms, readPerRow, type TermKey } from './terms.js';
import { copyEntries, demandLength, entriesOf, readVector } from './vector.js';
import { counted, fault } from './wording.js';

const checkRequest = envelope(PathRequest);

function readDirection(fields: PathDirection, problem: Problem, warnings: Warning[]): Rates {
  const { n, m, inequalities } = problem;
  const c = readVector(fields.c, n, '/direction/c') ?? f64(n);
  if (problem.sense < 0) negate(c);
  const direction = { c, low: f64(m + n), high: f64(m + n) };
  const read = (
    key: Exclude<keyof PathDirection, TermKey>,
    side: 'low' | 'high',
    from: number,
    to: number,
    per: string,
  ): void => {
    const path = `/direction/${key}`;
    const entries = entriesOf(fields[key], path);
    if (entries === undefined) return;
    const rates = direction[side];
    const oneForAll = per === 'variable' && entries.length === 1;
    if (!oneForAll) demandLength(entries, to - from, path, per);
    copyEntries(entries, rates, from, path);
    if (oneForAll) rates.fill(rates[from], from, to);
    let idle = false;
    for (let k = from; k < to; k++) {
      if (Number.isFinite(problem[side][k]) || rates[k] === 0) continue;
      rates[k] = 0;
      idle = true;
    }
    if (!idle) return;
    const message = `direction.${key} has no effect where ${key} is no limit. Give ${key} a value to move from.`;
    warnings.push({ code: 'direction_ignored', message });
  };
  read('b', 'low', 0, inequalities, 'row of A');
  read('bUpper', 'high', 0, inequalities, 'row of A');
  read('beq', 'low', inequalities, m, 'row of Aeq');
  read('beq', 'high', inequalities, m, 'row of Aeq');
  read('lower', 'low', m, m + n, 'variable');
  read('upper', 'high', m, m + n, 'variable');
  return direction;
}

function readTermRates(fields: PathDirection, key: TermKey, terms: readonly Term[], range: number[]): Term[] {
  const given = listTerms<{ y?: unknown; weights?: unknown }>(fields[key], `/direction/${key}`);
  if (given.length > 0 && given.length !== terms.length) {
    const found = `has ${counted(given.length, 'term')}, but ${key} has ${terms.length}`;
    throw fault(
      'wrong_size',
      `/direction/${key}`,
      `${found}. Give one for each, with {} for any that stays.`,
    );
  }
  return terms.map(({ M, weights }, k) => {
    const [rates, path] = given[k] ?? [{}, ''];
    const read = (field: 'y' | 'weights') =>
      readPerRow(rates[field], M.rows, [`${path}/${field}`, 'row of M']);
    const moving = { M, y: read('y'), weights: read('weights') };
    for (const t of range) demandNoNegative(weights, moving.weights, t, `${path}/weights`);
    return moving;
  });
}

function demandNoNegative(weights: Float64Array, rates: Float64Array, t: number, path: string): void {
  // A weight that is meant to end at 0 may pass it by rounding.
  const i = weights.findIndex((weight, k) => weight + t * rates[k] < -4 * Number.EPSILON * weight);
  if (i < 0) return;
  const mend = 'No weight may be negative: shorten the range, or raise the weight.';
  throw fault(
    'crossed_limits',
    path,
    `takes weight ${i} to ${weights[i] + t * rates[i]} at t = ${t}. ${mend}`,
  );
}

function readCostRates(fields: PathDirection, costs: Costs | undefined, range: number[]): Costs | undefined {
  const squares = readTermRates(fields, 'squares', costs?.squares ?? [], range);
  const absolutes = readTermRates(fields, 'absolutes', costs?.absolutes ?? [], range);
  return costs && { squares, absolutes };
}

/** Call it inside `scoped`. */
export function readPathRequest(request: unknown): PathSpec {
  const fields = checkRequest(request);
  const [from, to] = fields.range;
  if (from > to)
    throw fault('invalid_value', '/range', `runs from ${from} down to ${to}. Put the smaller end first.`);
  const warnings = fileWarnings(fields);
  const D = readD(fields, warnings);
  const problem = readVectors(fields, D, readRows(fields, D.rows), warnings);
  const direction = readDirection(fields.direction, problem, warnings);
  const { low, high } = problem;
  const crossedAt = (k: number, t: number): boolean =>
    low[k] + t * direction.low[k] > high[k] + t * direction.high[k];
  for (let k = 0; k < low.length; k++) {
    if (low[k] > high[k] && crossedAt(k, from) && crossedAt(k, to)) throw crossedLimits(problem, k);
  }
  const spec = specOf(fields, problem, warnings);
  const costRates = readCostRates(fields.direction, spec.costs, fields.range);
  return { ...spec, direction, costRates, range: [from, to] };
}
