// Which variable to split a node on: reliability branching (Achterberg, Koch and Martin, 2005) for integers.
import { f64, type F64, i32, type I32 } from '../linalg/arena.js';
import type { Branch, Node } from './node.js';
import { isOpen } from './nonzeros.js';
import type { Relaxation } from './pivoting/relaxation.js';
import type { Space } from './space.js';

/** A pseudo-cost is trusted once it has been measured this often. Until then its branch is probed. */
const RELIABLE = 1;
/** Probing ends when this many candidates in a row have not beaten the best. */
const LOOKAHEAD = 4;
/** In a score, a branch gains at least this share of what its sibling does. */
const LEAST_GAIN = 1e-6;

const scoreOf = (down: number, up: number): number =>
  Math.max(down, LEAST_GAIN * up) * Math.max(up, LEAST_GAIN * down);

export class Branching {
  /** For each variable, down and then up: the sum of the gains for each unit moved, and how many there were. */
  private readonly gains: F64;
  private readonly counts: I32;
  private meanGain = 1;
  private measured = 0;
  private readonly scores: F64;

  constructor(private readonly space: Space) {
    const { n } = space.hard;
    [this.gains, this.counts, this.scores] = [f64(2 * n), i32(2 * n), f64(n)];
  }

  /** Notes by how much one side of a branch raised the objective. */
  learn({ variable, value, isInteger }: Branch, isUp: boolean, gain: number): void {
    const distance = isUp ? Math.floor(value) + 1 - value : value - Math.floor(value);
    const rate = Math.max(0, gain) / distance;
    if (!isInteger || !Number.isFinite(rate)) return;
    this.gains[2 * variable + Number(isUp)] += rate;
    this.counts[2 * variable + Number(isUp)]++;
    this.meanGain += (rate - this.meanGain) / ++this.measured;
  }

  /** If x has too many nonzeros, the open one that would cost most to do without. */
  onNonzero(node: Node, x: ArrayLike<number>, relaxation?: Relaxation): Branch | undefined {
    const { maxNonzeros, hard } = this.space;
    if (maxNonzeros === Infinity) return undefined;
    let nonzeros = 0;
    let variable = -1;
    let most = -1;
    for (let j = 0; j < hard.n; j++) {
      if (x[j] === 0 || node.clip(j, x[j]) === 0) continue;
      nonzeros++;
      if (!isOpen(node, j)) continue;
      const cost = x[j] * x[j] * (relaxation?.stiffness(j) ?? 1);
      if (cost <= most) continue;
      most = cost;
      variable = j;
    }
    return nonzeros > maxNonzeros ? { variable, isInteger: false, value: 0, isUpFirst: true } : undefined;
  }

  /** The most promising of the integers that are further than `slack` from whole. */
  onInteger(node: Node, x: ArrayLike<number>, slack: number, probe?: Probe): Branch | undefined {
    const { scores } = this;
    const { integers } = this.space;
    const candidates: number[] = [];
    for (let p = 0; p < integers.length; p++) {
      const j = integers[p];
      const value = node.clip(j, x[j]);
      const part = value - Math.floor(value);
      if (!(part > slack && 1 - part > slack)) continue;
      candidates.push(j);
      scores[j] = scoreOf(this.rate(2 * j) * part, this.rate(2 * j + 1) * (1 - part));
    }
    if (candidates.length === 0) return undefined;
    if (probe && candidates.length > 1) this.probeUnreliable(candidates, x, probe);
    return branchAt(
      x,
      candidates.reduce((best, j) => (scores[j] > scores[best] ? j : best)),
    );
  }

  /** For a node whose solve has given no lead: any choice that is still to be made, among finitely many. */
  onAny(node: Node): Branch | undefined {
    const { integers, maxNonzeros } = this.space;
    const { lower, upper } = node;
    const j = integers.find((k) => lower[k] < upper[k] && Number.isSafeInteger(upper[k] + lower[k]));
    if (j !== undefined)
      return { variable: j, isInteger: true, value: (lower[j] + upper[j]) / 2, isUpFirst: false };
    const variable = maxNonzeros < Infinity ? lower.findIndex((_, k) => isOpen(node, k)) : -1;
    return variable < 0 ? undefined : { variable, isInteger: false, value: 0, isUpFirst: true };
  }

  private rate(k: number): number {
    return this.counts[k] > 0 ? this.gains[k] / this.counts[k] : this.meanGain;
  }

  private probeUnreliable(candidates: number[], x: ArrayLike<number>, probe: Probe): void {
    const { scores, counts } = this;
    const isUnreliable = (j: number): boolean => Math.min(counts[2 * j], counts[2 * j + 1]) < RELIABLE;
    if (!candidates.some(isUnreliable)) return;
    let [best, idle] = [-1, 0];
    for (const j of candidates.sort((i, k) => scores[k] - scores[i])) {
      if (idle >= LOOKAHEAD) scores[j] = -1;
      else if (isUnreliable(j)) scores[j] = this.measure(branchAt(x, j), probe);
      if (scores[j] > best) [best, idle] = [scores[j], 0];
      else idle++;
      if (best === Infinity) idle = LOOKAHEAD;
    }
  }

  private measure(branch: Branch, probe: Probe): number {
    const [down, up] = [probe(branch, false), probe(branch, true)];
    this.learn(branch, false, down);
    this.learn(branch, true, up);
    return down + up === Infinity ? Infinity : scoreOf(down, up);
  }
}

/** Roughly what one side of a branch would add to the objective: infinite if that side would be pruned. */
export type Probe = (branch: Branch, isUp: boolean) => number;

function branchAt(x: ArrayLike<number>, variable: number): Branch {
  const value = x[variable];
  return { variable, isInteger: true, value, isUpFirst: value - Math.floor(value) >= 0.5 };
}
