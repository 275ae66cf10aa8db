// The comments that open a file often say what wrote it, and writers differ on the objective's sense and constant.
import type { Sense } from '../model-file.js';
import type { Model } from './model.js';

/** Every header is within this many bytes of the start. */
const HEADER_BYTES = 2048;

const PULP_MAXIMISES = /^\s*\*\s*SENSE:\s*MAX/im;
const LP_SOLVE = /^\s*\*<meta\s+creator='lp_solve/im;
const LP_SOLVE_MAXIMISES = /^\s*\*<meta\s+origsense='MAX'/im;
const GLPK = /^\s*\*\s+Class:\s+(LP|MIP)\s[^]*^\s*\*\s+Format:\s+(Fixed|Free)\s+MPS/im;

/** Settles the model's sense, costs and constant. `given` overrides the file's sense. */
export function followWriter(model: Model, bytes: Buffer, given: Sense | undefined): void {
  const header = bytes
    .toString('latin1', 0, HEADER_BYTES)
    .split(/^[ \t]*ROWS\b/im, 1)[0]
    .replaceAll('\r', '\n');
  const entry = model.objective === undefined ? 0 : model.rows.rhsOf(model.objective);
  if (LP_SOLVE.test(header)) followLpSolve(model, entry, LP_SOLVE_MAXIMISES.test(header));
  else if (GLPK.test(header)) followGlpk(model, entry, given);
  else followMost(model, entry);
  model.sense = given ?? model.sense ?? (PULP_MAXIMISES.test(header) ? 'maximize' : undefined);
}

/**
 * lp_solve holds a maximisation as the minimisation of its negative, and writes that one's constant as it is.
 * In the fixed form it writes that one's costs too; in the free form, the caller's with OBJSENSE.
 */
function followLpSolve(model: Model, entry: number, maximises: boolean): void {
  model.constant = maximises ? 0 - entry : entry;
  if (!maximises || model.sense !== undefined) return;
  const { cost } = model.columns;
  for (let j = 0; j < cost.length; j++) cost.set(j, 0 - cost.get(j));
  model.sense = 'maximize';
}

function followGlpk(model: Model, entry: number, given: Sense | undefined): void {
  model.constant = entry;
  if (given !== undefined || model.sense !== undefined) return;
  const message =
    'GLPK wrote this file, and leaves out the sense, so the objective was minimised. ' +
    'To say which is meant, give sense=minimize or sense=maximize (--sense on the command line).';
  model.warn('mps_sense_unknown', 1, message);
}

function followMost(model: Model, entry: number): void {
  model.constant = 0 - entry;
  // Neither of the two that differ has quadratic terms.
  if (entry === 0 || model.quadratic !== undefined) return;
  const message =
    `The objective's right-hand side, ${entry}, was read as the constant ${model.constant}, as most writers mean it. ` +
    `GLPK and lp_solve mean ${entry}. Only the objective's value depends on it.`;
  model.warn('mps_constant_sign', model.constantLine, message);
}
