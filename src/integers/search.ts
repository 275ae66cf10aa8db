// Branch and bound. A node is closed only by a bound that is sure, and otherwise it is split.
import type { Warning } from '../../schemas/shapes.js';
import type { Solved } from '../solver/index.js';
import { Branching, type Probe } from './branching.js';
import { CheckedSolver } from './checked.js';
import { CurvatureBound } from './curvature.js';
import type { Effort } from './effort.js';
import { Incumbent, type Slack } from './incumbent.js';
import type { Branch, Node } from './node.js';
import { Nonzeros } from './nonzeros.js';
import { forgiven } from './pivoting/bound.js';
import { type Relaxation, relaxationOf } from './pivoting/relaxation.js';
import { Propagation } from './propagation.js';
import { fillRoot, hasEmptyRow, type Space } from './space.js';
import { NEARLY_WHOLE } from './tolerances.js';
import { Tree } from './tree.js';

/** That bound takes a few factorisations to set up, which a short search would not repay. */
const NODES_BEFORE_CURVATURE = 8;

export class Search {
  readonly incumbent: Incumbent;
  /** A solve that settles its problem: that is nonconvex, or unbounded from a feasible choice. */
  verdict: Solved | undefined;
  /** The warning of a node whose optimum doubles cannot settle. */
  doubt: Warning | undefined;
  /** The least bound of the nodes that are done with, and of those that could be neither closed nor split. */
  private closed = Infinity;
  private unresolved = Infinity;
  private current: Node | undefined;
  private tree: Tree | undefined;
  private relaxation: Relaxation | undefined;
  private curvature: CurvatureBound | undefined;
  private solved = 0;
  private readonly checked: CheckedSolver;
  private readonly branching: Branching;
  private readonly propagation: Propagation;
  private readonly nonzeros: Nonzeros | undefined;
  private readonly probe: Probe = (branch, isUp) =>
    this.relaxation!.probe(branch, isUp, this.incumbent.cutoff);

  constructor(
    private readonly space: Space,
    private readonly effort: Effort,
    slackOf: Slack,
  ) {
    this.checked = new CheckedSolver(space, effort.budget);
    this.incumbent = new Incumbent(space, this.checked, slackOf);
    this.branching = new Branching(space);
    this.propagation = new Propagation(space);
    this.nonzeros = space.maxNonzeros < Infinity ? new Nonzeros(space) : undefined;
  }

  /** No choice has a lower objective. */
  get bound(): number {
    if (!this.tree) return -Infinity;
    return this.incumbent.boundFrom(Math.min(this.closed, this.tree.bound, this.current?.bound ?? Infinity));
  }

  get isDone(): boolean {
    return !this.current || this.verdict !== undefined;
  }

  get isResolved(): boolean {
    return this.isDone && this.unresolved >= this.incumbent.cutoff;
  }

  get isInfeasible(): boolean {
    return this.isResolved && !this.incumbent.x && !this.verdict;
  }

  /** Sets up the root. What it takes of the arena lasts as long as the present scope. */
  begin(memoryShare: number): void {
    const { space } = this;
    this.relaxation = relaxationOf(space.model, this.effort.budget);
    if (!this.relaxation) this.leaveToChecked();
    this.tree = new Tree(space.hard.n, this.relaxation?.faceSize ?? 0, memoryShare);
    const root = this.tree.create();
    if (!fillRoot(root, space) || hasEmptyRow(space) || !this.tighten(root)) return;
    this.current = root;
    const start = space.spec.hint?.x;
    if (start) this.offerStart(this.incumbent.choiceNear(root, start));
  }

  /** Searches up to that many more nodes. */
  advance(nodes: number): void {
    const tree = this.tree!;
    for (; nodes > 0 && !this.isDone; nodes--, this.current = tree.take()) this.process(this.current!, tree);
  }

  /** As it is first, so that it is the answer if there is no time to do better. */
  private offerStart(x: number[]): void {
    this.incumbent.offerAsItIs(x);
    this.incumbent.offerSolved(x);
  }

  private process(node: Node, tree: Tree): void {
    const branch = this.isPruned(node) ? undefined : this.visit(node);
    if (!branch) {
      this.closed = Math.min(this.closed, node.bound);
      return tree.release(node);
    }
    this.relaxation?.saveFace(node);
    tree.split(node, branch);
  }

  private isPruned(node: Node): boolean {
    return node.bound >= this.incumbent.cutoff;
  }

  private tighten(node: Node): boolean {
    return this.propagation.run(node) && (this.nonzeros?.run(node) ?? true);
  }

  /** How to split the node, or nothing if it is done with. */
  private visit(node: Node): Branch | undefined {
    this.effort.spendNode();
    if (!this.tighten(node)) return void (node.bound = Infinity);
    const { relaxation, incumbent } = this;
    if (!relaxation?.solve(node, incumbent.cutoff)) {
      if (relaxation?.isFull) this.leaveToChecked();
      return this.visitChecked(node);
    }
    this.raiseBound(node, relaxation.bound);
    if (!this.isPruned(node)) this.addCurvature(node, relaxation);
    const branch = this.isPruned(node) ? undefined : this.separate(node, relaxation);
    return branch || this.isPruned(node) ? branch : this.visitChecked(node);
  }

  private leaveToChecked(): void {
    this.relaxation = undefined;
    this.checked.prepare();
  }

  private raiseBound(node: Node, bound: number): void {
    if (node.branch) this.branching.learn(node.branch, node.isUp, bound - node.relaxed);
    node.relaxed = bound;
    node.bound = Math.max(node.bound, bound);
  }

  private addCurvature(node: Node, { bound, x, plain }: Relaxation): void {
    if (++this.solved === NODES_BEFORE_CURVATURE)
      this.curvature = CurvatureBound.of(this.space, plain.D, this.effort.deadline);
    if (this.curvature) node.bound = Math.max(node.bound, bound + this.curvature.gain(node, x));
  }

  /** A split that leaves out the relaxation's optimum. If that is all but a choice, it is tried as one first. */
  private separate(node: Node, relaxation: Relaxation): Branch | undefined {
    const { branching, incumbent, space } = this;
    const { x } = relaxation;
    // While a variable may yet be fixed at 0, that has to stay within its bounds.
    if (!this.nonzeros || node.count === space.maxNonzeros)
      this.closed = Math.min(this.closed, relaxation.tighten(node, space.integers, incumbent.cutoff));
    const branch =
      branching.onNonzero(node, x, relaxation) ?? branching.onInteger(node, x, NEARLY_WHOLE, this.probe);
    if (branch || !relaxation.isPrecise) return branch;
    incumbent.offer(incumbent.choiceNear(node, relaxation.refined()));
    return this.isPruned(node) ? undefined : branching.onInteger(node, x, 0);
  }

  private visitChecked(node: Node): Branch | undefined {
    const solved = this.checked.node(node);
    const { result } = solved;
    switch (result.status) {
      case 'infeasible':
        return void (node.bound = Infinity);
      case 'nonconvex':
        return void (this.verdict = solved);
      case 'unbounded':
        return this.followRay(node, solved, result.x, result.direction);
      case 'optimal':
        this.raiseBound(node, forgiven(result.measure.objective, result.measure.uncertainty));
        this.doubt =
          solved.answer.diagnostics.warnings.find(({ code }) => code === 'ill_conditioned') ?? this.doubt;
        return this.isPruned(node) ? undefined : this.separateChecked(node, result.x, true);
      default:
        return 'x' in result ? this.separateChecked(node, result.x, false) : this.splitBlindly(node);
    }
  }

  private separateChecked(node: Node, x: number[], isOptimal: boolean): Branch | undefined {
    const { branching, incumbent } = this;
    const branch = branching.onNonzero(node, x) ?? branching.onInteger(node, x, NEARLY_WHOLE);
    if (branch) return branch;
    const isFeasible = incumbent.offer(incumbent.choiceNear(node, x));
    if (this.isPruned(node)) return undefined;
    // An optimum that is a choice as it stands is the best in its node.
    return branching.onInteger(node, x, 0) ?? (isOptimal && isFeasible ? undefined : this.splitBlindly(node));
  }

  /** A ray from a choice proves the problem unbounded, since some multiple of it keeps the integers whole. */
  private followRay(node: Node, solved: Solved, x: number[], direction: number[]): Branch | undefined {
    const reach = x.map((value, j) => Math.sign(value || direction[j]));
    const branch = this.branching.onNonzero(node, reach) ?? this.branching.onInteger(node, x, 0);
    if (!branch) this.verdict = solved;
    return branch;
  }

  private splitBlindly(node: Node): Branch | undefined {
    const branch = this.branching.onAny(node);
    if (!branch) this.unresolved = Math.min(this.unresolved, node.bound);
    return branch;
  }
}
