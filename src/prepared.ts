import type { SolveAnswer } from '../schemas/solve.js';
import { answerNext } from './answers.js';
import { RequestError } from './errors.js';
import { ChangeReader } from './input/changes.js';
import type { SolveInput } from './input/types.js';
import { deadlineOf, type Limits } from './limits.js';
import { Region } from './linalg/arena.js';
import { StatedSeries } from './terms/index.js';

/** A problem that is read, scaled and factorised once, to be solved again and again as its data change. */
export class PreparedProblem {
  private readonly region = new Region();
  private readonly limits: Limits | undefined;
  private state: { reader: ChangeReader; series: StatedSeries } | undefined;

  constructor(request: SolveInput, limits?: Limits) {
    const startedAt = performance.now();
    this.limits = limits && { ...limits };
    this.state = this.region.fill(() => {
      const [reader, series] = [new ChangeReader(request), new StatedSeries()];
      series.prepareFor(reader.base, deadlineOf(undefined, limits, startedAt));
      return { reader, series };
    }, limits?.maxMemoryMb);
  }

  /** `changes` replaces fields of the prepared request for this call only, as a batch's case does. */
  solve(changes: SolveInput = {}): SolveAnswer {
    const startedAt = performance.now();
    if (!this.state)
      throw new RequestError('disposed', 'This problem has been disposed of. Prepare it again.');
    const { reader, series } = this.state;
    return this.region.use(() => {
      const spec = reader.read(changes, !series.hasOptimum);
      return answerNext(series, spec, deadlineOf(spec.options.timeLimitMs, this.limits, startedAt));
    }, this.limits?.maxMemoryMb);
  }

  /** Frees its memory now, which garbage collection would otherwise do. */
  dispose(): void {
    this.state = undefined;
    this.region.release();
  }
}
