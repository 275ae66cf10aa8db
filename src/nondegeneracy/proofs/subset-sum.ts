// How near can a sum of some of the widths come to a target?
import type { Deadline } from '../../deadline.js';
import { room } from '../../linalg/arena.js';

/** Two lists of the largest size cover every subset of 42 widths, or of any number that have few sums. */
const LIST_SIZES = [2 ** 8, 2 ** 14, 2 ** 18, 2 ** 21];
/** For both lists, with the copies that merging leaves to be collected. */
const BYTES_A_SUM = 200;
/** Two widths whose ratio is this near a fraction are taken to have a common measure. */
const SAME_RATIO = 1e-14;

export interface Question {
  readonly widths: readonly number[];
  readonly target: number;
  /** Sums this close are merged. */
  readonly grain: number;
  /** A sum this close to the target ends the search. */
  readonly reach: number;
}

export interface Nearest {
  /** No sum is nearer than this, rounding and merging apart. 0 if nothing is known. */
  readonly clearance: number;
  /** The widths of a sum within reach. */
  readonly chosen?: readonly number[];
}

/** The distinct sums of the widths added so far, ascending, each with a way to make it. */
class SumList {
  sums = Float64Array.of(0);
  private nodes = Int32Array.of(0);
  /** Node i is node parents[i] plus one item. Node 0 is the empty sum. */
  private readonly parents = [0];
  private readonly items = [-1];

  add(item: number, width: number, ceiling: number, grain: number): void {
    const { sums, nodes } = this;
    const merged = new Float64Array(2 * sums.length);
    const mergedNodes = new Int32Array(2 * sums.length);
    let [count, old] = [0, 0];
    const keepUpTo = (limit: number): void => {
      for (; old < sums.length && sums[old] <= limit; old++) {
        merged[count] = sums[old];
        mergedNodes[count++] = nodes[old];
      }
    };
    for (let from = 0; from < sums.length && sums[from] + width <= ceiling; from++) {
      const sum = sums[from] + width;
      keepUpTo(sum + grain);
      if (sum - merged[count - 1] <= grain) continue;
      merged[count] = sum;
      mergedNodes[count++] = this.items.push(item) - 1;
      this.parents.push(nodes[from]);
    }
    keepUpTo(Infinity);
    this.sums = merged.subarray(0, count);
    this.nodes = mergedNodes.subarray(0, count);
  }

  itemsOf(place: number): number[] {
    const items = [];
    for (let node = this.nodes[place]; node !== 0; node = this.parents[node]) items.push(this.items[node]);
    return items;
  }
}

export function nearestSum(question: Question, deadline: Deadline): Nearest {
  const { widths, target, reach } = question;
  const total = widths.reduce((sum, width) => sum + width, 0);
  if (target > total / 2) {
    const { clearance, chosen } = nearestSmallSum({ ...question, target: total - target }, deadline);
    const left = new Set(chosen);
    return { clearance, chosen: chosen && [...widths.keys()].filter((item) => !left.has(item)) };
  }
  return target < -reach ? { clearance: -target } : nearestSmallSum(question, deadline);
}

function nearestSmallSum(question: Question, deadline: Deadline): Nearest {
  const { widths, target, reach } = question;
  const items = [...widths.keys()].filter((item) => widths[item] <= target + reach);
  items.sort((a, b) => widths[a] - widths[b]);
  const offGrid = Math.min(
    reach,
    distanceFromGrid(
      items.map((item) => widths[item]),
      target,
    ),
  );
  if (offGrid === reach) return { clearance: reach };
  for (const size of LIST_SIZES.filter((size) => BYTES_A_SUM * size <= room())) {
    const { gap, chosen, complete } = meetInTheMiddle(question, items, size, deadline);
    const clearance = complete ? Math.min(gap, reach) : offGrid;
    if (gap <= reach) return { clearance, chosen };
    if (complete) return { clearance };
  }
  return { clearance: offGrid };
}

/** If the widths are nearly multiples of one step, so is every sum. Any step gives a true bound. */
function distanceFromGrid(widths: readonly number[], target: number): number {
  if (widths.length === 0) return Math.abs(target);
  let parts = 1;
  for (const width of widths) if (parts < 1 / SAME_RATIO) parts *= denominatorOf((width / widths[0]) * parts);
  const step = widths[0] / parts;
  const offset = (value: number): number => Math.abs(value - Math.round(value / step) * step);
  return (
    Math.max(
      0,
      widths.reduce((distance, width) => distance - offset(width), offset(target)),
    ) || 0
  );
}

/** The denominator of the first convergent of the ratio's continued fraction that matches it. */
function denominatorOf(ratio: number): number {
  let [before, denominator, rest] = [0, 1, ratio % 1];
  const misses = (scaled: number): boolean => Math.abs(scaled - Math.round(scaled)) > SAME_RATIO * scaled;
  while (rest > 0 && misses(ratio * denominator)) {
    [before, denominator] = [denominator, Math.floor(1 / rest) * denominator + before];
    rest = (1 / rest) % 1;
  }
  return denominator;
}

/** Lists the sums of the narrowest widths in two halves. Wider ones that do not fit are chosen greedily. */
function meetInTheMiddle(question: Question, items: readonly number[], size: number, deadline: Deadline) {
  const { widths, target, grain, reach } = question;
  const [first, second] = [new SumList(), new SumList()];
  let [listed, listedTotal] = [0, 0];
  for (; listed < items.length; listed++) {
    const shorter = first.sums.length <= second.sums.length ? first : second;
    if (2 * shorter.sums.length > size) break;
    deadline.check();
    shorter.add(items[listed], widths[items[listed]], target + reach, grain);
    listedTotal += widths[items[listed]];
  }
  // Sums are densest around half of the listed total, so that is what the greedy choice leaves.
  let rest = target;
  const greedy = items
    .slice(listed)
    .reverse()
    .filter((item) => {
      const taken = rest - widths[item] >= listedTotal / 2;
      if (taken) rest -= widths[item];
      return taken;
    });
  const { gap, i, j } = nearestPair(first.sums, second.sums, rest);
  return {
    gap,
    chosen: [...greedy, ...first.itemsOf(i), ...second.itemsOf(j)],
    complete: listed === items.length,
  };
}

function nearestPair(first: Float64Array, second: Float64Array, target: number) {
  let nearest = { gap: Infinity, i: 0, j: 0 };
  for (let i = 0, j = second.length - 1; i < first.length && j >= 0;) {
    const excess = first[i] + second[j] - target;
    if (Math.abs(excess) < nearest.gap) nearest = { gap: Math.abs(excess), i, j };
    if (excess > 0) j--;
    else i++;
  }
  return nearest;
}
