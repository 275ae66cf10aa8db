// Whether a form that was made for one model serves another.
import { scoped } from '../linalg/arena.js';
import type { Matrix } from '../linalg/matrix.js';
import { type Form, layoutOf } from './form.js';
import { type Model, penaltiesOf } from './model.js';

function isSame(a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** By content, since a caller who changes a term's y sends its M again. */
function isSameMatrix(A: Matrix, B: Matrix): boolean {
  if (A.kind !== B.kind || A.rows !== B.rows || !isSame(A.values, B.values)) return false;
  return (
    A.kind === 'dense' || B.kind === 'dense' || (isSame(A.starts, B.starts) && isSame(A.indices, B.indices))
  );
}

/** Targets, limits and linear costs may differ, as long as the same rows have the same slacks. */
export function servesAlso(form: Form, made: Model, model: Model): boolean {
  if (made.problem.D !== model.problem.D || made.problem.A !== model.problem.A) return false;
  if (made.squares.length !== model.squares.length || made.absolutes.length !== model.absolutes.length)
    return false;
  const theirs = penaltiesOf(model);
  return (
    penaltiesOf(made).every(
      ({ M, quadratic }, k) => isSameMatrix(M, theirs[k].M) && isSame(quadratic, theirs[k].quadratic),
    ) &&
    scoped(() => layoutOf(model, form).slacks.every((slacks, k) => isSame(slacks, form.layout.slacks[k])))
  );
}
