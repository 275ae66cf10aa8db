// The time limit that a request asks for, beside the host's cap.
import type { Warning } from '../../schemas/shapes.js';
import { isList, isRecord } from '../input/lists.js';

interface Diagnosed {
  diagnostics: { warnings: Warning[] };
}

/** The request, or a batch's case, need not have been checked. */
export function askedTimeMs(request: unknown): number | undefined {
  const written = isRecord(request) && isRecord(request.options) ? request.options.timeLimitMs : undefined;
  const asked = isList(written) ? written[0] : written;
  return typeof asked === 'number' && asked >= 0 ? asked : undefined;
}

function warn({ diagnostics }: Diagnosed, askedMs: number | undefined, capMs: number): void {
  if (askedMs === undefined || askedMs <= capMs) return;
  diagnostics.warnings.push({
    code: 'time_limit_capped',
    message: `options.timeLimitMs is ${askedMs}, but the host's limit (MAX_TIME_MS) of ${capMs} was used. To run longer, raise that.`,
  });
}

/** Says so in the answer, or in each of a batch's, if the request asked for more time than it was given. */
export function warnOfCap(request: unknown, answer: object, capMs: number): void {
  const askedMs = askedTimeMs(request);
  if (!('results' in answer)) return warn(answer as Diagnosed, askedMs, capMs);
  const { cases } = request as { cases: unknown };
  (answer.results as Diagnosed[]).forEach((result, k) =>
    warn(result, askedTimeMs(isList(cases) ? cases[k] : cases) ?? askedMs, capMs),
  );
}
