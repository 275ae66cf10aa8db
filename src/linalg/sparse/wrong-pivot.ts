import type { Deadline } from '../../deadline.js';
import { f64, type F64, scoped } from '../arena.js';
import { eachInRow, type SparseMatrix } from '../matrix.js';
import { SparseLdl } from './ldl.js';

/**
 * A direction d with ⟨Md, d⟩ ≤ 0 up to rounding, or undefined if every pivot of the symmetric M is positive.
 * M has both triangles stored. The direction is in the arena, in the caller's scope.
 */
export function sparseNonPositiveDirection(M: SparseMatrix, deadline: Deadline): F64 | undefined {
  const direction = f64(M.rows);
  return scoped(() => {
    const ldl = new SparseLdl(M, deadline);
    for (let i = 0; i < M.rows; i++) {
      for (let p = M.starts[i]; p < M.starts[i + 1]; p++)
        if (M.indices[p] === i) ldl.diagonal[i] = M.values[p];
    }
    ldl.signs.fill(1);
    const column = ldl.firstWrongPivot();
    if (column === undefined) return undefined;
    // That pivot is the least of ⟨Md, d⟩ over the d that are 1 at its node and 0 at all later ones.
    const { order } = ldl.analysis;
    for (let j = column; j < M.rows; j++) ldl.signs[order[j]] = 0;
    ldl.firstWrongPivot();
    eachInRow(M, order[column], (j, value) => (direction[j] = -value));
    ldl.solve(direction, direction);
    direction[order[column]] = 1;
    return direction;
  });
}
