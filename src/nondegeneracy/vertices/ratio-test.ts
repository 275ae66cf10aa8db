import { kernels } from '../../linalg/wasm.js';
import { HIGH, LOW } from '../../model/problem.js';
import { CLOSE_RACE, EPSILON, INFLATE, NOISE } from '../tolerances.js';
import type { Step } from './basis.js';
import type { IntervalDictionary } from './interval-dictionary.js';

declare module '../../linalg/wasm.js' {
  interface Kernels {
    firstToArrive(
      mids: number,
      radii: number,
      height: number,
      heading: number,
      above: number,
      below: number,
      noise: number,
      distances: number,
    ): number;
    staysSlack(
      mids: number,
      radii: number,
      height: number,
      heading: number,
      above: number,
      below: number,
      errors: number,
      distance: number,
      except: number,
    ): 0 | 1;
  }
}

/** The best guess at where each edge from the table's vertex ends. A ray gives no step. */
export interface Edges {
  readonly steps: Step[];
  /** Whether the error bounds prove every guess, given that the vertex is simple. */
  readonly certain: boolean;
}

/** Stands for a row when the released constraint reaches its own other limit first, or nothing arrives. */
const ITSELF = -1;

export function followEdges(table: IntervalDictionary): Edges {
  const { height, distances, basic, nonbasic } = table;
  const [mids, radii, above, below, errors, out] = [
    table.mids,
    table.radii,
    table.above,
    table.below,
    table.errors,
    distances,
  ].map((array) => array.byteOffset);
  const steps: Step[] = [];
  let certain = true;
  for (let c = 0; c < nonbasic.length; c++) {
    const heading = table.heading(c);
    if (heading === 0) continue;
    const released = nonbasic[c];
    const width = table.high[released] - table.low[released];
    const offset = c * height * Float64Array.BYTES_PER_ELEMENT;
    const first = kernels.firstToArrive(
      mids + offset,
      radii + offset,
      height,
      heading,
      above,
      below,
      NOISE,
      out,
    );
    const winner = distances[0] < width ? first : ITSELF;
    const farthest = farthestArrival(table, c, winner);
    certain &&=
      farthest > 0 &&
      kernels.staysSlack(
        mids + offset,
        radii + offset,
        height,
        heading,
        above,
        below,
        errors,
        farthest,
        winner,
      ) === 1;
    if (winner !== ITSELF) {
      const side = heading * table.mids[c * height + winner] > 0 ? HIGH : LOW;
      steps.push({
        released,
        k: basic[winner],
        side,
        contested: Math.min(distances[1], width) <= CLOSE_RACE * distances[0],
      });
    } else if (width < Infinity) {
      steps.push({
        released,
        k: released,
        side: heading > 0 ? HIGH : LOW,
        contested: distances[0] <= CLOSE_RACE * width,
      });
    }
  }
  return { steps, certain };
}

/** A distance by which the winner has certainly arrived, within the released constraint's range; else 0. */
function farthestArrival(table: IntervalDictionary, c: number, winner: number): number {
  const low = table.low[table.nonbasic[c]];
  const high = table.high[table.nonbasic[c]];
  const widthError = high - low < Infinity ? EPSILON * (Math.abs(low) + Math.abs(high)) : 0;
  if (winner === ITSELF) return (high - low + widthError) * INFLATE;
  const at = c * table.height + winner;
  const slowest = Math.abs(table.mids[at]) - table.radii[at];
  const slack = table.heading(c) * table.mids[at] > 0 ? table.below[winner] : table.above[winner];
  const farthest = ((slack + table.errors[winner]) / slowest) * INFLATE;
  return slowest > 0 && high - low - widthError > farthest ? farthest : 0;
}
