// One line on a terminal, rewritten as long work goes on.
import type { WriteStream } from 'node:tty';
import type { Progress } from '../../schemas/progress.js';
import { counted } from '../input/wording.js';
import { rounded } from '../messages/phrases.js';

const ERASE_LINE = '\r\x1b[K';
const USUAL_COLUMNS = 80;

function describe(progress: Progress): string {
  const { timeMs, iterations, residuals, nodes, objective, bound, gap, t, verticesVisited } = progress;
  const steps =
    nodes !== undefined
      ? counted(nodes, 'node')
      : verticesVisited !== undefined
        ? counted(verticesVisited, 'vertex', 'vertices')
        : counted(iterations, 'iteration');
  const parts = [
    `${(timeMs / 1000).toFixed(1)} s`,
    progress.case !== undefined && `case ${progress.case}`,
    steps,
    ...Object.entries(residuals ?? {}).map(([name, value]) => `${name} ${value.toExponential(1)}`),
    objective !== undefined && `best ${rounded(objective)}`,
    bound !== undefined && `bound ${rounded(bound)}`,
    gap !== undefined && `gap ${rounded(100 * gap, 2)}%`,
    t !== undefined && `t = ${rounded(t)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** Runs `work` with a listener if `stream` is a terminal, and leaves that as it was. */
export function withProgressLine<Result>(
  stream: Pick<WriteStream, 'isTTY' | 'columns' | 'write'>,
  work: (onProgress?: (progress: Progress) => void) => Result,
): Result {
  if (!stream.isTTY || process.env.TERM === 'dumb') return work();
  let isShown = false;
  try {
    return work((progress) => {
      isShown = true;
      // A line that wrapped could not be erased.
      stream.write(ERASE_LINE + describe(progress).slice(0, (stream.columns || USUAL_COLUMNS) - 1));
    });
  } finally {
    if (isShown) stream.write(ERASE_LINE);
  }
}
