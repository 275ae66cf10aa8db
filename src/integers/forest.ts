// The searches of a problem's blocks, which take turns so that each has a point to show if a limit stops them.
import type { Warning } from '../../schemas/shapes.js';
import { borrow } from '../heap.js';
import { room } from '../linalg/arena.js';
import type { Solved } from '../solver/index.js';
import { type Block, blocksOf } from './blocks.js';
import type { Effort } from './effort.js';
import { Search } from './search.js';
import type { Space } from './space.js';
import { DEFAULT_GAP, LEAST_GAP } from './tolerances.js';

/** A search's objects on the heap, and the share of the free memory that those of all blocks may take. */
const SEARCH_BYTES = 24_000;
const MEMORY_SHARE = 1 / 8;
/** Turns double in length up to this many nodes. The first is the root alone, for its bound. */
const LONGEST_TURN = 256;

export class Forest {
  readonly gap: number;
  /** A solve that settles the whole problem: it is nonconvex, or unbounded from a feasible choice. */
  verdict: Solved | undefined;
  private blocks: Block[] | undefined;
  private searches: Search[] = [];

  constructor(
    private readonly space: Space,
    private readonly effort: Effort,
  ) {
    this.gap = Math.max(LEAST_GAP, space.spec.options.gap ?? DEFAULT_GAP);
  }

  /** The best choice so far, and its objective as it is minimised. */
  get x(): number[] | undefined {
    const { blocks, searches } = this;
    if (this.objective === Infinity) return undefined;
    if (!blocks) return searches[0].incumbent.x;
    const x = new Array<number>(this.space.hard.n);
    blocks.forEach(({ variables }, b) => variables.forEach((j, p) => (x[j] = searches[b].incumbent.x![p])));
    return x;
  }

  get objective(): number {
    return this.total(({ incumbent }) => incumbent.objective, Infinity);
  }

  /** No choice has a lower objective. */
  get bound(): number {
    return this.total(({ bound }) => bound, -Infinity);
  }

  /** After `run`: whether there is no choice at all. */
  get isInfeasible(): boolean {
    return this.searches.some(({ isInfeasible }) => isInfeasible);
  }

  /** After `run`: whether x is the best. */
  get isProved(): boolean {
    return this.isWithinGap() || this.searches.every(({ isResolved }) => isResolved);
  }

  /** Why the bound may be further from a proved x than the gap. */
  get doubt(): Warning | undefined {
    return this.isWithinGap() ? undefined : this.searches.find(({ doubt }) => doubt)?.doubt;
  }

  /** Throws LimitReached if it is stopped. */
  run(): void {
    const { space, effort, gap } = this;
    this.blocks = blocksOf(space, Math.ceil((MEMORY_SHARE * room()) / SEARCH_BYTES));
    if (this.blocks && this.takeTurns(this.blocks)) return;
    this.blocks = undefined;
    const search = new Search(space, effort, (objective) => gap * Math.abs(objective));
    this.searches = [search];
    search.begin(1);
    search.advance(Infinity);
    this.verdict = search.verdict;
  }

  /** False if a block has a verdict, since that has to be reached for the whole problem. */
  private takeTurns(blocks: Block[]): boolean {
    let slack = 0;
    borrow(SEARCH_BYTES * blocks.length);
    this.searches = blocks.map(({ space }) => new Search(space, this.effort, () => slack));
    for (const search of this.searches) search.begin(1 / blocks.length);
    for (let open = this.searches, turn = 1; open.length > 0; turn = Math.min(2 * turn, LONGEST_TURN)) {
      for (const search of open) {
        search.advance(turn);
        if (search.verdict || search.isInfeasible) return !search.verdict;
      }
      if (this.isWithinGap()) break;
      // The blocks' objectives may cancel, so the gap that they share is that of the least that the whole can be.
      slack = (this.gap * Math.max(0, this.bound, -this.objective)) / blocks.length;
      open = open.filter(({ isDone }) => !isDone);
    }
    return true;
  }

  private isWithinGap(): boolean {
    const { objective, bound, gap } = this;
    return objective < Infinity && objective - bound <= gap * Math.abs(objective);
  }

  private total(figureOf: (search: Search) => number, otherwise: number): number {
    if (this.searches.length === 0) return otherwise;
    return this.searches.reduce(
      (sum, search) => sum + figureOf(search),
      this.blocks ? this.space.hard.constant : 0,
    );
  }
}
