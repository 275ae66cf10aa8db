// Condition (b) on the whole set, which is the product of its blocks: it fails if it fails on one block and
// no other is empty.
import type { Independence } from '../../schemas/nondegeneracy.js';
import type { Deadline } from '../deadline.js';
import { borrowing, Loan } from '../heap.js';
import { toConstraintSet, toList, toMultipliers } from '../model/present.js';
import { HIGH, LOW, type Problem } from '../model/problem.js';
import { type Block, blocksOf, restrict, type Unmet, withoutIdleLimits } from './blocks.js';
import { cancels } from './dependency.js';
import { attempt, type Settings, Spent } from './effort.js';
import { examine, findFeasiblePoint, type Leads } from './examine.js';
import { type Polyhedron, standingAt, type Witness } from './polyhedron.js';
import { type Probe, solvedPoint } from './probes.js';
import type { Wording } from './reasons.js';
import { DEFAULT_TOLERANCE } from './tolerances.js';
import type { Finding, Progress, Proof } from './vertices/search.js';

export interface Question {
  readonly problem: Problem;
  readonly wording: Wording;
  /** The caller's point, which may be a witness. */
  readonly x?: Float64Array;
  readonly shortcuts: boolean;
}

interface Part {
  readonly block: Block;
  readonly progress: Progress;
  readonly turns: Generator<void, Finding | Spent>;
  /** The heap that its search holds between turns. */
  readonly loan: Loan;
}

type Outcome =
  | { kind: 'holds'; proofs: Set<Proof> }
  | { kind: 'empty'; unmet?: Unmet }
  | { kind: 'fails'; witness: Witness };

export function decideIndependence(set: Polyhedron, question: Question, settings: Settings): Independence {
  const inquiry = new Inquiry(set, question, settings);
  const visited = (): number => inquiry.parts.reduce((sum, { progress }) => sum + progress.visited, 0);
  settings.deadline.reporter?.follow(() => ({ verticesVisited: visited() }));
  const outcome = attempt(() => inquiry.run());
  const { problem, wording } = question;
  const verticesVisited = visited();
  const answer = (
    verdict: Independence['verdict'],
    reason: string,
    feasible: boolean | null,
  ): Independence => ({
    verdict,
    reason,
    feasible,
    verticesVisited,
  });
  if (outcome instanceof Spent) {
    const feasible = inquiry.parts.length > 0 && inquiry.parts.every(({ progress }) => progress.feasible);
    return answer('undetermined', wording.spent(outcome, verticesVisited), feasible || null);
  }
  if (outcome.kind === 'empty') return answer('holds', wording.empty(outcome.unmet), false);
  if (outcome.kind === 'holds') return answer('holds', wording.proved(outcome.proofs, verticesVisited), true);
  if (!isSound(set, outcome.witness, settings)) return answer('undetermined', wording.unwritable(), null);
  const { x, sides, weights } = outcome.witness;
  return {
    ...answer('fails', wording.dependent(outcome.witness), true),
    witness: {
      x: toList(x),
      activeSet: toConstraintSet(problem, sides),
      dependency: toMultipliers(problem, weights),
    },
  };
}

/** The last check, of the assembled witness against the whole of the caller's data. */
function isSound(set: Polyhedron, { x, sides, weights }: Witness, settings: Settings): boolean {
  const tolerance = Math.max(settings.tolerance, DEFAULT_TOLERANCE);
  const standing = standingAt(
    set,
    x,
    tolerance,
    x.map((value) => Math.max(1, Math.abs(value))),
  );
  const listedAreTight = sides.every((side, k) => (side ? standing.sides[k] : weights[k] === 0));
  return standing.feasible && listedAreTight && cancels(set, weights, tolerance);
}

class Inquiry {
  parts: Part[] = [];
  private rivals = 1;
  private optimum?: { x: Probe };

  constructor(
    private readonly set: Polyhedron,
    private readonly question: Question,
    private readonly settings: Settings,
  ) {}

  run(): Outcome | Spent {
    const { set, settings } = this;
    const { shortcuts } = this.question;
    const reduced = shortcuts ? withoutIdleLimits(set, settings) : set;
    if ('shortfall' in reduced) return { kind: 'empty', unmet: reduced };
    const whole = (): Block => ({ ...set, origins: Int32Array.from(set.low.keys()) });
    this.parts = (shortcuts ? blocksOf(reduced, settings) : [whole()]).map((block) => {
      const progress = { visited: 0, feasible: false, rivals: () => this.rivals };
      const turns = examine(block, settings, progress, this.leadsOf(block), shortcuts);
      return { block, progress, turns, loan: new Loan() };
    });
    return this.takeTurns();
  }

  private leadsOf(block: Block): Leads {
    const { problem, x } = this.question;
    const optimum = (deadline: Deadline): Probe => {
      this.optimum ??= { x: solvedPoint(problem, deadline) };
      return this.optimum.x instanceof Float64Array ? restrict(this.set, block, this.optimum.x) : undefined;
    };
    return { given: x && restrict(this.set, block, x), optimum };
  }

  /** The blocks take turns, so that one which cannot be finished does not hide a failure in another. */
  private takeTurns(): Outcome | Spent {
    const proofs = new Set<Proof>();
    let shortfall: Spent | undefined;
    for (let open = this.parts; open.length > 0; this.rivals = open.length) {
      const unfinished: Part[] = [];
      for (const part of open) {
        this.settings.deadline.check();
        const turn = attempt(() => part.loan.during(() => part.turns.next()));
        if (turn instanceof Spent || turn.done) part.loan.repay();
        if (turn instanceof Spent) shortfall = turn;
        else if (!turn.done) unfinished.push(part);
        else if (turn.value instanceof Spent) shortfall = turn.value;
        else if (turn.value.kind === 'empty') return turn.value;
        else if (turn.value.kind === 'fails') return this.complete(part, turn.value.witness);
        else {
          proofs.add(turn.value.proof);
          part.progress.feasible = true;
        }
      }
      open = unfinished;
    }
    return shortfall ?? { kind: 'holds', proofs };
  }

  /** Joins one block's witness to a feasible point of each other block, and a value for each variable in none. */
  private complete(failed: Part, local: Witness): Outcome | Spent {
    const { m, n, low, high } = this.set;
    const x = new Float64Array(n).map((_, j) => Math.min(Math.max(0, low[m + j]), high[m + j]));
    const sides = new Int8Array(m + n);
    x.forEach((value, j) => (sides[m + j] = value === low[m + j] ? LOW : value === high[m + j] ? HIGH : 0));
    const weights = new Float64Array(m + n);
    failed.block.origins.forEach((origin, k) => (weights[origin] = local.weights[k]));
    for (const { block, progress } of this.parts) {
      const point =
        block === failed.block ? local : borrowing(() => findFeasiblePoint(block, this.settings, progress));
      if (!point) return { kind: 'empty' };
      if (point instanceof Spent) return point;
      block.origins.forEach((origin, k) => (sides[origin] = point.sides[k]));
      point.x.forEach((value, j) => (x[block.origins[block.m + j] - m] = value));
    }
    return { kind: 'fails', witness: { x, sides, weights } };
  }
}
