// Solves of the caller's own problem under other bounds, each through the final check.
import { LimitReached } from '../deadline.js';
import { scoped } from '../linalg/arena.js';
import { copyOf, fromList } from '../linalg/vector.js';
import type { SolveSpec } from '../model/spec.js';
import type { Budget, Solved } from '../solver/index.js';
import { solveStated, StatedSeries } from '../terms/index.js';
import type { Node } from './node.js';
import type { Space } from './space.js';

export class CheckedSolver {
  private readonly series = new StatedSeries();

  constructor(
    private readonly space: Space,
    private readonly budget: Budget,
  ) {}

  /** Call it if most nodes will come here. The factor lasts as long as the present arena scope. */
  prepare(): void {
    this.series.prepareFor(this.relaxed(), this.budget.deadline);
  }

  /** The problem with its choices relaxed. */
  relaxation(): Solved {
    return this.counted(() => solveStated(this.relaxed(), this.budget.deadline));
  }

  /** Goes on from the last node that came here. */
  node({ lower, upper }: Node): Solved {
    return this.counted(() => {
      const spec = this.withBounds((j) => [lower[j], upper[j]]);
      return this.series.solve(spec, this.budget.deadline);
    });
  }

  /** The problem with the choice that x makes fixed: its integers, and with `maxNonzeros` its zeros. */
  choice(x: number[]): Solved {
    const { isInteger, maxNonzeros, hard } = this.space;
    const isFixed = (j: number): boolean => isInteger[j] === 1 || (maxNonzeros < Infinity && x[j] === 0);
    return this.counted(() => {
      const spec = this.withBounds((j) =>
        isFixed(j) ? [x[j], x[j]] : [hard.low[hard.m + j], hard.high[hard.m + j]],
      );
      return solveStated({ ...spec, hint: { x: fromList(x) } }, this.budget.deadline);
    });
  }

  private relaxed(): SolveSpec {
    const { problem, costs, options } = this.space.spec;
    const maxIterations = (options.maxIterations ?? Infinity) - this.budget.iterations;
    const { method, tolerance } = options;
    return { problem, costs, options: { method, tolerance, maxIterations }, warnings: [] };
  }

  private withBounds(boundsOf: (j: number) => [number, number]): SolveSpec {
    const spec = this.relaxed();
    const { n, m } = spec.problem;
    const [low, high] = [copyOf(spec.problem.low), copyOf(spec.problem.high)];
    for (let j = 0; j < n; j++) [low[m + j], high[m + j]] = boundsOf(j);
    return { ...spec, problem: { ...spec.problem, low, high } };
  }

  /** A limit ends the whole search. */
  private counted(solve: () => Solved): Solved {
    this.budget.deadline.check();
    const solved = scoped(solve);
    const { status, diagnostics } = solved.answer;
    this.budget.iterations += diagnostics.iterations;
    if (status === 'time_limit' || status === 'iteration_limit') throw new LimitReached(status);
    return solved;
  }
}
