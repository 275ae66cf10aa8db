import { f64, type F64, room, scoped } from '../arena.js';
import { addScaled, copyScaled, dot, norm } from '../vector.js';

/** Maps a vector to an approximate solution for it, and to the matrix times that solution. */
export type Trial = (vector: F64, solution: F64, image: F64) => void;

/** The search ends when this many steps have not halved the residual. */
const GMRES_STALL_LIMIT = 6;

/**
 * Flexible GMRES (Saad, 1993). Adds to x the combination of trial solutions that leaves the least of
 * `residual`, and stops early once only the share `target` of it is left.
 */
export function gmres(x: F64, residual: F64, trial: Trial, target: number, maxSteps: number): void {
  scoped(() => {
    const basis = [f64(x.length)];
    const solutions: F64[] = [];
    const triangle: number[][] = [];
    const rotations: [number, number][] = [];
    const projected = [norm(residual)];
    const left = [1];
    copyScaled(basis[0], 1 / projected[0], residual);
    for (let k = 0; k < maxSteps && left[k] > target; k++) {
      if (k >= GMRES_STALL_LIMIT && left[k] > left[k - GMRES_STALL_LIMIT] / 2) break;
      if (room() < 3 * x.byteLength) break;
      const [solution, image] = [f64(x.length), f64(x.length)];
      trial(basis[k], solution, image);
      const column = orthogonalise(image, basis);
      const [cosine, sine] = triangulate(column, rotations);
      if (!Number.isFinite(cosine)) break;
      basis.push(image);
      solutions.push(solution);
      triangle.push(column);
      projected.push(-sine * projected[k]);
      projected[k] *= cosine;
      left.push(left[k] * Math.abs(sine));
    }
    for (let k = triangle.length - 1; k >= 0; k--) {
      const weight = projected[k] / triangle[k][k];
      for (let i = 0; i < k; i++) projected[i] -= weight * triangle[k][i];
      addScaled(x, weight, solutions[k]);
    }
  });
}

/** Makes v orthonormal to the basis, and returns its former coordinates. */
function orthogonalise(v: F64, basis: F64[]): number[] {
  const column = basis.map((known) => {
    const share = dot(v, known);
    addScaled(v, -share, known);
    return share;
  });
  const length = norm(v);
  if (length > 0) copyScaled(v, 1 / length, v);
  return [...column, length];
}

/** Applies the earlier rotations to a column, and adds the one that clears its last entry. */
function triangulate(column: number[], rotations: [number, number][]): [number, number] {
  rotations.forEach(([cosine, sine], i) => {
    const [upper, lower] = [column[i], column[i + 1]];
    column[i] = cosine * upper + sine * lower;
    column[i + 1] = cosine * lower - sine * upper;
  });
  const k = rotations.length;
  const length = Math.hypot(column[k], column[k + 1]);
  rotations.push([column[k] / length, column[k + 1] / length]);
  column[k] = length;
  return rotations[k];
}
