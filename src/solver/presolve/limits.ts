// A constraint that is a multiple of another leaves its limits with that one. This is all there is to a singleton
// row and to a repeated row, and it is what becomes of the bounds of a substituted variable.
import type { Draft } from './draft.js';
import { ABSORBED_LIMITS, type Log } from './log.js';
import type { Multipliers } from './multipliers.js';
import { CANCELLED, sumOrZero } from './tolerances.js';

/** Constraint `from` is ratio × constraint `into` + offset. Their limits must not cross by more than rounding. */
export function absorbLimits(draft: Draft, from: number, into: number, ratio: number, offset = 0): void {
  const { low, high, log, m } = draft;
  const newLow = sumOrZero(ratio > 0 ? low[from] : high[from], -offset) / ratio;
  const newHigh = sumOrZero(ratio > 0 ? high[from] : low[from], -offset) / ratio;
  const givesLow = newLow > low[into];
  const givesHigh = newHigh < high[into];
  if (!givesLow && !givesHigh) return;
  log.begin(ABSORBED_LIMITS).put(from).put(into).put(ratio);
  log.put(Number(givesLow)).put(Number(givesHigh)).end();
  if (givesLow) low[into] = newLow;
  if (givesHigh) high[into] = newHigh;
  if (high[into] - low[into] < CANCELLED * Math.abs(low[into]) || high[into] < low[into])
    low[into] = high[into] = givesLow ? high[into] : low[into];
  draft.waiting.add(into);
  if (into >= m) draft.touchRowsOf(into - m);
}

/** The multiplier goes to whichever of the two gave the limit that it presses on. */
export function undoAbsorbedLimits(log: Log, { u }: Multipliers): void {
  const from = log.takeIndex();
  const into = log.takeIndex();
  const ratio = log.take();
  const gaveLow = log.take();
  const gaveHigh = log.take();
  if (!(u[into] > 0 ? gaveLow : gaveHigh)) return;
  u[from] = u[into] / ratio;
  u[into] = 0;
}
